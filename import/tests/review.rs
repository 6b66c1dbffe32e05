//! What the review asks, on both sides of each doubt, and what each answer does.

use super::*;
use mdl_engine::evaluation::Standing;

const BLANKS: &str = "0.021 0.048 0.013 0.030 0.004 0.041 0.026";

/// The ammonia spikes and seven blanks, with a last column that holds `spike` or `blank`.
fn table(heading: &str, spike: &str, blank: &str) -> String {
    let blanks = BLANKS
        .split(' ')
        .map(|result| format!("Ammonia,MB,{result},,{blank}\n"));
    format!(
        "Analyte,Type,Result,Spike,{heading}\n{}{}",
        lines(&format!("Ammonia,MDL,#,0.25,{spike}")),
        blanks.collect::<String>()
    )
}

fn clean() -> String {
    format!("Ammonia: {AMMONIA} / {BLANKS}")
}

#[track_caller]
fn asks(text: &str, expected: &str) -> Previewed {
    let found = read(text);
    assert_eq!(found.asks(), expected, "{text}\n{:#?}", found.questions);
    found
}

fn answered(text: &str, key: &str, answer: &str) -> String {
    let found = preview("", text.as_bytes(), &[(key, answer)]);
    assert!(!found.asks().contains(key), "{}", found.asks());
    found.results()
}

#[test]
fn columns_that_say_nothing_of_the_results_raise_no_question() {
    for (heading, spike, blank) in [
        ("Status", "Final", "Final"),
        ("Is spiked", "TRUE", "FALSE"),
        ("Vial", "@", "9"),
        ("Abs", "0.1@", "0.01"),
        ("Site", "ND", "ND"),
        ("Comment", "new lot @", ""),
    ] {
        assert_eq!(asks(&table(heading, spike, blank), "").results(), clean());
    }
}

#[test]
fn a_rejected_row_is_asked_about_whatever_its_heading() {
    for (heading, usual, mark, key) in [
        ("Xyz", "", "Void", "rejected:void:4"),
        ("Comment", "", "spilled it", "remark:4:true"),
        ("Qualifier", "", "R", "rejected:r:4"),
        ("Xyz", "no", "yes", "split:4:yes"),
        ("Xyz", "A", "B", "split:4:B"),
    ] {
        let text = table(heading, usual, usual) + &format!("Ammonia,MDL,0.15,0.25,{mark}");
        asks(&text, &format!("{key}!"));
        assert_eq!(answered(&text, key, "out"), clean());
        assert!(answered(&text, key, "keep").contains("0.23 0.15 /"));
    }
    let excluded = read(&(table("Xyz", "", "") + "Ammonia,MDL,0.15,0.25,Void"));
    assert_eq!(
        excluded.studies[0].measurements[14].get(Column::Excluded),
        "The file says: Void"
    );
}

#[test]
fn an_empty_result_may_be_a_non_detect() {
    let said = table("Xyz", "", "") + "Ammonia,MB,,,Not detected";
    assert_eq!(asks(&said, "said-not-detected!").results(), clean() + " ND");
    let empty = table("Xyz", "", "") + "Ammonia,MB,,,\nAmmonia,MB,,,";
    assert_eq!(asks(&empty, "empty-blanks!").results(), clean());
    assert_eq!(
        answered(&empty, "empty-blanks", "non-detect"),
        clean() + " ND ND"
    );
    let word = table("Xyz", "", "") + "Ammonia,MB,N/A,,";
    assert_eq!(asks(&word, "word:N/A").results(), clean() + " N/A");
    assert_eq!(answered(&word, "word:N/A", "out"), clean());
}

#[test]
fn rows_of_an_unknown_type_that_look_like_results() {
    let text = table("Xyz", "", "");
    assert_eq!(
        answered(&text.replace(",MB,", ",Tyhjae,"), "like:tyhjae", "take"),
        clean()
    );
    asks(&text.replace(",MB,", ",Tyhjae,"), "like:tyhjae!");
    asks(
        &(text.clone() + "Ammonia,Leach Blank,0.09,,"),
        "like:leach blank!",
    );
    asks(
        &(text.clone() + &lines("Ammonia,LLQC,#,0.25,")),
        "like:llqc!",
    );
    asks(
        &(text.clone() + &lines("Ammonia,LCS,#,0.25,") + &lines("Ammonia,Sample,#,,")),
        "",
    );
    assert_eq!(
        asks(&text.replace(",MDL,", ",LLQC,"), "").results(),
        clean()
    );
    asks(
        &text.replace(",MDL,", ",LLQC,").replace("0.25", ""),
        "spikes!",
    );
}

#[test]
fn a_number_that_stands_for_a_non_detect() {
    let blanks = |results: &str| {
        format!(
            "Type,Result\n{}{}",
            lines("MDL,#"),
            format_args!("MB,{}", results.replace(' ', "\nMB,"))
        )
    };
    asks(
        &blanks("0.050 0.050 0.050 0.121 0.050 0.163 0.050"),
        "repeated!",
    );
    asks(&blanks("0.05 0.05 0.05 0.05 0.05 0.05 0.05"), "repeated!");
    asks(&blanks("0.05 0.05 0.05 0.04 0.05 0.06 0.07"), "");
    asks(&blanks("0.01 0.01 0.01 0.01 0.02 0.01 -0.01"), "");
    assert!(
        asks(&blanks("-1 -1 0.01 0.03"), "code:-1!")
            .results()
            .ends_with("/ ND ND 0.01 0.03")
    );
    assert!(
        asks(&blanks("9999 0.01 0.03"), "code:9999!")
            .results()
            .ends_with("/ 0.01 0.03")
    );
    asks("Type,Result\nMB,-1\nMB,2\nMB,1\nMB,-2", "");
}

#[test]
fn columns_sheets_and_titled_runs_are_not_pooled_unasked() {
    let titled = format!(
        "Sample,Result\nMeter one\n{}Meter two\n{}",
        lines("MDL @,#"),
        lines("MDL 1@,#1")
    );
    assert_eq!(
        asks(&titled, "pooled!")
            .studies
            .iter()
            .map(Study::name)
            .collect::<Vec<_>>(),
        ["Meter one", "Meter two"]
    );
    assert_eq!(answered(&titled, "pooled", "keep").matches(' ').count(), 14);
    let columns = format!("Analyte,Spike,Result,Other\n{}", lines("Lead,0.25,#,#1"));
    let both = preview(
        "",
        columns.as_bytes(),
        &[("column:2", "Result"), ("column:3", "Result")],
    );
    assert_eq!(
        (both.asks().as_str(), both.studies[1].name()),
        ("pooled!", "Lead, Other")
    );
}

#[test]
fn the_same_results_twice() {
    let twice = format!("Spike,Result\n{0}{0}", lines("0.25,#"));
    assert_eq!(asks(&twice, "twice!").results(), format!(": {AMMONIA}"));
    assert_eq!(
        answered(&twice, "twice", "keep"),
        format!(": {AMMONIA} {AMMONIA}")
    );
    let doubled = format!("Spike,Result\n{}", lines("0.25,0.2@\n0.25,0.2@"));
    assert_eq!(asks(&doubled, "twice!").studies[0].measurements.len(), 7);
    // Injections across a row, and then their mean.
    asks(
        &format!("Sample ID,Rep 1,Rep 2,Rep 3\n{}", lines("MDL @,#1,#2,#6")),
        "one-sample!",
    );
    assert_eq!(
        asks(
            &format!(
                "Sample ID,Rep 1,Rep 2,Rep 3,Conc\n{}",
                lines("MDL @,#1,#2,#6,#")
            ),
            ""
        )
        .results(),
        format!(": {AMMONIA}")
    );
    let mixed = preview(
        "",
        b"Sample ID,Result\nMB 1,ND\nMB 1,0.2",
        &[("shared-id", "join")],
    );
    assert_eq!(mixed.results(), ":  / Mean of ND; 0.2");
}

#[test]
fn numbers_that_are_not_like_an_mdl_study() {
    let text = table("Xyz", "", "");
    asks(&text.replace("0.25", "250"), "far!");
    asks(&text.replace("0.25", "0.6"), "");
    asks(
        &text
            .replace(",MDL,", ",x,")
            .replace(",MB,", ",MDL,")
            .replace(",x,", ",MB,")
            .replace("0.25", ""),
        "swapped!",
    );
    asks(
        &format!("Sample,Result (cps)\n{}", lines("MDL @,#")),
        "counts!",
    );
    asks(
        &format!("Sample,Result\n{}", lines("MDL @,1@#")).replace("0.", ""),
        "counts!",
    );
    let two = text.replace("0.25", "") + "Ammonia,MDL,2.1,,\nAmmonia,MDL,2.2,,";
    assert_eq!(asks(&two, "clusters!").results(), clean());
    assert_eq!(answered(&text.replace("0.25", "250"), "far", "out"), "");
}

#[test]
fn a_new_spike_level_is_no_slip() {
    let text = table("Xyz", "", "");
    asks(&(text.clone() + "Ammonia,MDL,0.48,0.5,"), "");
    let slip = text + "Ammonia,MDL,0.22,2.5,";
    let corrected = preview("", slip.as_bytes(), &[("level", "correct")]);
    assert_eq!(
        corrected.studies[0].measurements[14].get(Column::Level),
        "0.25"
    );
}

#[test]
fn with_no_evidence_it_asks() {
    asks(&lines("#"), "kind");
    asks(
        "Date,Result\n2026-01-05,0.3\n2026-01-06,4.1\n2026-01-07,0.02\n2026-01-08,ND",
        "kind!",
    );
    asks(&format!("Abc,Def,Ghi\n{}", lines("MDL @,#,1#")), "results!");
    asks(
        &format!("Analyte,Result\n{}1,2-DCA,3", lines("Lead,#")),
        "wide! kind",
    );
}

#[test]
fn an_unreadable_level_date_or_unit_is_marked_at_its_row() {
    let dated = |last: &str| {
        let blanks = lines("Lead,MB,0.0@,,mg/L,2026-09-1@");
        format!(
            "Analyte,Type,Result,Spike,Units,Date\n{}{blanks}Lead,MDL,0.22,{last}",
            lines("Lead,MDL,#,0.25,mg/L,2026-09-1@")
        )
    };
    for last in [
        "O.25,mg/L,2026-09-20",
        "0.25,mg/LL,2026-09-20",
        "0.25,mg/L,2026-09-32",
    ] {
        let found = asks(&dated(last), "");
        assert_eq!(found.studies.len(), 1, "{last}");
        let rows = evaluate(&found.studies[0], today()).rows;
        let unreadable = (1..)
            .zip(rows)
            .filter(|(_, row)| row.standing == Standing::Unreadable);
        assert_eq!(
            unreadable.map(|(number, _)| number).collect::<Vec<u32>>(),
            [15],
            "{last}"
        );
    }
}

#[test]
fn sample_results_go_through_the_same_steps() {
    let samples = |text: &str| {
        let found = previewed(
            "",
            text.as_bytes(),
            &Request {
                samples: true,
                ..request(&[])
            },
        );
        (found.studies[0].results(Kind::Sample), found.asks())
    };
    let with_qc = "Sample ID,Date,Result\nOutfall 1,2026-09-16,0.30\nMethod Blank,2026-09-16,0.01\nLCS,2026-09-16,5.02\nOutfall 1 MS,2026-09-16,2.31\nOutfall 1,2026-09-17,BQL (0.09)";
    assert_eq!(samples(with_qc), ("0.30 BQL (0.09)".into(), "point".into()));
    assert_eq!(
        samples("Date,Xyz,Result\n2026-09-16,<,0.5\n2026-09-17,,0.8"),
        ("<0.5 0.8".into(), "non-detects:1!".into())
    );
    assert_eq!(
        samples("Date,Result\n2026-09-16,-999\n2026-09-17,0.8"),
        ("ND 0.8".into(), "code:-999!".into())
    );
}

#[test]
fn a_few_odd_blanks_among_many() {
    let text = table("RL", "0.500", "0.500");
    // The study queries a high blank, so the import need not ask.
    for blank in ["49.1", "0.23", "0.21"] {
        let study = asks(&format!("{text}Ammonia,MB,{blank},,"), "")
            .studies
            .remove(0);
        assert_eq!(study.run().guidance.queries[0].rows[0].result, blank);
    }
    let many = (0..60).fold(text, |text, step| {
        text + &format!("Ammonia,MB,0.0{:02},,0.100\n", step * 37 % 41)
    });
    asks(&many, "");
    asks(
        &(many.clone() + &"Ammonia,MB,0.100,,0.100\n".repeat(4)),
        "limit:4:1!",
    );
    asks(
        &(many + &"Ammonia,MB,0.150,,0.100\n".repeat(30)),
        "repeated!",
    );
}

#[test]
fn a_question_is_about_the_odd_rows_of_each_study() {
    let two = |lead: &str, zinc: &str| {
        format!(
            "Analyte,Type,Result,Spike\n{}Lead,MDL,{lead}\nZinc,MDL,{zinc}",
            lines("Lead,MDL,#,0.25\nZinc,MDL,#,0.25")
        )
    };
    let both = format!("Lead: {AMMONIA}; Zinc: {AMMONIA}");
    assert_eq!(asks(&two("0.22,2.5", "0.21,2.5"), "level!").results(), both);
    let strays = two(
        "2.2,0.25\nLead,MDL,2.1,0.25",
        "0.02,0.25\nZinc,MDL,0.03,0.25",
    );
    asks(&strays, "clusters! clusters!");
    assert_eq!(
        preview(
            "",
            strays.as_bytes(),
            &[("clusters@0", "lower"), ("clusters@1", "higher")]
        )
        .results(),
        both
    );
    asks(
        &(table("Status", "Approved", "Approved") + "Ammonia,MB,0.02,,Reviewed"),
        "",
    );
    asks(
        &(table("Comment", "", "") + "Ammonia,MB,0.02,,No contamination seen"),
        "",
    );
}

#[test]
fn choosing_a_column_leaves_the_other_questions() {
    let text = format!("Type,Abc,Def,Ghi\n{}", lines("MDL,Xa,#,1#\nMDL,Xb,#1,2#"));
    let found = preview("", text.as_bytes(), &[("column:2", "Result")]);
    assert_eq!(
        (found.asks().as_str(), found.studies.len()),
        ("analyte!", 2)
    );
}

#[test]
fn a_surrogate_makes_no_study() {
    for (heading, usual, name, mark, key) in [
        ("SURROGATE", "FALSE", "Bromofluorobenzene", "TRUE", ""),
        ("result_type_code", "TRG", "Bromofluorobenzene", "SUR", ""),
        ("Xyz", "", "Toluene-d8", "", "surrogates:false"),
        ("Xyz", "", "13C4-PFOA", "", "surrogates:false"),
    ] {
        let text = table(heading, usual, usual) + &lines(&format!("{name},MDL,9.@,10,{mark}"));
        assert_eq!(asks(&text, key).results(), clean());
        let key = format!("surrogates:{}", key.is_empty());
        assert!(answered(&text, &key, "keep").contains(name));
    }
    for (heading, mark) in [("Cal Type", "Internal Standard"), ("ISTD", "Yes")] {
        assert_eq!(asks(&table(heading, mark, mark), "").results(), clean());
    }
    let text = table("Xyz", "", "") + &lines("\"2,4-D\",MDL,9.@,10,");
    assert_eq!(asks(&text, "").studies.len(), 2);
}

#[test]
fn a_second_low_row_of_an_analyte_may_be_its_blanks() {
    let [spikes, blanks] = [AMMONIA, BLANKS].map(|results| results.replace(' ', ","));
    let first = format!("Compound,Units,Target,S1,S2,S3,S4,S5,S6,S7\nAmmonia,mg/L,0.25,{spikes}");
    let text = format!("{first}\n\nAmmonia,,,{blanks}");
    assert_eq!(asks(&text, "low-namesakes!").results(), clean());
    assert_eq!(
        answered(&text, "low-namesakes", "keep"),
        format!("Ammonia: {AMMONIA}; Ammonia: {BLANKS}")
    );
    asks(&format!("{first}\nAmmonia,mg/L,0.03,{blanks}"), "");
    let by_instrument = first
        .replace("Target", "Instrument")
        .replace(",0.25,", ",ICP,");
    asks(&format!("{by_instrument}\nAmmonia,mg/L,ICPMS,{blanks}"), "");
}

#[test]
fn blanks_under_another_matrix_or_method_join_the_spikes_only_where_they_fit() {
    let spike = "Analyte,Method,Matrix,Type,Result,Units\nLead,EPA 200.8,Water,MDL spike,4,ug/L\n";
    let own = "Lead,EPA 200.8,Water,MB,0.1,ug/L\n";
    let soil = "Lead,EPA 200.8,Soil,MDL spike,9,mg/kg\nLead,EPA 200.8,SQ,MB,0.7,mg/kg\n";
    let waste = "Lead,EPA 200.8,Wastewater,MDL spike,9,ug/L\n";
    for (before, blank, results, asks) in [
        ("", "EPA 200.8,WQ", "Lead: 4 / 0.2", ""),
        ("", ",", "Lead: 4 / 0.2", ""),
        ("", "200.8,Water", "Lead: 4 / 0.2", "?"),
        ("", "EPA 200.7,Water", "Lead: 4; Lead:  / 0.2", ""),
        ("", "EPA 200.8,Soil", "Lead: 4; Lead:  / 0.2", "!"),
        (own, "EPA 200.8,TCLP", "Lead: 4 / 0.1; Lead:  / 0.2", ""),
        (own, "EPA 200.8 Rev 5.4,Water", "Lead: 4 / 0.1 0.2", "?"),
        (soil, "EPA 200.8,WQ", "Lead: 4 / 0.2; Lead: 9 / 0.7", ""),
        (own, "EPA 200.8,Wipe", "Lead: 4 / 0.1; Lead:  / 0.2", ""),
        (waste, "EPA 200.8,WQ", "Lead: 4 / 0.2; Lead: 9 / 0.2", "!"),
    ] {
        let found = read(&format!("{spike}{before}Lead,{blank},MB,0.2,ug/L"));
        let asked = match found.asks() {
            keys if keys.is_empty() => "",
            keys if keys.ends_with('!') => "!",
            _ => "?",
        };
        assert_eq!(
            [&found.results(), asked],
            [results, asks],
            "{before}{blank}"
        );
    }
}

#[test]
fn a_blanks_matrix_may_only_say_that_it_is_quality_control() {
    for matrix in ["QC", "Blank", "Lab QC", "N/A"] {
        let found = read(&format!(
            "Analyte,Matrix,Type,Result\nLead,Solid,MDL spike,4\nLead,{matrix},MB,0.2"
        ));
        assert_eq!([found.results(), found.asks()], ["Lead: 4 / 0.2", ""]);
    }
}

//! Made-up tables with the quirks of instruments' runs and of plants' own sheets.

use super::*;

/// The ammonia results are the spikes, and 0.01 to 0.07 the blanks.
#[track_caller]
fn gives(text: &str, name: &str, asks: &str) -> Study {
    let mut found = preview("Blank log.csv", text.as_bytes(), &[]);
    let expected = format!("{name}: {AMMONIA} / 0.01 0.02 0.03 0.04 0.05 0.06 0.07");
    assert_eq!(
        (found.results(), found.asks().as_str()),
        (expected, asks),
        "{text}"
    );
    found.studies.remove(0)
}

#[test]
fn a_run_with_its_calibration() {
    let run = format!(
        "Sample Name,Level,Conc.\nBlank,1,0.09\nStd 1,2,1\nStd 2,3,5\nCCV,,5\n{}",
        lines("MDL @,,#\nMB @,,0.0@")
    );
    assert_eq!(gives(&run, "", "").measurements[0].get(Column::Level), "");
    let across = format!(
        "Analyte,Cal Blank,Std 1,{}\nLead,0.09,1,{}",
        lines("MDL @,MB @").replace('\n', ","),
        lines("#,0.0@").replace('\n', ",")
    );
    gives(&across, "Lead", "");
}

#[test]
fn names_where_the_ids_say_nothing() {
    let injections =
        lines("MDL @,Untitled,#\nMDL @,Untitled,#\nMB @,Untitled,0.0@\nMB @,Untitled,0.0@");
    gives(
        &format!("Sample Name,Sample ID,Conc.\n{injections}"),
        "",
        "one-sample!",
    );
    gives(
        &format!(
            "Sample,,,Lead Results\n,Name,Type,Conc.\n!,CCV,QC,5\n{}",
            lines(",MDL @,Sample,#\n,MB @,Sample,0.0@")
        ),
        "Lead",
        "",
    );
    gives(
        &format!(
            "Analysis,Name,Type,Result\n{}",
            lines("X1,Lead,MDL,#\nX1,Lead,MB,0.0@") + "X1,Dilution,,1"
        ),
        "Lead",
        "",
    );
}

#[test]
fn statistics_beside_the_table() {
    let mut panel = [
        "Mean,0.22",
        "Std dev,0.013",
        "t,3.143",
        "MDLs,0.04",
        "MDLb,0.1",
    ]
    .into_iter();
    let rows: Vec<_> = lines("#,0.0@")
        .lines()
        .map(|line| format!("{line},,{}", panel.next().unwrap_or(",")))
        .collect();
    gives(
        &format!(
            "Spike result,Blank result,,Previous MDL,0.12\n{}",
            rows.join("\n")
        ),
        "",
        "",
    );
}

#[test]
fn not_every_heading_with_blank_in_it_is_a_blank() {
    gives(
        &format!("Blank,Fortified blank\n{}", lines("0.0@,#")),
        "",
        "",
    );
    gives(
        &format!("Blank,Blank Abs,Spike\n{}", lines("0.0@,0.00@,#")),
        "",
        "",
    );
    gives(
        &format!(
            "Blank,Spike reading,Spike minus blank\n{}",
            lines("0.0@,#,0.1@")
        ),
        "",
        "",
    );
    gives(
        &format!("Blank (mg/L),Ajout (mg/L)\n{}", lines("0.0@,#")),
        "",
        "results!",
    );
}

#[test]
fn words_over_the_headings() {
    let numbered = format!(
        ",Spikes,,,,,,,Blanks\nAnalyte,1,2,3,4,5,6,7,1,2,3,4,5,6,7\nDate{}\nLead,{}",
        ",2026-09-14".repeat(14),
        (lines("#") + &lines("0.0@")).replace('\n', ",")
    );
    assert_eq!(
        gives(&numbered, "Lead", "").measurements[13].get(Column::Date),
        "2026-09-14"
    );
    let grouped = gives(
        &format!(
            "Date,Lead (ug/L),\n,MDL spike (0.25),Blank\n{}",
            lines("2026-09-1@,#,0.0@")
        ),
        "Lead",
        "",
    );
    assert_eq!(
        (
            grouped.typed("units"),
            grouped.measurements[0].get(Column::Level)
        ),
        ("ug/L", "0.25")
    );
    gives(
        &format!(
            ",Average,RSD\n,Pb 208,Pb 208\nLabel,ppb,%\n{}",
            lines("MDL @,#,2.@\nMB @,0.0@,9.@")
        ),
        "Pb 208",
        "",
    );
}

#[test]
fn units_are_those_beside_the_chosen_column() {
    let text = format!(
        "Sample,Conc (Calib),Units (Calib),Conc (Samp),Units (Samp)\n{}",
        lines("MDL @,#1,ug/L,0.000@,mg/L")
    );
    let units = |answers| {
        preview("", text.as_bytes(), answers).studies[0]
            .typed("units")
            .to_owned()
    };
    assert_eq!(
        [
            units(&[("column:1", "Result")]),
            units(&[("column:3", "Result")])
        ],
        ["ug/L", "mg/L"]
    );
}

#[test]
fn empty_results_are_asked_about() {
    let elsewhere = format!(
        "Type,result_value,qc_spike_measured\n{}",
        lines("MDL,,#\nMB,0.0@,")
    );
    gives(&elsewhere, "", "empty-spikes!");
    let no_peak = format!(
        "Sample,Nitrate,Sulfate\n{}MB 8,,0.1",
        lines("MDL @,#,#\nMB @,0.0@,0.0@")
    );
    let found = preview("", no_peak.as_bytes(), &[("empty-blanks", "non-detect")]);
    assert!(
        read(&no_peak).asks() == "empty-blanks!" && found.results().contains("0.07 ND; Sulfate")
    );
}

#[test]
fn a_date_with_its_year_after_the_time() {
    let study = gives(
        &format!(
            "Sample,Result,Date and Time\n{}",
            lines("MDL @,#,Tue Sep 15 09:24:00 2026\nMB @,0.0@,")
        ),
        "",
        "",
    );
    assert_eq!(
        [0, 1].map(|row| study.measurements[row].get(Column::Date)),
        ["2026-09-15"; 2]
    );
}

#[test]
fn a_date_in_three_columns_that_were_exported_as_decimals() {
    let study = gives(
        &format!(
            "Type,Result,Year,Month,Day\n{}",
            lines("MDL,#,2026.0,9.0,10.0\nMB,0.0@,2026,Sep,10")
        ),
        "",
        "",
    );
    assert_eq!(
        [0, 1].map(|row| study.measurements[row].get(Column::Date)),
        ["2026-09-10"; 2]
    );
}

#[test]
fn the_spikes_of_a_daily_log() {
    for (heading, asks) in [
        ("LOD Spike", ""),
        ("Low Spike", ""),
        ("MDL Std", ""),
        ("MDL", "results!"),
    ] {
        gives(
            &format!("Blank,LCS,{heading}\n{}", lines("0.0@,5.@,#")),
            "",
            asks,
        );
    }
    gives(
        &format!("Blank,Sample,Spike,Spike Dup\n{}", lines("0.0@,5.@,#,#")),
        "",
        "results!",
    );
    let days = "2026-09-01,1.1,\n".repeat(151)
        + &"2026-09-01,1.2,\n2026-09-01,1.3,0.2\n".repeat(3)
        + &"2026-09-01,1.1,\n".repeat(900);
    assert_eq!(
        read(&format!("Date,Lead,Zinc\n{days}")).studies[1]
            .measurements
            .len(),
        3
    );
}

/// The second has the first's results, each with a 1 after it.
#[track_caller]
fn gives_two(text: &str, [first, second]: [&str; 2]) -> Vec<String> {
    let found = read(text);
    let blanks = lines("0.0@").trim_end().replace('\n', " ");
    let longer = |results: &str| results.replace(' ', "1 ") + "1";
    let expected = format!(
        "{first}: {AMMONIA} / {blanks}; {second}: {} / {}",
        longer(AMMONIA),
        longer(&blanks)
    );
    assert_eq!(
        (found.results(), found.asks()),
        (expected, String::new()),
        "{text}"
    );
    let units = found
        .studies
        .iter()
        .map(|study| study.typed("units").into());
    units.collect()
}

#[test]
fn a_detector_between_the_units_and_the_analyte() {
    let rows = lines("@,MDL @,#,#1\n@,MB @,0.0@,0.0@1");
    for (detectors, names) in [
        ("CD_1,CD_1", ["Fluoride", "Nitrate"]),
        ("CD_1,UV_VIS_1", ["Fluoride", "Nitrate"]),
        ("CD_1,UV_VIS_1", ["Acetate", "Oxalate"]),
    ] {
        for (second, units) in [("ppm", "ppm"), ("n.a.", "")] {
            let head = format!(
                "No.,Name,Amount,Amount\n,,ppm,{second}\n,,{detectors}\n,,{}",
                names.join(",")
            );
            assert_eq!(
                gives_two(&format!("{head}\n1,Rinse,n.a.,n.a.\n{rows}"), names),
                ["ppm", units]
            );
        }
    }
}

#[test]
fn a_column_under_the_analyte() {
    let head = "Name,Amount,Amount\n,Dieldrin,Endrin\n,Front,Rear";
    let rows = lines("MDL @,#,#1\nMB @,0.0@,0.0@1");
    gives_two(&format!("{head}\n{rows}"), ["Dieldrin", "Endrin"]);
}

#[test]
fn a_flow_analyzers_channels_over_the_headings() {
    let settings = "ANAL;NP.ANL\nDATE;13/10/2026\nTYPE;;;;;Real;;Real\nCHAN;;;;;1;;2\nMETH;;;;;NO3;;PO4\n\
                    UNIT;;;;;mg/L;;ug/L\nBase;;;;;-5616;;-6484\nGain;;;;;49;;17\nLamp;;;;;257;;300";
    let headings = "Sample ID;Peak Number;Cup Number;Cup Type;Cup Group;Results 1;AD Values;Results 2;AD Values";
    let rows = lines("MDL @;@;@;SAMP;0;#;42@6;#1;40@1\nMB @;1@;1@;SAMP;0;0.0@;33@6;0.0@1;33@7");
    let text = format!("{settings}\n{headings}\ncal5;1;1;CALB;0;5.018;12359;5.02;12360\n{rows}");
    assert_eq!(gives_two(&text, ["NO3", "PO4"]), ["mg/L", "ug/L"]);
}

#[test]
fn the_elements_of_an_icp_ms() {
    let (names, rows) = (["75As", "208Pb"], lines("MDL @,#,#1\nMB @,0.0@,0.0@1"));
    for (head, units) in [
        (
            ",75As,208Pb\nSample Name,Conc. [ ppm ],Conc. [ ppb ]",
            ["ppm", "ppb"],
        ),
        (
            ",75As,208Pb\n,ExtCal.Average,ExtCal.Average\n,ppb,ppb",
            ["ppb"; 2],
        ),
    ] {
        assert_eq!(gives_two(&format!("{head}\n{rows}"), names), units);
    }
    let head = "Label,75As,208Pb,75As,208Pb,75As\n,Y (cps),Y (cps),Y (ppb),Y (ppb),Y (%)";
    let rows = lines("MDL @,49@0,19@88,#,#1,1.@\nMB @,@0,@8,0.0@,0.0@1,9.@");
    assert_eq!(gives_two(&format!("{head}\n{rows}"), names), ["ppb"; 2]);
}

#[test]
fn numbered_compounds_over_their_tables() {
    let table = |caption: &str, digit: &str| {
        let rows = lines(&format!("MDL @,#{digit}\nMB @,0.0@{digit}"));
        format!("{caption}\n\nName,Conc.\n{rows}\n")
    };
    let text = table("Compound 1:  PFBS", "") + &table("Compound 2:  PFOA", "1");
    gives_two(&text, ["PFBS", "PFOA"]);
}

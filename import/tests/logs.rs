//! A plant's daily logs, where the blanks and the spikes stand among much else.

use super::*;

/// Three days of it. `@` is the day.
fn log(headings: &str, day: &str) -> String {
    let days = ["1", "2", "3"].map(|number| day.replace('@', number));
    format!("Analyte:,Lead\n\n{headings}\n{}", days.join("\n"))
}

/// `expected` is the results, and then `?` and the questions if there are any.
#[track_caller]
fn gives(text: &str, expected: &str) {
    let found = read(text);
    let outcome = format!("{} ? {}", found.results(), found.asks());
    assert_eq!(outcome.trim_end_matches([' ', '?']), expected, "\n{text}");
}

const BOTH: &str = "Lead: 4.1 4.2 4.3 / 0.1 0.2 0.3";
const BLANKS: &str = "Lead:  / 0.1 0.2 0.3";

#[test]
fn spikes_beside_samples_may_be_matrix_spikes() {
    let day = "2026-01-0@,0.@,1.@5,4.@";
    for beside in ["Effluent Result", "Sample", "Unspiked Result", "Duplicate"] {
        for spikes in ["Spike Result", "Spiked Sample Result", "Spike"] {
            let text = log(&format!("Date,Blank,{beside},{spikes}"), day);
            gives(&text, &format!("{BLANKS} ? matrix-spikes!"));
            let kept = preview("", text.as_bytes(), &[("matrix-spikes", "keep")]);
            assert_eq!(kept.results(), BOTH);
        }
        gives(&log(&format!("Date,Blank,{beside},MDL Spike"), day), BOTH);
    }
    for other in [
        "Sample Volume",
        "Sample (g)",
        "Sample (L)",
        "Sample Abs",
        "Effluent pH",
    ] {
        gives(&log(&format!("Date,Blank,{other},Spike"), day), BOTH);
    }
    let levelled = |level| {
        log(
            "Date,Blank,Effluent (mg/L),Spike Result,Spike Level",
            &format!("{day},{level}"),
        )
    };
    gives(&levelled(4), BOTH);
    gives(&levelled(3), &format!("{BLANKS} ? matrix-spikes!"));

    let rows = "2026-01-0@,Blank,0.@\n2026-01-0@,Duplicate,1.@\n2026-01-0@,Spike,4.@";
    let asked = format!("{BLANKS} ? matrix-spikes!");
    gives(&log("Date,Sample,Result", rows), &asked);
    gives(
        &log("Date,Sample,Result,Project", &format!("{rows},MDL study")),
        BOTH,
    );
    gives(
        &log("Date,Sample,Result", &rows.replace("Spike", "MDL spike")),
        BOTH,
    );
    gives(
        &log("Date,Sample,Result,Spike level", &format!("{rows},4")),
        BOTH,
    );
}

#[test]
fn the_one_column_beside_the_blanks_is_never_passed_over() {
    let day = "2026-01-0@,4.@,0.@";
    for heading in ["Spike Conc", "Spike Value", "MDL Std Result"] {
        gives(&log(&format!("Date,{heading},Blank Result"), day), BOTH);
    }
    for heading in [
        "Standard Result",
        "Std Conc",
        "Low Standard",
        "LCS Result",
        "LFB Result",
    ] {
        let asked = format!("{BOTH} ? results!");
        gives(&log(&format!("Date,{heading},Blank Result"), day), &asked);
        gives(
            &log(
                &format!("Date,{heading},LRB Result,True Value"),
                &format!("{day},4"),
            ),
            &asked,
        );
    }
    gives(
        &log("Date,Standard,Blank,Spike Level", &format!("{day},4")),
        BOTH,
    );
    gives(&log("Date,Mid Std,Blank", day), BLANKS);
    gives(
        &log("Date,Standard,Blank,Effluent", &format!("{day},1.@")),
        BLANKS,
    );
    gives(
        &log("Date,Spike Conc,Blank Conc", "2026-01-0@,4,0.@"),
        BLANKS,
    );
    gives(
        &log("Date,Spike,Blank,Spike - Blank", &format!("{day},4.0@")),
        BOTH,
    );
}

#[test]
fn a_column_beside_a_known_analytes_is_asked_about() {
    let rows = "MDL 1,4.1,7.1,5.1\nMDL 2,4.2,7.2,5.2\nMB 1,0.1,0.3,0.5\nMB 2,0.2,0.4,0.6";
    let lead = "Lead: 4.1 4.2 / 0.1 0.2";
    let text = format!("Sample ID,Lead,T-P,T-N\n{rows}");
    let all = format!("{lead}; T-P: 7.1 7.2 / 0.3 0.4; T-N: 5.1 5.2 / 0.5 0.6");
    gives(&text, &format!("{all} ? other-analytes!"));
    assert_eq!(
        preview("", text.as_bytes(), &[("other-analytes", "no")]).results(),
        lead
    );
    gives(&format!("Sample ID,Lead,Abs,Temp\n{rows}"), lead);
}

/// A workbook with a day of the log on each of these sheets.
fn tabs(names: [String; 3]) -> Previewed {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, number) in names.into_iter().zip(["1", "2", "3"]) {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet
            .write_row(0, 0, ["Date", "Spike Result", "Blank Result"])
            .unwrap();
        sheet
            .write_row(
                1,
                0,
                ["2026-0@-13", "4.@", "0.@"].map(|cell| cell.replace('@', number)),
            )
            .unwrap();
    }
    preview("", &book.save_to_buffer().unwrap(), &[])
}

#[test]
fn a_tab_for_each_period_is_one_study() {
    for names in [
        ["Qtr 1", "Qtr 2", "Qtr 3"],
        ["1st Quarter", "2nd Quarter", "3rd Quarter"],
        ["Jan-Mar", "Apr-Jun", "Jul-Sep"],
        ["Winter", "Spring", "Summer"],
        ["2024", "2025", "2026"],
    ] {
        for (before, analyte) in [("", ""), ("Lead ", "Lead")] {
            let found = tabs(names.map(|name| format!("{before}{name}")));
            assert_eq!(
                [found.results(), found.asks()],
                [&BOTH.replace("Lead", analyte), ""],
                "{names:?}"
            );
        }
    }
    for names in [
        ["Lead 200.7", "Lead 200.8", "Lead 200.9"],
        ["#1", "#2", "#3"],
    ] {
        assert!(tabs(names.map(String::from)).asks().contains("pooled"));
    }
}

#[test]
fn effluent_is_never_the_likeliest_mdl_spike() {
    let rows = "2026-01-0@,Blank,0.@\n2026-01-0@,Effluent,1.@";
    assert_eq!(read(&log("Date,Sample,Result", rows)).results(), BLANKS);
}

#[test]
fn a_grid_of_days_and_months_is_not_read_in_part() {
    let found = read(
        "Analyte:,Lead\nUnits:,mg/L\n\nDay,Jan,Feb,Mar\n2,0.11,0.12,0.13\n9,0.21,0.22,0.23\n16,0.31,0.32,0.33",
    );
    assert!(
        found.asks().contains("results!"),
        "{} {}",
        found.results(),
        found.asks()
    );
}

#[test]
fn a_curves_correlation_is_no_replicate() {
    let rows =
        "MDL 1,4.1,7.1,0.9991\nMDL 2,4.2,7.2,0.9994\nMB 1,0.1,0.3,0.9991\nMB 2,0.2,0.4,0.9994";
    gives(
        &format!("Sample,Lead,Zinc,R2\n{rows}"),
        "Lead: 4.1 4.2 / 0.1 0.2; Zinc: 7.1 7.2 / 0.3 0.4",
    );
}

//! Worksheets as labs draw them up: tables side by side, statistics under each, and rows not yet used.

use super::*;
use mdl_import::preview::{GridLine, SkippedRows, Viewport};

/// `expected` is the results, and then `?` and the questions if there are any.
#[track_caller]
fn gives(text: &str, expected: &str) {
    let found = read(&format!("Analyte:,Lead\nSpike level:,5\n\n{text}"));
    let outcome = format!("{} ? {}", found.results(), found.asks());
    assert_eq!(outcome.trim_end_matches([' ', '?']), expected, "\n{text}");
}

const LEAD: &str = "Lead: 4.1 5.3 4.6 / 0.1 0.4 0.2";

#[test]
fn a_spiked_blank_is_a_spike() {
    for title in ["Spiked Blanks", "Blank spikes", "Fortified blanks", "MDLs"] {
        gives(
            &format!("Method blanks\nResult\n0.1\n0.4\n0.2\n{title}\n4.1\n5.3\n4.6"),
            LEAD,
        );
    }
    gives(
        "Spiked Blank Result,Method Blank Result\n4.1,0.1\n5.3,0.4\n4.6,0.2",
        LEAD,
    );
}

#[test]
fn statistics_end_where_results_begin_again() {
    let spikes = "Spikes\nSample,Analyst,Result,% Recovery\n1,JK,4.1,82\n2,JK,5.3,106\n3,JK,4.6,92\nAverage,,4.7\nStd Dev,,0.6";
    for between in ["Method Blanks", "Method Blanks\nSample,Analyst,Result"] {
        gives(
            &format!("{spikes}\n\n{between}\n1,JK,0.1\n2,JK,0.4\n3,JK,0.2"),
            LEAD,
        );
    }
    gives(
        "Date,Spike Result,Blank Result\n2026-01-13,4.1,0.1\n2026-01-14,5.3,0.4\nMean,4.7,0.25\n\
         2026-04-15,4.6,0.2\nMinimum,4.1,0.1\nMaximum,5.3,0.4",
        LEAD,
    );
}

#[test]
fn captions_hold_whatever_the_table_starts_with() {
    for first in ["#", "No.", "Run", "Trial"] {
        gives(
            &format!("{first},Spike Result,Blank Result\n1,4.1,0.1\n2,5.3,0.4\n3,4.6,0.2"),
            LEAD,
        );
    }
    let found = read(
        "Laboratory:,North,,Analyte:,Lead\nMethod:,EPA 200.8,,Units:,ug/L\nInstrument:,ICP,,Spike level:,5\n\n\
         Spike Result,Blank Result\n4.1,0.1\n5.3,0.4\n4.6,0.2",
    );
    assert_eq!(found.results(), LEAD);
    let said = ["method", "units"].map(|key| found.studies[0].typed(key));
    assert_eq!(said, ["EPA 200.8", "ug/L"]);
}

/// The lines of each, with an empty column between.
fn side_by_side(tables: &[&str]) -> String {
    let height = tables.iter().map(|table| table.lines().count()).max();
    let line = |place| {
        let parts = tables.iter().map(|table| {
            let width = table.lines().map(|line| line.matches(',').count()).max();
            let own = table.lines().nth(place).unwrap_or("");
            own.to_owned() + &",".repeat(width.unwrap() - own.matches(',').count())
        });
        parts.collect::<Vec<_>>().join(",,") + "\n"
    };
    (0..height.unwrap()).map(line).collect()
}

const SPIKES: &str = "Spiked Blanks\n#,Date,Result,% Rec\n1,2026-01-13,4.1,82\n2,2026-02-13,5.3,106\n\
                      3,2026-03-13,4.6,92\n,Average,4.7\n,Std Dev,0.6\n,MDLs,4.2";
const BLANKS: &str = "Method Blanks\nDate,Result\n2026-01-14,0.1\n2026-02-14,0.4\n2026-03-14,0.2\n\
                      Average,0.23\nStd Dev,0.15";

#[test]
fn tables_side_by_side_are_each_read_by_themselves() {
    let panel = "Statistic,Spikes,Blanks\nn,3,3\nMean,4.7,0.23\nt,6.965,6.965\nMDL,4.2,1.3";
    let t_table = "n,Degrees of freedom,t value\n7,6,3.143\n8,7,2.998\n9,8,2.896\n10,9,2.821";
    for lower in 0..9 {
        let lowered = "\n".repeat(lower) + BLANKS;
        for tables in [
            &[SPIKES, &lowered][..],
            &[&lowered, SPIKES],
            &[SPIKES, &lowered, panel],
            &[SPIKES, t_table, &lowered],
        ] {
            gives(&side_by_side(tables), LEAD);
        }
    }
}

#[test]
fn a_column_of_one_table_says_nothing_of_the_next() {
    let blanks = "Method Blanks\nDate,Result,Include\n2026-01-14,9,N\n2026-01-15,0.1,Y\n2026-02-14,0.4,Y\n2026-03-14,0.2,Y";
    gives(&side_by_side(&[SPIKES, blanks]), LEAD);
}

#[test]
fn the_grid_shows_them_together() {
    let found = read(&side_by_side(&[SPIKES, &format!("\n{BLANKS}")]));
    let grid_view = found.file.grid_view(Viewport::default());
    let line = |row: usize| {
        let GridLine { picker, cells } = &grid_view.lines[row - 1];
        [&picker.options[0].wording, &cells[2].class, &cells[6].class].map(String::as_str)
    };
    assert_eq!(line(3), ["Spike", "spike", "heading"]);
    assert_eq!(line(4), ["Spike, blank", "spike", "blank"]);
    assert_eq!(line(6), ["Blank", "unused", "blank"]);
    assert_eq!(grid_view.columns[6].chosen, "Result");
    let skipped = SkippedRows {
        rows: "rows 6–8 of columns A–D".into(),
        reason: "A total or a statistic".into(),
    };
    assert!(found.skipped.contains(&skipped), "{:?}", found.skipped);
}

#[test]
fn statistics_under_one_list_leave_the_other_whole() {
    gives(
        "Spike Date,Spike Result,Blank Date,Blank Result\n2026-01-13,4.1,2026-01-13,0.1\n2026-02-13,5.3,2026-02-13,0.4\n\
         2026-03-13,4.6,2026-03-13,0.2\nAverage,4.7,2026-04-13,0.3\nMDLs,4.2,2026-05-13,0.5\nn,3,Average,0.3",
        &format!("{LEAD} 0.3 0.5"),
    );
    gives(
        "Date,Blank Result,Date,Spike Result\n2026-01-13,0.1,2026-01-13,4.1\n2026-02-13,0.4,2026-02-13,5.3\n\
         2026-03-13,0.2,2026-03-13,4.6\n2026-04-13,0.3,Average,4.7\n2026-05-13,0.5,MDLs,4.2",
        &format!("{LEAD} 0.3 0.5"),
    );
}

#[test]
fn a_column_of_blanks_holds_only_the_method_blanks() {
    for heading in ["Type", "Sample ID"] {
        gives(
            &format!(
                "{heading},Spike Result,Blank Result\nMDL 1,4.1,\nMDL 2,5.3,\nMDL 3,4.6,\n\
                 MB 1,,0.1\nCCB 1,,0.9\nMB 2,,0.4\nTrip blank,,0.8\nMB 3,,0.2"
            ),
            LEAD,
        );
    }
}

#[test]
fn a_blanks_name_says_nothing_of_the_spike_in_its_row() {
    for heading in ["Blank Type", "Sample ID"] {
        gives(
            &format!(
                "Spike Result,{heading},Blank Result\n4.1,MB 1,0.1\n5.3,MB 2,0.4\n4.6,MB 3,0.2"
            ),
            LEAD,
        );
    }
}

#[test]
fn a_title_says_what_the_run_under_it_is() {
    let row = "Lead,5,4.1,5.3,4.6,0.1,0.4,0.2";
    for headings in [
        ",,Spikes,,,Method Blanks\nAnalyte,Spike Level,Rep 1,Rep 2,Rep 3,Rep 1,Rep 2,Rep 3",
        "Analyte,Spike Level,Spiked Samples,,,Method Blanks,,\n,,1,2,3,1,2,3",
    ] {
        let found = read(&format!("{headings}\n{row}"));
        assert_eq!([found.results(), found.asks()], [LEAD, ""], "{headings}");
    }
}

#[test]
fn rows_that_are_not_yet_used_are_asked_about() {
    let used = "Date,Spike Abs,Spike Result,Blank Abs,Blank Result\n2026-01-13,0.41,4.1,0.011,0.1\n\
                2026-02-13,0.53,5.3,0.041,0.4\n2026-03-13,0.46,4.6,0.021,0.2\n";
    for (unused, asks) in [
        (",,0,,0\n", "unfilled!"),
        (
            "2026-04-13,,-0.01,,-0.01\n2026-05-13,,-0.01,,-0.01\n",
            "unfilled!",
        ),
        (",,#DIV/0!,,#DIV/0!\n", "unfilled"),
    ] {
        gives(&format!("{used}{unused}"), &format!("{LEAD} ? {asks}"));
    }
    let used = used.replace("0.021,0.2", "0.021,0.2\n2026-03-20,0.52,5.2,0.005,0.05");
    gives(
        &format!("{used}2026-04-13,,,0.031,0.3\n2026-05-13,,,0.031,0.3"),
        "Lead: 4.1 5.3 4.6 5.2 / 0.1 0.4 0.2 0.05 0.3 0.3",
    );
}

#[test]
fn the_quarters_of_one_log_are_one_study() {
    let log = |titles: [&str; 2]| {
        format!(
            "{}\nDate,Spike Result,Blank Result\n2026-01-13,4.1,0.1\n2026-02-13,5.3,0.4\n{}\n2026-04-13,4.6,0.2",
            titles[0], titles[1]
        )
    };
    gives(&log(["Quarter 1", "2nd quarter 2026"]), LEAD);
    gives(&log(["Meter 1", "Meter 2"]), &format!("{LEAD} ? pooled"));
}

#[test]
fn two_forms_that_are_set_apart_each_keep_their_blanks() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for name in ["Example", "Ours"] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        let text = format!("Analyte:,Lead\n{}", side_by_side(&[SPIKES, BLANKS]));
        for (row, line) in (0..).zip(text.lines()) {
            sheet.write_row(row, 0, line.split(',')).unwrap();
        }
    }
    let found = preview("", &book.save_to_buffer().unwrap(), &[("pooled", "apart")]);
    let both = ["Lead, Example", "Lead, Ours"].map(|name| LEAD.replace("Lead", name));
    assert_eq!(found.results(), both.join("; "));
}

#[test]
fn numbers_under_a_title_of_blanks_are_never_passed_over() {
    let sheet = |title: &str| {
        let rows = (1..=7).map(|row| match row {
            1 => format!("2026-01-01,5.{row},{title}\n"),
            _ => format!("2026-01-0{row},5.{row},0.{row}\n"),
        });
        read(&format!(
            "Date,Spike Result,Notes\n{}",
            rows.collect::<String>()
        ))
    };
    assert_eq!(sheet("Method blanks").asks(), "unread!");
    assert!(!sheet("Drift").asks().contains("unread"));
}

#[test]
fn a_column_of_blanks_beside_rows_of_blanks_is_not_pooled_with_them() {
    let rows =
        "MDL 1,4.1,0.7\nMDL 2,5.3,0.8\nMDL 3,4.6,0.9\nMB 1,0.1,0.7\nMB 2,0.4,0.8\nMB 3,0.2,0.9";
    gives(
        &format!("Sample ID,Result,Blank Result\n{rows}"),
        &format!("{LEAD} ? blanks:2!"),
    );
    assert_eq!(
        read(&format!("Sample ID,Result,Blank\n{rows}")).notes,
        ["“Blank” is not read, since each row says whether it is a blank."]
    );
}

#[test]
fn a_title_may_head_the_names_of_its_rows() {
    let blanks = "Method Blanks,Date,Result\nBlank 1,2026-01-14,0.1\nBlank 2,2026-02-14,0.4\nBlank 3,2026-03-14,0.2";
    gives(&side_by_side(&[SPIKES, blanks]), LEAD);
}

#[test]
fn what_stands_over_a_pair_of_tables_holds_for_both() {
    let pair = |[spike, blank]: [u8; 2], is_swapped: bool| {
        let table = |kind, whole| {
            let rows = (1..=3).map(|row| format!("\n2026-0{row}-13,{whole}.{row}{spike}"));
            format!("Date,{kind} Result{}", rows.collect::<String>())
        };
        let mut tables = [table("Spike", spike), table("Blank", blank)];
        tables.rotate_left(is_swapped.into());
        side_by_side(&[&tables[0], &tables[1]])
    };
    let both = "Lead: 4.14 4.24 4.34 / 0.14 0.24 0.34; Zinc: 7.17 7.27 7.37 / 0.17 0.27 0.37";
    for over in [
        "#",
        "Analyte:,#",
        "Analyte: #",
        "# MDL Replicates",
        "MDLs for #",
        "#,,,,Analyst JK",
    ] {
        let [lead, zinc] = ["Lead", "Zinc"].map(|name| over.replace('#', name));
        for is_swapped in [false, true] {
            let [one, other] = [[4, 0], [7, 0]].map(|sizes| pair(sizes, is_swapped));
            let (one, other) = (format!("{lead}\n{one}"), format!("{zinc}\n{other}"));
            let mut texts = vec![format!("{one}\n{other}")];
            texts.extend((over == "#").then(|| side_by_side(&[&one, &other])));
            for text in texts {
                let found = read(&text);
                assert_eq!([found.results(), found.asks()], [both, ""], "\n{text}");
            }
        }
    }
    let found = read(&format!("{}Analyte:,Lead", pair([4, 0], false)));
    assert_eq!(Some(&*found.results()), both.split("; ").next());
}

#[test]
fn a_later_caption_gives_both_tables_their_units() {
    let form = |analyte, units| {
        format!(
            "Analyte:,{analyte}\nUnits:,{units}\n{}\n",
            side_by_side(&[SPIKES, BLANKS])
        )
    };
    let found = read(&(form("Lead", "mg/L") + &form("Zinc", "ug/L").replace("0.4", "0.5")));
    assert_eq!(
        found.results(),
        format!("{LEAD}; Zinc: 4.1 5.3 4.6 / 0.1 0.5 0.2")
    );
    assert_eq!(found.studies[1].typed("units"), "ug/L");
}

#[test]
fn a_gap_does_not_cut_results_from_the_names_of_their_rows() {
    let found = read(
        "Sample ID,Date,Lead Result,,Date,Zinc Result\nMDL 1,2026-01-13,4.1,,2026-01-14,7.1\n\
         MDL 2,2026-02-13,4.2,,2026-02-14,7.2\nMB 1,2026-01-13,0.1,,2026-01-14,0.3\nMB 2,2026-02-13,0.2,,2026-02-14,0.4",
    );
    assert_eq!(
        [found.results(), found.asks()],
        ["Lead: 4.1 4.2 / 0.1 0.2; Zinc: 7.1 7.2 / 0.3 0.4", ""]
    );
}

#[test]
fn no_other_column_of_results_displaces_the_spikes() {
    let rows = "2026-01-13,4.1,0.1,51.2\n2026-02-13,5.3,0.4,48.7\n2026-03-13,4.6,0.2,50.3";
    for other in ["LCS Result", "Effluent Result", "CCV Conc", "Concentration"] {
        for own in ["Spike Result,Blank Result", "MDL Spike,Method Blank"] {
            gives(&format!("Date,{own},{other}\n{rows}"), LEAD);
        }
    }
    gives(&format!("Date,Spike,Blank,LCS Result\n{rows}"), LEAD);
    let spikes = "2026-01-13,4.1,51.2\n2026-02-13,5.3,48.7\n2026-03-13,4.6,50.3";
    gives(
        &format!("Date,Spike Result,LCS Result\n{spikes}"),
        "Lead: 4.1 5.3 4.6",
    );
    gives(
        &format!("Date,Spike Result,Concentration\n{spikes}"),
        "Lead: 4.1 5.3 4.6 ? results!",
    );
}

#[test]
fn results_that_are_corrected_for_the_blank_are_no_blanks() {
    let found = read(",Blank Corrected Results\nAnalyte,Rep 1,Rep 2,Rep 3\nLead,4.1,5.3,4.6");
    assert_eq!(found.results(), "Lead: 4.1 5.3 4.6");
}

#[test]
fn a_list_of_blanks_may_go_on_in_the_next_columns() {
    let more = "\nDate,Result\n2026-04-14,0.3\n2026-05-14,0.5\n2026-06-14,0.6";
    let blanks = BLANKS.split("\nAverage").next().unwrap();
    let found = read(&format!(
        "Analyte:,Lead\n{}",
        side_by_side(&[SPIKES, blanks, more])
    ));
    assert_eq!(found.results(), format!("{LEAD} 0.3 0.5 0.6"));
    assert!(!found.asks().contains('!'), "{}", found.asks());
}

#[test]
fn blanks_take_the_name_of_their_own_pair() {
    let [lead, zinc] =
        ["Lead", "Zinc"].map(|name| SPIKES.replace("Spiked Blanks", &format!("{name} Spikes")));
    let blanks = BLANKS.replace("0.4", "0.5");
    let both = format!("{LEAD}; Zinc: 4.1 5.3 4.6 / 0.1 0.5 0.2");
    for tables in [
        [BLANKS, &lead, &blanks, &zinc],
        [&lead, BLANKS, &zinc, &blanks],
    ] {
        assert_eq!(read(&side_by_side(&tables)).results(), both);
    }
}

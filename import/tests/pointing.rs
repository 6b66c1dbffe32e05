//! Selecting cells and saying what they are, and the grid that shows the outcome.

use super::*;
use mdl_import::preview::{CellUse, GridView, Viewport};

use mdl_import::question::PointSource;

const CLEAR: Step = Step::ClearGuesses;

fn cells(study: &Study, column: Column) -> String {
    let texts: Vec<_> = study.measurements.iter().map(|it| it.get(column)).collect();
    texts.join(" ")
}

#[track_caller]
fn gives(text: &str, steps: &[Step], expected: &str) -> Previewed {
    let found = after(text, steps);
    assert_eq!([found.results(), found.asks()], [expected, ""]);
    found
}

const LONG: &str = "Run of 3 March
Kode,Stoff,Tag,Abs,Wert
Ref 1,Blei,2026-03-01,0.31,4.1
Leer 1,Blei,2026-03-01,0.02,0.1
Kontrolle,Blei,2026-03-01,0.95,50
Ref 2,Blei,2026-03-02,0.33,5.3
Leer 2,Blei,2026-03-02,0.04,0.4
Ref 3,Zink,2026-03-02,0.52,7.1
Average,,,0.36,11.2";

const FORM: &str = "Stoff,Blei,Zink
Einheit,ug/L,mg/L
Zusatz,5,7

a,4.1,7.1
b,5.3,7.2
c,4.6,6.9
Leer,0.1,0.3
Leer,0.4,0.2
Mean,3,4";

const MONTH: &str = "Bench sheet
March 2026
Tag,Q,Influent TSS (mg/L),Effluent TSS (mg/L),Rain
1,0.40,210,4.0,0
2,0.42,,,0.3
3,0.44,190,6.0,0
Average,0.42,200,5.0,0.1";

fn long_steps() -> Vec<Step> {
    vec![
        CLEAR,
        point("E:E", Meaning::Results),
        point("A3", SPIKES),
        point("A4", BLANKS),
        point("B:B", detail("Analyte")),
        point("C4", detail("Date analyzed")),
    ]
}

fn form_steps() -> Vec<Step> {
    vec![
        CLEAR,
        point("B5:C7", SPIKES),
        point("B8:C9", BLANKS),
        point("B1:C1", detail("Analyte")),
        point("B2:C2", detail("Units")),
        point("B3:C3", detail("Spike level")),
    ]
}

fn month_steps() -> Vec<Step> {
    vec![
        CLEAR,
        point("C4:D6", SAMPLES),
        point("C3:D3", detail("Analyte")),
        point("A4:A6", detail("Date collected")),
        point("A2", detail("Date collected")),
        point("B4:B6", detail("Flow (MGD)")),
    ]
}

#[test]
fn with_every_guess_cleared_nothing_is_read() {
    gives(
        &format!("Analyte,Type,Result\n{}", lines("Lead,MDL,#")),
        &[CLEAR],
        "",
    );
}

#[test]
fn a_long_table_is_pointed_out_by_its_columns_and_its_names() {
    let found = gives(LONG, &long_steps(), "Blei: 4.1 5.3 / 0.1 0.4; Zink: 7.1");
    assert_eq!(
        cells(&found.studies[0], Column::Date),
        "2026-03-01 2026-03-01 2026-03-02 2026-03-02"
    );
}

#[test]
fn once_some_rows_are_said_to_be_the_spikes_the_rest_are_not() {
    gives(
        LONG,
        &[CLEAR, point("E:E", SPIKES)],
        ": 4.1 0.1 50 5.3 0.4 7.1",
    );
    gives(
        LONG,
        &[CLEAR, point("E:E", SPIKES), point("A3", SPIKES)],
        ": 4.1 5.3 7.1",
    );
}

#[test]
fn a_wide_table_is_pointed_out_as_a_block() {
    let text = "Stoff,eins,zwei,drei,Mittel\nBlei,4.1,5.3,4.6,4.7\nZink,7.1,7.2,6.9,7.1";
    let both = "Blei: 4.1 5.3 4.6; Zink: 7.1 7.2 6.9";
    for block in ["B2:D3", "A2:D3", "B:D", "B2:B3,C2:D3"] {
        gives(
            text,
            &[
                CLEAR,
                point(block, SPIKES),
                point("A2:A3", detail("Analyte")),
            ],
            both,
        );
    }
    let down = "Nr,Blei (ug/L),Zink (mg/L)\n1,4.1,7.1\n2,5.3,7.2\n3,4.6,6.9";
    let found = gives(
        down,
        &[
            CLEAR,
            point("A1:C4", SPIKES),
            point("B1:C1", detail("Analyte")),
        ],
        both,
    );
    assert_eq!(
        [0, 1].map(|it| found.studies[it].typed("units")),
        ["ug/L", "mg/L"]
    );
}

#[test]
fn a_form_is_pointed_out_by_its_rows() {
    let found = gives(
        FORM,
        &form_steps(),
        "Blei: 4.1 5.3 4.6 / 0.1 0.4; Zink: 7.1 7.2 6.9 / 0.3 0.2",
    );
    let said = |study: &Study| format!("{} {}", study.typed("spike"), study.typed("units"));
    assert_eq!(
        found.studies.iter().map(said).collect::<Vec<_>>(),
        ["5 ug/L", "7 mg/L"]
    );
}

#[test]
fn a_months_bench_sheet_is_pointed_out() {
    let found = after(MONTH, &month_steps());
    assert_eq!(
        (found.are_samples(), &*found.asks(), found.studies.len()),
        (true, "", 1)
    );
    let study = &found.studies[0];
    assert_eq!((study.name(), study.typed("units")), ("TSS", "mg/L"));
    assert_eq!(
        [Column::Result, Column::Point, Column::Date, Column::Flow].map(|it| cells(study, it)),
        [
            "210 190 4.0 6.0",
            "Influent Influent Effluent Effluent",
            "2026-03-01 2026-03-03 2026-03-01 2026-03-03",
            "0.40 0.44 0.40 0.44"
        ]
    );
}

#[test]
fn what_was_pointed_out_is_one_click_for_the_next_file() {
    let next = |text: &str| {
        text.replace("4.1", "4.2")
            .replace("210", "220")
            .replace("March", "April")
    };
    let headed = |steps: Vec<Step>, row| [steps, vec![point(row, Meaning::Headings)]].concat();
    for (text, steps) in [
        (LONG, long_steps()),
        (LONG, headed(long_steps(), "2:2")),
        (FORM, form_steps()),
        (MONTH, headed(month_steps(), "3:3")),
        (MONTH, month_steps()),
    ] {
        let mut lab = Lab::new(1, 1);
        import_with(&mut lab, "", text.as_bytes(), &steps);
        let request = Request {
            layouts: lab.layouts().collect(),
            ..Request::new(today())
        };
        let found = previewed("", next(text).as_bytes(), &request);
        assert_eq!(
            (found.asks(), found.studies),
            (String::new(), after(&next(text), &steps).studies),
            "{text}"
        );
    }
}

#[test]
fn cells_that_were_pointed_at_are_not_trusted_in_a_form_of_another_shape() {
    let mut lab = Lab::new(1, 1);
    import_with(&mut lab, "", FORM.as_bytes(), &form_steps());
    let request = Request {
        layouts: lab.layouts().collect(),
        ..Request::new(today())
    };
    let longer = FORM.replace("c,4.6,6.9", "c,4.6,6.9\nd,4.8,7.0");
    assert_eq!(previewed("", longer.as_bytes(), &request).results(), "");
}

const RUN: &str = "Plant lab
Sample,Result,Net,Xyz
MDL 1,0.2,0.3,a
MDL 2,0.4,0.5,a
MB 1,0.01,0.02,a
LCS,5,6,a
Mean,0.1";

#[test]
fn a_correction_changes_only_what_it_speaks_of() {
    for (cells, meaning, expected) in [
        ("C:C", Meaning::Results, ": 0.3 0.5 / 0.02"),
        ("C2", SPIKES, ": 0.3 0.5 / 0.02"),
        ("C:C", BLANKS, ": 0.2 0.4 / 0.3 0.5 0.01 0.02 6"),
        ("A6", SPIKES, ": 0.2 0.4 5 / 0.01"),
        ("6:6", BLANKS, ": 0.2 0.4 / 0.01 5"),
        ("B4", BLANKS, ": 0.2 / 0.4 0.01"),
        ("7:7", SPIKES, ": 0.2 0.4 0.1 / 0.01"),
        ("A4", Meaning::NotUsed, ": 0.2 / 0.01"),
        ("B3", Meaning::NotUsed, ": 0.4 / 0.01"),
        ("3:4", Meaning::NotUsed, ":  / 0.01"),
        ("A1", detail("Analyte"), "Plant lab: 0.2 0.4 / 0.01"),
        ("D4", detail("Analyte"), "a: 0.2 0.4 / 0.01"),
    ] {
        assert_eq!(
            after(RUN, &[point(cells, meaning)]).results(),
            expected,
            "{cells}"
        );
    }
    let undone = [point("B3", Meaning::NotUsed), point("B3", SPIKES)];
    gives(RUN, &undone, ": 0.2 0.4 / 0.01");
}

#[test]
fn the_headings_can_be_moved() {
    let text = "Analyte,Result,Units\nx,1,y\nStoff,Conc,Einheit\nLead,4,ug/L\nLead,6,ug/L";
    let steps = [
        point("1:2", Meaning::NotUsed),
        point("3:3", Meaning::Headings),
        point("B:B", SPIKES),
    ];
    gives(text, &steps, "Lead: 4 6");
}

#[test]
fn one_sheet_can_be_taken_alone() {
    let bytes = fixture("cases/plants/qc-log-with-own-names.xlsx");
    let found = previewed("", &bytes, &request(&[Step::OnlySheet(2)]));
    assert_eq!(
        found.studies.iter().map(Study::name).collect::<Vec<_>>(),
        ["TSS"]
    );
    let view = found.file.grid_view(Viewport::default());
    let used: Vec<_> = view.sheets.iter().map(|it| it.is_used).collect();
    assert_eq!(
        (view.viewport.sheet, used),
        (Some(2), vec![false, false, true, false])
    );
}

#[test]
fn the_grid_shows_what_each_cell_was_taken_for() {
    let view = after(RUN, &[]).file.grid_view(Viewport::default());
    let letter = |taken_for| match taken_for {
        CellUse::NotUsed => '.',
        CellUse::Heading => 'h',
        CellUse::Detail => 'd',
        CellUse::Result(Kind::Blank) => 'B',
        CellUse::Result(_) | CellUse::Excluded => 'S',
    };
    let lines = view.lines.iter().map(|line| {
        let cells: String = line.cells.iter().map(|it| letter(it.taken_for)).collect();
        format!("{cells} {}", line.taken_for)
    });
    assert_eq!(
        lines.collect::<Vec<_>>(),
        [
            ". ",
            "hhhh Headings",
            "dS.. Spike",
            "dS.. Spike",
            "dB.. Blank",
            ".... Not used",
            ".. A statistic"
        ]
    );
    let columns: Vec<_> = view.columns.iter().map(|it| &it.taken_for).collect();
    assert_eq!(columns, ["Sample ID", "Results", "", ""]);
}

#[test]
fn a_window_is_any_part_of_a_large_table() {
    let text = format!("Result{}\n{}", ",x".repeat(120), lines("#").repeat(30));
    let view = read(&text).file.grid_view(Viewport {
        sheet: None,
        row: 9999,
        column: 999,
    });
    let last = view.lines.last().unwrap();
    assert_eq!(
        (view.last_row, view.lines.len(), last.number),
        (211, GridView::ROWS, 211)
    );
    assert_eq!(
        (&*view.columns[120].letters, view.viewport.column),
        ("DQ", 121 - GridView::COLUMNS)
    );
}

#[test]
fn a_word_that_is_not_used_leaves_out_every_row_of_that_name() {
    let text = "Type,Result\nMDL,0.2\nMB,0.01\nMDL,0.4\nMB,0.02";
    gives(text, &[point("A3", Meaning::NotUsed)], ": 0.2 0.4");
}

#[test]
fn a_title_that_is_pointed_at_gives_the_kind_of_the_rows_under_it() {
    let text = "Eins\n0.2\n0.4\n\nZwei\n0.01\n0.02";
    let steps = [
        CLEAR,
        point("A:A", Meaning::Results),
        point("A1", SPIKES),
        point("A5", BLANKS),
    ];
    gives(text, &steps, ": 0.2 0.4 / 0.01 0.02");
}

#[test]
fn a_caption_that_is_pointed_at_replaces_the_one_that_was_guessed() {
    let text = "Analyte: Lead\nXyz\nType,Result\nMDL,0.2\nMDL,0.4";
    gives(text, &[point("A2", detail("Analyte"))], "Xyz: 0.2 0.4");
    gives(text, &[point("A1", Meaning::NotUsed)], ": 0.2 0.4");
}

#[test]
fn a_selection_may_take_in_the_levels_beside_its_results() {
    let text = "Spike level,Lead\n0.25,0.2\n0.25,0.4\n0.25,0.3";
    gives(text, &[point("A2:B4", SPIKES)], "Lead: 0.2 0.4 0.3");
}

#[test]
fn the_column_that_names_the_points_is_shown_as_that() {
    let rows = lines("2026-06-1@,#,Plant A") + &lines("2026-06-1@,1.@,Plant B");
    let mut request = Request {
        expected: Some(Kind::Sample),
        ..request(&[])
    };
    let text = format!("Date,Ammonia,Xyz\n{rows}");
    let first = previewed("", text.as_bytes(), &request);
    request
        .steps
        .push(first.answer("Points", Answer::PointBy(PointSource::Other)));
    let view = previewed("", text.as_bytes(), &request)
        .file
        .grid_view(Viewport::default());
    assert_eq!(view.columns[2].taken_for, "Sampling point");
    assert_eq!(view.lines[1].cells[2].taken_for, CellUse::Detail);
}

#[test]
fn a_part_of_a_column_gives_a_detail_of_its_own_rows_alone() {
    let text = "Result,Xyz\n0.2,Lead\n0.4,Lead\n0.3,checked\n0.5,checked";
    let steps = [
        CLEAR,
        point("A:A", SPIKES),
        point("B2:B3", detail("Analyte")),
    ];
    gives(text, &steps, "Lead: 0.2 0.4; : 0.3 0.5");
}

#[test]
fn a_later_step_on_a_column_overrules_an_earlier_one() {
    let text = "Eins,Zwei\n0.2,0.01\n0.4,0.02\n0.3,0.03";
    let first = [CLEAR, point("A:A", SPIKES), point("B2:B3", SPIKES)];
    gives(
        text,
        &[&first[..], &[point("B:B", BLANKS)]].concat(),
        ": 0.2 0.4 0.3 / 0.01 0.02 0.03",
    );
    gives(
        text,
        &[&first[..], &[point("B:B", Meaning::NotUsed)]].concat(),
        ": 0.2 0.4 0.3",
    );
}

#[test]
fn a_column_of_samples_can_be_beside_a_column_of_blanks() {
    let text = "Eins,Zwei\n4.1,0.01\n5.3,0.02";
    let found = after(text, &[CLEAR, point("A:A", SAMPLES), point("B:B", BLANKS)]);
    let results = [Kind::Sample, Kind::Blank].map(|kind| found.studies[0].results(kind));
    assert_eq!(results, ["4.1 5.3", "0.01 0.02"]);
}

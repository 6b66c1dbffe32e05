use super::{Paste, PastedTable, read};
use crate::test_support::*;

/// The columns that are shown after More columns, where a paste has the most ways to go wrong.
fn shown_columns(study: &Study, kind: Kind) -> Vec<Column> {
    let grid = Procedure::of(study).form.grid(kind).unwrap();
    grid.columns_in_use(study)
}

/// Reads a paste into the first row, with the cursor in this column.
fn read_at(study: &Study, kind: Kind, cursor: Column, text: &str) -> Paste {
    let grid = shown_columns(study, kind);
    let place = grid.iter().position(|column| *column == cursor).unwrap();
    read(text, &grid[place..], study)
}

#[track_caller]
fn paste(mut study: Study, cursor: Column, text: &str) -> Study {
    let Paste::Block { columns, rows } = read_at(&study, Kind::Spike, cursor, text) else {
        panic!("{text:?} is not a block")
    };
    study.fill(Kind::Spike, 0, &columns, &rows, today());
    study
}

fn appendix_c() -> Study {
    Study::new(ProcedureId::Replicates).with("spike=0.25|units=mg/L")
}

fn revision_2() -> Study {
    Study::new(ProcedureId::Revision2)
}

#[track_caller]
fn pasted(text: &str) -> Study {
    paste(appendix_c(), Column::Result, text)
}

fn cells(study: &Study, column: Column) -> Vec<&str> {
    let rows = study.of_kind(Kind::Spike);
    rows.map(|(_, row)| row.get(column)).collect()
}

/// A line for each ammonia result, put in place of `#`. `@` counts from 1.
fn lines(line: &str) -> String {
    let each = AMMONIA.split(' ').zip(1..);
    each.map(|(result, number): (_, u8)| {
        line.replace('#', result).replace('@', &number.to_string()) + "\r\n"
    })
    .collect()
}

#[test]
fn ammonia_however_it_is_pasted() {
    let mut texts = vec![];
    for between in [
        "\r\n", "\n\n", "\r", "\t", " ", ";", ", ", ",", ",\n", "\t\n", "\n\t", " mg/L\n", " J ",
    ] {
        let indent = if between == "\n\t" { "\t" } else { "" };
        texts.push(format!("{indent}{}\r\n", AMMONIA.replace(' ', between)));
    }
    for between in ["\n", "\t", ";", " ", ", "] {
        texts.push(AMMONIA.replace('.', ",").replace(' ', between));
    }
    for between in ["\n", "\r\n", ",", ",\n", ", ", ";", "\t", " "] {
        for (open, close, mark) in [('"', '"', "."), ('"', '"', ","), ('“', '”', ".")] {
            let values = AMMONIA
                .replace('.', mark)
                .replace(' ', &format!("{close}{between}{open}"));
            texts.push(format!("{open}{values}{close}"));
        }
    }
    for text in texts {
        let study = pasted(&text);
        assert_eq!(study.filled_rows(Kind::Spike), 7, "{text:?}");
        study.run().has("n", 7.0).has("mdl", AMMONIA_MDL);
        let beside_dates = paste(revision_2().with("units=mg/L"), Column::Result, &text);
        beside_dates.run().has("mdl-spikes", AMMONIA_MDL);
    }
}

#[test]
fn one_value_is_left_to_the_browser() {
    for text in [
        "0,21", "0.21\r\n", " < 0.5 ", "0.21 J", "4. 6", "0,.21", "", "\n",
    ] {
        let paste = read_at(&appendix_c(), Kind::Spike, Column::Result, text);
        assert_eq!(paste, Paste::Text, "{text:?}");
    }
    assert_eq!(cells(&pasted("\"0.21\""), Column::Result), ["0.21"]);
}

#[test]
fn a_slip_in_a_column_keeps_its_one_row_and_is_marked() {
    for slip in [
        "4. 6", "4 .6", "4 6", "4, 6", "4,.6", "0,.21", "4.,6", "4;6", "4.6 4.6", "4.6,4.6",
        "0.2.1", "O.21", ">5", "#DIV/0!", "NaN", "inf", "1e999", "4.6 ug/L",
    ] {
        let column = ["4.9", "4.7", slip, "4.5", "5.2", "4.7", "4.8"];
        let study = pasted(&column.join("\r\n"));
        assert_eq!(cells(&study, Column::Result), column);
        let faults = study.run().is(Verdict::Incomplete).guidance.cells_at_fault;
        let marked: Vec<_> = faults.iter().map(|fault| fault.index).collect();
        assert_eq!(marked, [2], "{slip}");
    }
    let on_one_line = pasted("4.9 4.7 4. 6 4.5");
    assert_eq!(
        cells(&on_one_line, Column::Result),
        ["4.9", "4.7", "4. 6", "4.5"]
    );
}

#[test]
fn each_kind_of_value_is_pasted_as_it_would_be_typed() {
    let column = [
        ".21",
        "+0.21",
        "2.1E-1",
        "−0.8",
        "0.21 MG/L",
        "0.21 J",
        "ND",
        "n.d.",
        "BDL",
        "U",
        "<MDL",
        "<0.5",
        "< 0,5",
        "ND<0.5",
        "ND < 0.5",
        "ND (0.5)",
    ];
    let study = pasted(&column.join(" \n "));
    assert_eq!(cells(&study, Column::Result), column);
    assert!(study.run().guidance.cells_at_fault.is_empty());
}

#[test]
fn a_comma_is_decided_by_the_column_or_asked_about() {
    pasted("1,234\n0,5").run().has("mean", 0.867);
    pasted("1,234\n999.5").run().has("mean", 1116.75);
    let open = pasted("1,234\n1,236");
    assert_eq!(
        open.run().lacks("mean").guidance.questions[0].target,
        AnswerTarget::Field("comma".into())
    );
    open.clone().with("comma=decimal").run().has("mean", 1.235);
    open.with("comma=thousands").run().has("mean", 1235.0);
}

#[test]
fn each_value_lands_on_its_own_row() {
    let dated = |study: Study| study.rows(Kind::Spike, "9 9 9 9", &[(Column::Date, "2026-09-01")]);
    for column in [
        ["", "0.21", "0.22", "0.23"],
        ["", "", "0.22", ""],
        ["0.20", "", "0.22", "0.23"],
        ["", "0.21", "", "0.23"],
        ["0.20", "0.21", "0.22", ""],
    ] {
        for study in [dated(revision_2()), dated(appendix_c())] {
            let study = paste(study, Column::Result, &(column.join("\r\n") + "\r\n"));
            assert_eq!(cells(&study, Column::Result), column);
            assert_eq!(cells(&study, Column::Date), ["2026-09-01"; 4]);
        }
    }
    let across = paste(dated(revision_2()), Column::Result, "\t0.21\t\t0.23\r\n");
    assert_eq!(cells(&across, Column::Result), ["", "0.21", "", "0.23"]);

    let with_gaps = paste(
        revision_2(),
        Column::Result,
        "\t2026-09-01\n0.2\t\n0.3\t2026-09-03",
    );
    assert_eq!(cells(&with_gaps, Column::Result), ["", "0.2", "0.3"]);
    assert_eq!(
        cells(&with_gaps, Column::Date),
        ["2026-09-01", "", "2026-09-03"]
    );

    let over_a_list = paste(
        appendix_c().spikes("9 9 9 9"),
        Column::Result,
        "1\n\n3\n4\n",
    );
    assert_eq!(cells(&over_a_list, Column::Result), ["1", "", "3", "4"]);
}

#[test]
fn columns_that_plainly_fit_go_straight_in() {
    use Column::{Batch, Date, Instrument, Level, Result};
    for (text, expected) in [
        (lines("#\t9/@/2026"), &[Result, Date][..]),
        (lines("9/@\t#"), &[Date, Result]),
        ("4/1/24\t0.2".into(), &[Date, Result]),
        (lines("@-Sep"), &[Date]),
        (lines("#\t0.25"), &[Result, Level]),
        (lines("9/@\t#\t0.25"), &[Date, Result, Level]),
        (
            lines("#\t0.25\t4629@\t@\tSpec 1"),
            &[Result, Level, Date, Batch, Instrument],
        ),
        (lines("#\t\t9/@\tB@"), &[Result, Level, Date, Batch]),
        ("0.11\t0.1\n0.19\t0.2\n0.52\t0.5".into(), &[Result, Level]),
    ] {
        match read_at(&revision_2(), Kind::Spike, Result, &text) {
            Paste::Block { columns, .. } => assert_eq!(columns, expected, "{text:?}"),
            other => panic!("{text:?} is {other:?}"),
        }
    }
    let at_its_level = paste(
        revision_2().with("spike=0.25"),
        Result,
        "ND\t0.25\t2026-09-01",
    );
    assert_eq!(cells(&at_its_level, Level), ["0.25"]);
}

#[test]
fn any_other_columns_go_to_the_preview() {
    let tables = [
        lines("9/@/2026\t#\t0.01@"),
        lines("9/@\t#\t0.01"),
        lines("9/@\t#\t0"),
        lines("9/@\t#\tND"),
        lines("9/@\t#\t-0.00@"),
        lines("9/@\t#\t0.1@"),
        lines("9/@\t2@\t@"),
        lines("9/@\t0.01@\t#"),
        lines("9/@\t#\tmg/L"),
        lines("#\t0.01@"),
        lines("#\t0.01@\t9/@"),
        lines("#\t9/@\t0.01@"),
        lines("@\t#"),
        lines("Lead\t#"),
        lines("2026-09-0@,#,0.01@"),
        lines("9/@/2026 # 0.01@"),
        lines("#;0.01@"),
        "9/1\t0.21\t0.15".into(),
        "Analyte\tResult\nLead\t1".into(),
        format!("Found\tWhen\n{}", lines("#\t9/@")),
        "0.2\t0.25\t9/1\t\"two\nlines\"".into(),
    ];
    for text in &tables {
        for (study, kind, cursor) in [
            (revision_2(), Kind::Spike, Column::Result),
            (revision_2().with("spike=0.25"), Kind::Spike, Column::Result),
            (revision_2(), Kind::Blank, Column::Result),
            (appendix_c(), Kind::Spike, Column::Result),
        ] {
            assert_eq!(
                read_at(&study, kind, cursor, text),
                Paste::Table,
                "{text:?}"
            );
        }
    }
    for cursor in [Column::Level, Column::Date] {
        let paste = read_at(&revision_2(), Kind::Spike, cursor, &tables[0]);
        assert_eq!(paste, Paste::Table);
    }
}

#[test]
fn the_rest_of_a_pasted_column_decides_a_date_with_no_year() {
    let study = paste(revision_2(), Column::Date, "3/4\n\n13/4\n1-Dec\n");
    assert_eq!(
        cells(&study, Column::Date),
        ["2026-04-03", "", "2026-04-13", "2025-12-01"]
    );
}

#[test]
fn a_table_gets_its_years_before_the_preview() {
    let of = |text| PastedTable::of(text, today());
    assert_eq!(
        of("12/1\t0.2\r\nSep 2\t0.3\r\n").text,
        "2025-12-01\t0.2\n2026-09-02\t0.3\n"
    );
    assert_eq!(
        of("ID,Run date,Note\n1-2,9/2,\"a, b\"").text,
        "ID,Run date,Note\n1-2,2026-09-02,\"a, b\""
    );
}

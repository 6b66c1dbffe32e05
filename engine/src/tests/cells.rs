//! Typed and pasted cells, and dates.

use super::*;
use crate::study::dates::{self, Order};
use crate::study::paste::{self, Paste};
use crate::study::reading::{Comma, Reading, Unreadable, read};

fn pasted(text: &str) -> Study {
    let Paste::Block(block) = paste::read(text, &[Column::Result]) else {
        panic!("{text:?} is not a block")
    };
    let mut study = Study::new(ProcedureId::Replicates).with("spike=0.25|units=mg/L");
    study.fill(Kind::Spike, 0, &[Column::Result], &block);
    study
}

#[test]
fn ammonia_however_it_is_pasted() {
    for between in [
        "\r\n", "\n\n", "\r", "\t", " ", ";", ", ", ",", " mg/L\n", " J ",
    ] {
        pasted(&(AMMONIA.replace(' ', between) + "\r\n"))
            .run()
            .has("n", 7.0)
            .has("mdl", AMMONIA_MDL);
    }
    for between in ["\n", "\t", ";", " ", ", "] {
        pasted(&AMMONIA.replace('.', ",").replace(' ', between))
            .run()
            .has("n", 7.0)
            .has("mdl", AMMONIA_MDL);
    }
    for (between, mark) in [
        ("\n", "."),
        ("\r\n", ","),
        (",", ","),
        (", ", "."),
        ("\t", "."),
        (" ", "."),
    ] {
        let quoted = format!(
            "\"{}\"",
            AMMONIA
                .replace('.', mark)
                .replace(' ', &format!("\"{between}\""))
        );
        pasted(&quoted).run().has("n", 7.0).has("mdl", AMMONIA_MDL);
    }
    assert_eq!(
        paste::read("Analyte\tResult\nLead\t1", &[Column::Result]),
        Paste::Table
    );
    assert_eq!(paste::read("0,21", &[Column::Result]), Paste::Text);
}

#[test]
fn a_pasted_column_of_dates_goes_to_date() {
    let grid = [Column::Result, Column::Level, Column::Date];
    for (text, expected) in [
        ("0.2\t4/1/24", [Column::Result, Column::Date]),
        ("4/1/24\t0.2", [Column::Date, Column::Result]),
    ] {
        let Paste::Block(block) = paste::read(text, &grid) else {
            panic!("{text}")
        };
        assert_eq!(paste::with_dates_in_place(&block, &grid)[..2], expected);
    }
}

#[test]
fn a_comma_is_decided_by_the_column_or_asked_about() {
    pasted("1,234\n0,5").run().has("mean", 0.867);
    pasted("1,234\n999.5").run().has("mean", 1116.75);
    let open = pasted("1,234\n1,236");
    assert_eq!(
        open.run().lacks("mean").guidance.questions[0].place,
        Place::Field("comma".into())
    );
    open.clone().with("comma=decimal").run().has("mean", 1.235);
    open.with("comma=thousands").run().has("mean", 1235.0);
}

#[test]
fn numbers_non_detects_and_the_unreadable() {
    let cell = |text| read(text, "µg/L", Comma::Open);
    for text in [
        ".21",
        "+0.21",
        "2.1E-1",
        "  0.21\u{a0}",
        "0.21 ug/L",
        "0.21 μg/l",
        "0.21UG/L",
        "0.21 J",
    ] {
        assert_eq!(
            cell(text),
            Ok(Reading::Number("0.21".parse().unwrap())),
            "{text}"
        );
    }
    assert_eq!(cell("BQL (0.21)"), cell("0.21"));
    assert!(cell("n.a.") == Ok(Reading::NonDetect(None)) && cell("N/A").is_err());
    assert_eq!(cell("−0.8"), cell("-0.8"));
    for text in ["ND", "n.d.", "BDL", "U", "<MDL", "<0.5", "< 0,5", "ND<0.5"] {
        assert!(matches!(cell(text), Ok(Reading::NonDetect(_))), "{text}");
    }
    let causes = [
        ("0.2.1", Unreadable::TwoMarks),
        ("O.21", Unreadable::LetterForDigit),
        (">5", Unreadable::OverRange),
        ("#DIV/0!", Unreadable::SpreadsheetError),
        ("NaN", Unreadable::NotANumber),
        ("inf", Unreadable::NotANumber),
        ("1e999", Unreadable::OutOfRange),
        ("0.21 mg/L", Unreadable::units("mg/L", "µg/L")),
        ("0.5 U", Unreadable::FlaggedU),
    ];
    for (text, cause) in causes {
        assert_eq!(cell(text), Err(cause), "{text}");
    }
}

#[test]
fn dates_in_any_spelling() {
    for text in [
        "4/1/2024",
        "4/1/24",
        "2024-04-01 11:34",
        "2024-04-01T23:59:00-08:00",
        "01-Apr-24",
        "April 1, 2024",
        "45383",
        "45383.9",
        "4/1/2024 1:05 PM",
        "1.4.2024",
        "20240401",
    ] {
        assert_eq!(
            dates::read_alone(text),
            Ok(Some(day("2024-04-01"))),
            "{text}"
        );
    }
    assert!(
        ["2023-02-29", "13/13/2024", "4/1", "soon"]
            .into_iter()
            .all(|text| dates::read_alone(text).is_err())
    );
    assert_eq!(
        Order::of_column(["4/1/2024", "13/1/2024"].into_iter()),
        Ok(Order::DayFirst)
    );
    assert_eq!(
        Order::of_column(["4/1/2024", "1/13/2024"].into_iter()),
        Ok(Order::MonthFirst)
    );
    assert_eq!(
        Order::of_column(["4/1/2024", "5/1/2024"].into_iter()),
        Err("4/1/2024")
    );
}

#[test]
fn todays_row_is_like_the_last() {
    let mut study = case("plant-two-years.csv");
    let columns = [Column::Level, Column::Date, Column::Instrument];
    let position = study.start_todays_row(Kind::Spike, today(), &columns, "");
    assert_eq!(
        columns.map(|column| study.row_mut(Kind::Spike, position).get(column).to_owned()),
        ["0.10", "2026-09-29", "Spec 1"]
    );
    assert_eq!(
        study.start_todays_row(Kind::Spike, today(), &columns, ""),
        position
    );
}

#[test]
fn a_later_date_never_changes_how_a_stored_one_is_read() {
    let dated = |dates: &[&str]| {
        let sheet = Study::new(ProcedureId::Replicates)
            .with("spike=0.25")
            .spikes(AMMONIA);
        (0..).zip(dates).fold(sheet, |sheet, (row, date)| {
            sheet.cell(Kind::Spike, row, Column::Date, date)
        })
    };
    let first = |study: &Study| study.day_of(&study.measurements[0]);
    for agreed in [
        ["3/4/2026", "4/13/2026"],
        ["13/4/2026", "14/4/2026"],
        ["3.4.2026", "13.4.2026"],
    ] {
        assert_eq!(
            dated(&agreed)
                .run()
                .is(Verdict::Reportable)
                .guidance
                .questions,
            []
        );
    }

    let clash = dated(&["3/4/2026", "13/4/2026"]);
    assert_eq!(first(&clash), Some(day("2026-03-04")));
    assert_eq!(
        clash.run().is(Verdict::Incomplete).guidance.questions.len(),
        1
    );
    let day_first = clash.clone().with("date-order=day");
    day_first.run().is(Verdict::Reportable);
    assert_eq!(first(&day_first), Some(day("2026-04-03")));
    let month_first = clash.with("date-order=month");
    assert!(matches!(
        row_problem(&month_first.read()),
        (2, RowProblem::Date(_))
    ));
}

//! An export is for a person: it shows no stored code, cuts no text off, and has real dates.

use std::io::Cursor;
use std::sync::Arc;

use calamine::{Data, Reader, Xlsx};

use super::revision2::{CLEAN, study};
use super::*;
use crate::support::office::{first_sheet, first_sheet_xml, recalculated, with_cells};
use crate::support::samples::adopted;
use mdl_engine::examples::EXAMPLES;
use mdl_engine::lab::audit::AuditPeriod;
use mdl_engine::study::ExclusionCause;

const REASON: &str = "It is far higher than the rest, and nothing on the bench sheet explains it, \
                      though the night shift had been making up a new stock standard at the same \
                      bench and may have used the same pipette without rinsing it first.";

fn excluding(study: Study, cause: &str) -> Study {
    let cells = [(Column::Excluded, REASON), (Column::Cause, cause)];
    study.rows(Kind::Spike, "0.35", &cells)
}

fn workbook(study: &Study) -> Vec<u8> {
    export::workbook::write(study, &study.run()).unwrap()
}

#[track_caller]
fn reads_back(study: &Study, workbook: &[u8]) {
    let back = imported(workbook);
    assert_eq!(
        (back.procedure, &back.fields),
        (study.procedure, &study.fields)
    );
    assert!(back.same_entries(study), "{back:?}\n{study:?}");
}

#[test]
fn a_cause_is_in_words_and_its_reason_is_whole() {
    for (key, wording) in ExclusionCause::choices() {
        for study in [case("ammonia.csv"), study(AMMONIA, CLEAN)] {
            let study = excluding(study, key);
            let (csv, workbook) = (export::csv::study(&study, &study.run()), workbook(&study));
            let summary = summary_csv(std::slice::from_ref(&study), today());
            for shown in [&csv, &format!("{:?}", first_sheet(&workbook))] {
                assert!(shown.contains(wording) && shown.contains(REASON), "{shown}");
                assert!(!shown.contains(key) && !shown.contains('…'), "{shown}");
            }
            assert!(!summary.contains('…'), "{summary}");
            reads_back(&study, &workbook);
        }
    }
}

const STORED: &str = "keep=keep|gravimetric=yes|date-order=day|comma=thousands|Samples in 2026 Q1=some|\
                      event 1 2026-06-01 corrected-units ug/L=mg/L|\
                      Permit from the start=monthly-average 0.2; non-detects half";

#[test]
fn an_answer_an_event_and_a_permit_are_in_words() {
    let study = study(AMMONIA, CLEAN).with(STORED);
    let csv = export::csv::study(&study, &study.run());
    for start in [
        "Keep the existing MDL,yes,",
        "Confirmed as a gravimetric test,yes,",
        "A date such as 4/1/2026,Has the day first,",
        "A comma in a number,Marks thousands,",
        "Samples in 2026 Q1,Samples were run,",
        "Event of 2026-06-01,\"Units corrected from ug/L to mg/L",
        "Permit from the start,\"Monthly average 0.2 mg/L.",
    ] {
        assert!(
            csv.lines().any(|line| line.starts_with(start)),
            "{start} in {csv}"
        );
    }
    reads_back(&study, &workbook(&study));
}

/// The audit pack lists corrections in History's words.
#[test]
fn history_has_a_cause_and_an_answer_in_words() {
    let (mut lab, id) = lab_with(excluding(study(AMMONIA, CLEAN), "none-known"));
    lab.edit(&id, |study| {
        *study = excluding(study.clone(), "gross-failure").with("Samples in 2026 Q1=some");
        study
            .row_mut(Kind::Spike, 7)
            .set(Column::Cause, "wrongly-prepared");
    });
    let changes = lab.history(Some(&id), true, 1).items.remove(0).changes;
    let said: Vec<_> = changes.iter().map(ToString::to_string).collect();
    for words in [
        "cause: An outlier, or no known failure → Wrongly prepared sample",
        "cause Another clear lab error",
        "Samples in 2026 Q1: Samples were run",
    ] {
        assert!(
            said.iter().any(|said| said.ends_with(words)),
            "{words} in {said:?}"
        );
    }
}

fn dates_in(workbook: &[u8]) -> Vec<String> {
    let mut dates = Vec::new();
    for (name, sheet) in Xlsx::new(Cursor::new(workbook)).unwrap().worksheets() {
        for (_, _, cell) in sheet.used_cells() {
            match cell {
                Data::DateTime(date) => {
                    dates.push(Day::from_serial(date.as_f64() as i32).unwrap().to_string());
                }
                Data::String(text) => {
                    let date = text
                        .get(..10)
                        .filter(|_| text.len() <= 16)
                        .and_then(Day::from_iso);
                    assert_eq!(date, None, "{name} has {text} as text");
                }
                _ => {}
            }
        }
    }
    dates
}

#[test]
fn libreoffice_keeps_real_dates_and_they_read_back_as_typed() {
    let dated = |study: Study| {
        study
            .with("date=1 Sep 2026")
            .cell(Kind::Spike, 0, Column::Date, "9/2/2026")
            .cell(Kind::Spike, 0, Column::Prepared, "8/31/26")
            .cell(Kind::Spike, 1, Column::Date, "2026-09-04")
            .cell(Kind::Spike, 2, Column::Date, "soon")
    };
    let studies = [dated(case("ammonia.csv")), dated(study(AMMONIA, CLEAN))];
    let workbooks = studies.each_ref().map(workbook);
    // The header's date is retyped as 2026-09-10.
    let saved = recalculated(
        workbooks
            .iter()
            .map(|workbook| with_cells(workbook, &[(2, "46275".into())])),
    );
    for ((study, workbook), saved) in studies.iter().zip(&workbooks).zip(saved) {
        let dates = dates_in(workbook);
        for date in ["2026-09-01", "2026-09-02", "2026-08-31", "2026-09-04"] {
            assert!(
                dates.iter().any(|found| found == date),
                "{date} in {dates:?}"
            );
        }
        reads_back(study, workbook);
        reads_back(&study.clone().with("date=2026-09-10"), &saved);
    }
}

/// Gives a workbook of each example, of long texts, of a month and of an audit pack.
fn every_kind_of_workbook() -> Vec<Vec<u8>> {
    let notes = format!("notes={}", REASON.repeat(12));
    let mut studies: Vec<_> = EXAMPLES
        .iter()
        .map(|example| example.study(today()))
        .collect();
    studies.extend([
        excluding(case("ammonia.csv"), "none-known").with(&notes),
        excluding(study(AMMONIA, CLEAN), "none-known").with(STORED),
    ]);
    let mut workbooks: Vec<_> = studies.iter().map(workbook).collect();

    let samples = [Arc::new(adopted().rows(
        Kind::Sample,
        "0.30 0.09",
        &[(Column::Date, "2026-04-06")],
    ))];
    workbooks
        .push(export::month_workbook::write(&samples, &[], day("2026-04-01"), today()).unwrap());
    let (mut lab, id) = lab_with(case("ammonia.csv"));
    lab.adopt(&id, "2026-09-01", "QA", today()).unwrap();
    let pack = lab.audit(AuditPeriod::read("", "", today()).unwrap(), today());
    workbooks.push(export::audit_workbook::write(export::audit::parts(pack), today()).unwrap());
    workbooks
}

#[test]
fn a_confirmation_reads_back() {
    let confirmed = [
        (Column::Confirmed, "2.1"),
        (Column::ConfirmedBecause, "Read twice: 2.1"),
    ];
    for study in [case("ammonia.csv"), study(AMMONIA, CLEAN)] {
        let study = study.rows(Kind::Spike, "2.1", &confirmed);
        reads_back(&study, &workbook(&study));
    }
}

#[test]
fn every_examples_workbook_reads_back() {
    for example in EXAMPLES {
        let study = example.study(today());
        reads_back(&study, &workbook(&study));
    }
}

#[test]
fn no_workbook_has_a_date_as_text() {
    let dates = every_kind_of_workbook()
        .into_iter()
        .map(|workbook| dates_in(&workbook));
    assert!(dates.flatten().count() > 500);
}

/// Lists the values of these attributes for each such tag.
fn tags<const N: usize>(xml: &str, tag: &str, names: [&str; N]) -> Vec<[String; N]> {
    let value = |tag: &str, name: &str| {
        let tag = format!(" {}", tag.split('>').next()?);
        let (_, rest) = tag.split_once(&format!(" {name}=\""))?;
        Some(rest.split('"').next()?.to_owned())
    };
    let start = format!("<{tag} ");
    let found = xml.split(&start).skip(1);
    found
        .map(|tag| names.map(|name| value(tag, name).unwrap_or_default()))
        .collect()
}

/// A column's width is in digits, and ordinary English is a little narrower than as many digits.
#[test]
fn every_text_has_room_in_its_cell() {
    const LETTERS_A_DIGIT: f64 = 1.2;
    for workbook in every_kind_of_workbook() {
        let xml = first_sheet_xml(&workbook);
        let mut widths = Vec::new();
        for [_, last, width] in tags(&xml, "col", ["min", "max", "width"]) {
            widths.resize(last.parse().unwrap(), width.parse::<f64>().unwrap());
        }
        let (heights, merges) = (
            tags(&xml, "row", ["r", "ht"]),
            tags(&xml, "mergeCell", ["ref"]),
        );
        let sheet = first_sheet(&workbook);
        let settings = sheet
            .iter()
            .position(|row| row[0] == "Settings")
            .unwrap_or(usize::MAX);
        for (place, row) in sheet.iter().enumerate() {
            let height = heights
                .iter()
                .find(|[number, _]| *number == (place + 1).to_string());
            let lines = height
                .and_then(|[_, points]| points.parse().ok())
                .unwrap_or(15.0)
                / 15.0;
            // A setting's key is not shown, and nor are the columns from AA on.
            let is_setting = place > settings
                && sheet[settings..place]
                    .iter()
                    .all(|row| row[0] != Data::Empty);
            for (column, cell) in row.iter().enumerate().take(if is_setting { 2 } else { 26 }) {
                let Data::String(text) = cell else { continue };
                let start = format!("{}{}:", char::from(b'A' + column as u8), place + 1);
                let end = merges.iter().find_map(|[range]| range.strip_prefix(&start));
                let last = end.map_or(column, |end| usize::from(end.as_bytes()[0] - b'A'));
                let room = widths[column..=last].iter().sum::<f64>() * lines * LETTERS_A_DIGIT;
                assert!(
                    text.chars().count() as f64 <= room,
                    "{text} has room for {room}"
                );
            }
        }
    }
}

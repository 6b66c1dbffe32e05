//! What the fuzzer runs (see `fuzz/`), and the tests run again on what it found. Each panics on a fault.

#![allow(clippy::missing_panics_doc)]

use crate::export::csv;
use crate::import::{files::Book, preview::Request};
use crate::journal::Id;
use crate::journal::file::LabFile;
use crate::lab::Lab;
use crate::procedures::Procedure;
use crate::study::reading::{self, Comma, Reading};
use crate::study::{Column, Kind, Study, dates, paste};
use crate::{Day, reporting};

fn today() -> Day {
    Day::from_unix_days(20_700)
}

/// A study must evaluate, export, and come back whole from storage.
fn exercise(study: &Study, procedure: &'static Procedure) {
    let evaluation = procedure.evaluate(study, today(), &[]);
    assert!(
        evaluation
            .figures
            .iter()
            .all(|figure| figure.value.is_finite())
    );
    assert_eq!(
        serde_json::from_str::<crate::evaluation::Evaluation>(
            &serde_json::to_string(&evaluation).unwrap_or_default()
        )
        .ok()
        .map(|stored| stored.verdict),
        Some(evaluation.verdict)
    );
    csv::study(study, &evaluation);
}

/// Lines are cells: as results, as a paste, and as the settings of the procedure that the first byte picks.
pub fn cells(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes.get(1..).unwrap_or_default());
    for comma in [
        Comma::Open,
        Comma::Thousands,
        Comma::Decimal,
        Comma::DecimalAndPointGroups,
    ] {
        if let Ok(Reading::Number(value)) = reading::read(&text, "mg/L", comma) {
            assert_eq!(
                reading::read(&value.to_string(), "", Comma::Open),
                Ok(Reading::Number(value))
            );
        }
    }
    let pick = usize::from(bytes.first().copied().unwrap_or_default());
    let Some(procedure) = Procedure::all().nth(pick % Procedure::all().count()) else {
        return;
    };
    let mut study = Study::new(procedure.name);
    let (results, settings) = text.split_once('|').unwrap_or((&text, ""));
    let columns = [
        Column::Result,
        Column::Level,
        Column::Date,
        Column::Instrument,
        Column::Round,
    ];
    if let paste::Paste::Block(block) = paste::read(results, &columns) {
        for kind in [Kind::Spike, Kind::Blank, Kind::Check] {
            study.fill(kind, 0, &columns, &block);
        }
    }
    for (field, value) in procedure.form.fields().zip(settings.split('|')) {
        let choices = field.choices();
        study.set(
            field.key,
            choices
                .get(value.len() % choices.len().max(1))
                .map_or(value, |choice| choice.0),
        );
    }
    exercise(&study, procedure);
}

pub fn dates(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let order = dates::Order::of_column(text.lines()).unwrap_or_else(dates::Order::usual_for);
    for day in text
        .lines()
        .filter_map(|line| dates::read(line, order).ok().flatten())
    {
        assert_eq!(dates::read_alone(&day.to_string()), Ok(Some(day)));
    }
}

pub fn tables(bytes: &[u8]) {
    let Ok(preview) =
        Book::read("", bytes, &|_| {}).and_then(|book| book.preview(&Request::new(today())))
    else {
        return;
    };
    for study in preview.studies.iter().take(3) {
        exercise(study, Procedure::of(study));
    }
}

/// Also with each line's id made right, since a fuzzer cannot get past a hash by chance.
pub fn lab_files(bytes: &[u8]) {
    let resealed = |line: &str| {
        let (_, json) = line.split_once("\",\"entry\":")?;
        let json = json.trim_end_matches(',').strip_suffix('}')?;
        Some(format!("{{\"id\":\"{}\",\"entry\":{json}}},", Id::of(json)))
    };
    let text = String::from_utf8_lossy(bytes);
    let lines: Vec<_> = text
        .lines()
        .map(|line| resealed(line).unwrap_or_else(|| line.into()))
        .collect();
    for bytes in [bytes, lines.join("\n").as_bytes()] {
        if let Ok(file) = LabFile::read(bytes, &|_| None) {
            exercise_lab(&mut file.lab());
        }
    }
}

/// Whatever was opened must show, save, and open again the same.
fn exercise_lab(lab: &mut Lab) {
    lab.history(None, false, 50);
    for study in lab.studies().take(3) {
        exercise(study, Procedure::of(study));
        exercise(study, &reporting::REPORT);
        for record in lab.records(&study.id) {
            csv::study(&record.adopted.study, &record.adopted.evaluation);
            lab.corrections(&study.id, record);
        }
    }
    for dispute in lab.disputes().take(3).collect::<Vec<_>>() {
        lab.settle(&dispute.conflict, 0);
    }
    for study in lab.losses().into_iter().flat_map(|loss| loss.studies) {
        lab.accept_loss(&study, "Fuzzed");
    }
    let again = LabFile::read(lab.write_file().as_bytes(), &|_| None).map(|file| file.lab());
    assert!(again.is_ok_and(|again| again.studies().eq(lab.studies())));
}

//! The last steps for new studies: their procedure, their header, and what the user should know.

use std::sync::Arc;

use crate::import::adjust::pin_if_old;
use crate::import::preview::{Preview, Request};
use crate::procedures::Procedure;
use crate::procedures::analysis::distinct;
use crate::study::reading::{Comma, Reading, read};
use crate::study::{Column, Kind, Study, field};
use crate::words::count;

/// With `sheets`, each study was a row or column of its own, so its date is the study's.
pub(super) fn studies(preview: &mut Preview, request: &Request, sheets: bool) {
    let procedure = request
        .answers
        .get("procedure")
        .and_then(|name| Procedure::named(name));
    let procedure = procedure
        .or_else(|| Procedure::named(guess(&preview.studies)))
        .unwrap_or(&crate::procedures::replicates::PROCEDURE);
    preview.procedure = procedure.name.into();
    let mut studies = std::mem::take(&mut preview.studies);
    zeros(preview, request, &mut studies);
    for study in &mut studies {
        study.procedure = procedure.name.into();
        let stays_in_rows = |column| {
            procedure
                .form
                .grids
                .iter()
                .any(|grid| grid.columns.contains(&column))
                || study.has(Kind::Sample)
        };
        let shared = [
            (Column::Level, &field::SPIKE),
            (Column::Instrument, &field::INSTRUMENT),
            (Column::Analyst, &field::ANALYST),
            (Column::Date, &field::DATE),
        ];
        let shared: Vec<_> = shared
            .into_iter()
            .filter(|(column, _)| !stays_in_rows(*column) && (sheets || *column != Column::Date))
            .collect();
        for (column, field) in shared {
            to_header(study, column, field.key);
        }
        if pin_if_old(study, request.today) {
            preview.note(format!(
                "{}: the newest result is over 24 months old, so it is evaluated as of {}.",
                study.name(),
                study.get(&field::EVALUATED)
            ));
        }
        if study
            .measurements
            .iter()
            .any(|row| ["-999", "-9999", "-99"].contains(&row.get(Column::Result)))
        {
            preview.note(format!(
                "{}: a result such as -999 may stand for a missing value. If so, exclude it.",
                study.name()
            ));
        }
        let units = study.get(&field::UNITS);
        let unreadable = study
            .measurements
            .iter()
            .filter(|row| {
                !row.is_excluded() && read(row.get(Column::Result), units, Comma::Open).is_err()
            })
            .count();
        if unreadable > 0 {
            preview.note(format!(
                "{}: {} cannot be read, and will be marked on the worksheet.",
                study.name(),
                count(unreadable, "result")
            ));
        }
    }
    preview.studies = studies;
}

fn guess(studies: &[Study]) -> &'static str {
    let any = |test: &dyn Fn(&Study) -> bool| studies.iter().take(200).any(test);
    let spike_cells = |study: &'_ Study, column| {
        distinct(
            study
                .of_kind(Kind::Spike)
                .map(|(_, row)| row.get(column))
                .filter(|text| !text.is_empty()),
        )
    };
    let blanks = |study: &Study| study.of_kind(Kind::Blank).count();
    let dated =
        |study: &Study| distinct(study.measurements.iter().map(|row| row.get(Column::Date))) > 1;
    if any(&|study| spike_cells(study, Column::Round) > 1) {
        "iterated"
    } else if any(&|study| spike_cells(study, Column::Level) >= 3 && !dated(study)) {
        "calibration"
    } else if any(&|study| {
        blanks(study) >= 7
            || (blanks(study) > 0 && (dated(study) || !study.has(Kind::Spike)))
            || (dated(study) && spike_cells(study, Column::Batch) > 1)
    }) {
        "revision2"
    } else if any(&|study| {
        spike_cells(study, Column::Instrument) > 1 && study.of_kind(Kind::Spike).count() >= 14
    }) {
        "instruments"
    } else {
        "replicates"
    }
}

/// Some systems write 0 for a non-detect, which would change the blank rule.
fn zeros(preview: &mut Preview, request: &Request, studies: &mut [Study]) {
    let is_zero = |text: &str| {
        text.starts_with(['0', '-', '.'])
            && matches!(read(text, "", Comma::Open), Ok(Reading::Number(value)) if value.is_zero())
    };
    let many = |study: &Study| {
        study
            .of_kind(Kind::Blank)
            .filter(|(_, row)| is_zero(row.get(Column::Result)))
            .count()
            * 5
            > study.of_kind(Kind::Blank).count()
    };
    let options = [
        ("measured", "A measured value"),
        ("non-detect", "A non-detect"),
    ];
    if studies.iter().any(many)
        && preview.ask(
            &request.answers,
            "zeros",
            "Many blanks are exactly 0. What is a zero here?",
            &options,
            "measured",
        ) == "non-detect"
    {
        for row in studies
            .iter_mut()
            .flat_map(|study| &mut study.measurements)
            .filter(|row| row.kind == Kind::Blank && is_zero(row.get(Column::Result)))
        {
            Arc::make_mut(row).set(Column::Result, "ND");
        }
    }
}

/// What every row says alike is said once, in the header.
fn to_header(study: &mut Study, column: Column, key: &str) {
    let filled = || {
        study
            .measurements
            .iter()
            .map(|row| row.get(column))
            .filter(|text| !text.is_empty())
    };
    if let Some(value) = filled()
        .next()
        .filter(|first| filled().all(|other| other == *first))
        .map(str::to_owned)
    {
        study.set(key, &value);
        study
            .measurements
            .iter_mut()
            .for_each(|row| Arc::make_mut(row).set(column, ""));
    }
}

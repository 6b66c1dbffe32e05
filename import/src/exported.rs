//! Reading back our own CSV or workbook as the same study.

use super::incoming::Incoming;
use super::read::{Refusal, Row, Sheet};
use super::request::Request;
use mdl_engine::export::csv::unguarded;
use mdl_engine::export::layout::{
    DEFAULT, FORMAT, FORMAT_LABEL, HEADER_LABELS, PROCEDURE_KEY, RESULTS, SETTINGS,
};
use mdl_engine::export::typed_dates::start_of_note;
use mdl_engine::journal::Origins;
use mdl_engine::lab::field_words::field_with_key;
use mdl_engine::procedures::Procedure;
use mdl_engine::study::{Column, Kind, Measurement, Study, field};
use mdl_engine::words::quoted;
use mdl_engine::{Day, ProcedureId};

/// Returns `None` if the sheet is not one of our exports.
pub(super) fn read(sheet: &Sheet, request: &Request) -> Option<Result<Incoming, Refusal>> {
    let table = &sheet.table;
    let refused = |why: &str| Err(Refusal::Export(why.into()));
    let starts_right = table.len() > HEADER_LABELS.len()
        && table
            .rows_from(0)
            .zip(HEADER_LABELS)
            .all(|(row, label)| row.get(0) == label);
    let format = table
        .rows_from(0)
        .rev()
        .take(20)
        .find(|row| starts_right && row.get(0) == FORMAT_LABEL);
    let Some(format) = format else {
        let ours = starts_right
            && table.rows_from(0).any(|row| row.get(0) == "Verdict")
            && table.rows_from(0).any(|row| row.get(0) == "Finding");
        return ours.then(|| refused("It is an MDL Calculator export whose end is cut off."));
    };
    if format
        .get(1)
        .parse::<u32>()
        .is_ok_and(|format| format > FORMAT)
    {
        return Some(refused(
            "It was exported by a newer version of MDL Calculator. Open it with that version.",
        ));
    }
    let chosen = request.procedure();
    Some(
        study(sheet)
            .map_err(Refusal::Export)
            .map(|(mut study, origins)| {
                if let Some(chosen) = chosen {
                    study.procedure = chosen;
                }
                Incoming {
                    study,
                    origins,
                    signature: String::new(),
                    is_exported: true,
                    are_limits_another_labs: true,
                }
            }),
    )
}

/// Gives a workbook's cell, with a real date as it was first typed.
fn as_typed<'a>(row: &Row<'a>, column: usize) -> &'a str {
    let text = row.untrimmed(column);
    let noted = Day::from_iso(text).and_then(|day| {
        let start = start_of_note(column, day);
        row.columns()
            .find_map(|place| row.untrimmed(place).strip_prefix(&start))
    });
    noted.unwrap_or(text)
}

fn study(sheet: &Sheet) -> Result<(Study, Origins), String> {
    let (table, mut numbers) = (&sheet.table, Vec::new());
    // Only a CSV export guards its text against being run as a formula.
    let cell = |row: &Row<'_>, column| {
        String::from(if table.delimited.is_some() {
            unguarded(row.untrimmed(column))
        } else {
            as_typed(row, column)
        })
    };
    let mut study = Study::default();
    let mut rows = table.rows_from(0).peekable();
    for (field, row) in field::HEADER.iter().zip(&mut rows) {
        study.set(field.key, &cell(&row, 1));
    }
    while let Some(row) = rows.next_if(|row| row.get(0).starts_with("Replicate ")) {
        let mut measurement = Measurement::new(Kind::Spike).with(Column::Result, &cell(&row, 1));
        for (place, text) in row.filled().skip_while(|(place, _)| *place < 2) {
            // A workbook has a date in the cell after its heading.
            let date = text.strip_suffix(':').and_then(Column::headed);
            if let Some(column) = date.filter(|column| column.holds_dates()) {
                measurement.set(column, &cell(&row, place + 1));
            } else if let Some((heading, text)) = row.untrimmed(place).split_once(": ")
                && let Some(column) = Column::headed(heading)
            {
                measurement.set(column, column.value_of(text));
            }
        }
        study.push(measurement);
        numbers.push(row.number);
    }
    while study.measurements.pop_if(|row| row.is_empty()).is_some() {
        numbers.pop();
    }

    let mut number = rows
        .find(|row| row.get(0) == SETTINGS)
        .ok_or("Its Settings section is missing.")?
        .number;
    while let Some(row) = rows
        .next_if(|row| row.number == number + 1 && !row.get(2).is_empty() && row.get(0) != RESULTS)
    {
        number += 1;
        let (key, value) = (cell(&row, 2), cell(&row, 1));
        if key == PROCEDURE_KEY {
            study.procedure = Procedure::stored()
                .find(|procedure| procedure.title == value)
                .ok_or_else(|| {
                    format!(
                        "Row {number} names the unknown procedure {}.",
                        quoted(&value)
                    )
                })?
                .id;
        } else if key != DEFAULT {
            let stored = cell(&row, 3);
            study.set(
                &key,
                match field_with_key(&key) {
                    Some(field) => field.value_of(&value),
                    None if stored.is_empty() => &value,
                    None => &stored,
                },
            );
        }
    }
    if study.procedure == ProcedureId::Unset {
        return Err("Its Procedure row is missing.".into());
    }

    if let Some(headings) = rows.next_if(|row| row.get(0) == RESULTS) {
        let columns: Vec<_> = headings
            .filled()
            .filter_map(|(place, heading)| Some((place, Column::headed(heading)?)))
            .collect();
        number = headings.number;
        while let Some(row) = rows.next_if(|row| {
            Kind::named(&row.get(0).to_lowercase()).is_some()
                || (row.number == number + 1 && row.get(0) != "Basis" && row.count() > 1)
        }) {
            number = row.number;
            numbers.push(number);
            let kind = Kind::named(&row.get(0).to_lowercase()).ok_or_else(|| {
                format!("Row {number} has the unknown type {}.", quoted(row.get(0)))
            })?;
            study.push(columns.iter().fold(
                Measurement::new(kind),
                |measurement, (place, column)| {
                    measurement.with(*column, column.value_of(&cell(&row, *place)))
                },
            ));
        }
    }
    Ok((
        study,
        numbers
            .into_iter()
            .map(|row| (sheet.name.as_str(), row as u32))
            .collect(),
    ))
}

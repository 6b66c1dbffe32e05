//! Changes made to what a file holds, as it is read and again as it joins a study.

use std::sync::Arc;

use smallvec::SmallVec;

use mdl_engine::Day;
use mdl_engine::ProcedureId;
use mdl_engine::study::reading::{Comma, NumberParts, over_range};
use mdl_engine::study::{Column, Kind, Measurement, Study, field, units};

/// Multiplies a settled number by a power of ten, keeping its digits, its sign and its qualifier.
pub(super) fn shifted(text: &str, shift: i32) -> Option<String> {
    if let Some(bound) = over_range(text).filter(|bound| NumberParts::of(bound).has_digits()) {
        return Some(format!(">{}", shifted(bound, shift)?));
    }
    let parts = NumberParts::of(text);
    let value = parts
        .number(Comma::Open)
        .ok()
        .filter(|_| parts.has_digits() && parts.unit_and_qualifier().0.is_empty())?;
    let value = units::shifted(value, shift)?;
    Some(format!(
        "{}{value}{}",
        if parts.less_than { "<" } else { "" },
        parts.rest
    ))
}

/// Puts a row in other units. If any of its numbers cannot be converted, the whole row keeps its
/// units, so that none of them changes its meaning.
pub(super) fn convert(row: &mut Measurement, from: &str, shift: i32) {
    if row.has(Column::Units) {
        return;
    }
    let amounts = [Column::Result, Column::Level, Column::Mdl, Column::Loq];
    let converted: Option<SmallVec<[_; 4]>> = amounts
        .into_iter()
        .filter(|column| row.get(*column).contains(|c: char| c.is_ascii_digit()))
        .map(|column| Some((column, shifted(row.get(column), shift)?)))
        .collect();
    match converted {
        Some(cells) => cells
            .iter()
            .for_each(|(column, text)| row.set(*column, text)),
        None => row.set(Column::Units, from),
    }
}

/// Evaluates a study as of its newest result if all of it is over 24 months old, since every row
/// would otherwise be left out. Returns whether it did.
pub(super) fn pin_evaluation_date_if_old(study: &mut Study, today: Day) -> bool {
    let oldest = Some(today.plus_months(-24));
    let is_recent =
        |row: &Arc<Measurement>| row.kind != Kind::Sample && study.day_of(row) >= oldest;
    let is_old = study.procedure == ProcedureId::Revision2
        && !study.measurements.iter().rev().any(is_recent);
    let newest = is_old.then(|| study.newest_date()).flatten();
    newest
        .inspect(|newest| study.set(field::EVALUATED.key, &newest.to_string()))
        .is_some()
}

//! A plant's own export may print our MDL beside each sample. That is no limit of the sample's own.

use std::sync::Arc;

use rust_decimal::Decimal;

use crate::incoming::has_own_limits;
use mdl_engine::catalogue::same_method;
use mdl_engine::evaluation::Limits;
use mdl_engine::limits::Timeline;
use mdl_engine::reporting::form::INCLUDED;
use mdl_engine::study::{Column, Measurement, Study, field};

/// Clears the limits that only repeat the test's. Such a sample is then reported as a typed one is:
/// against the LOQ too, and with a note if the MDL had expired.
pub(super) fn drop_the_tests_own(test: &Study, new: &mut Study) {
    let methods = [test, &*new].map(|study| study.get(&field::METHOD));
    let is_our_method = methods.contains(&"") || same_method(methods[0], methods[1]);
    if !is_our_method || !new.measurements.iter().any(|row| has_own_limits(row)) {
        return;
    }
    let timeline = Timeline::of(test);
    for row in new
        .measurements
        .iter_mut()
        .filter(|row| has_own_limits(row))
    {
        let limit = test.day_of(row).and_then(|day| timeline.on(day).limit);
        let dilution = row.get(Column::Dilution).trim_end_matches(INCLUDED).trim();
        let factor = dilution.parse().unwrap_or(Decimal::ONE);
        let is_repeated =
            |limits: &Limits| repeats(row, limits, factor) || repeats(row, limits, Decimal::ONE);
        if limit.is_some_and(|limit| limit.values.iter().any(is_repeated)) {
            let included = format!("{dilution} {INCLUDED}");
            let row = Arc::make_mut(row);
            row.set(Column::Mdl, "");
            row.set(Column::Loq, "");
            // A result that came with limits has been multiplied by its dilution.
            if factor != Decimal::ONE {
                row.set(Column::Dilution, &included);
            }
        }
    }
}

/// Some plants print the MDL as their reporting limit, so a lone one may be either of ours.
fn repeats(row: &Measurement, limits: &Limits, factor: Decimal) -> bool {
    let is = |column, ours: Option<Decimal>| {
        let ours = ours.and_then(|ours| ours.checked_mul(factor));
        ours.is_some() && row.get(column).parse().ok() == ours
    };
    match (row.has(Column::Mdl), row.has(Column::Loq)) {
        _ if row.has(Column::Units) => false,
        // Another lab's reporting limit is often ours too, and the row should say that it was theirs.
        (true, true) if limits.mdl() == limits.loq() => false,
        (true, true) => is(Column::Mdl, limits.mdl()) && is(Column::Loq, limits.loq()),
        (true, false) => is(Column::Mdl, limits.mdl()),
        (false, _) => is(Column::Loq, limits.loq()) || is(Column::Loq, limits.mdl()),
    }
}

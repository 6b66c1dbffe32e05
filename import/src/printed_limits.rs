//! A plant's own export may print our limits beside each sample. They are not the sample's own.

use std::sync::Arc;

use rust_decimal::Decimal;

use mdl_engine::catalogue::same_method;
use mdl_engine::evaluation::Limits;
use mdl_engine::limits::Timeline;
use mdl_engine::reporting::form::INCLUDED;
use mdl_engine::study::reading::{Comma, Reading, read_in};
use mdl_engine::study::{Column, Measurement, Study, field, units};

/// How the limits beside a sample compare with one set of ours.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Likeness {
    Different,
    /// They may be ours, but the sample might be reported otherwise without them.
    MayBeOurs,
    OnlyRepeatOurs,
}

impl Likeness {
    /// Compares them with `ours` times `factor`. `row` is one of `table`'s.
    pub(crate) fn of(table: &Study, row: &Measurement, ours: &Limits, factor: Decimal) -> Self {
        // The user may yet say that units which cannot be converted are ours.
        let from = Some(table.units_of(row)).filter(|it| units::shift(it, &ours.units).is_some());
        let is = |column, limit: Option<Decimal>| {
            let printed = read_in(
                row.get(column),
                from.unwrap_or(""),
                &ours.units,
                Comma::Open,
            );
            let limit = limit.and_then(|limit| limit.checked_mul(factor));
            matches!(printed, Ok(Reading::Number(printed)) if Some(printed) == limit)
        };
        let (mdl, loq) = (ours.mdl(), ours.loq());
        match (row.has(Column::Mdl), row.has(Column::Loq)) {
            (true, _) if !is(Column::Mdl, mdl) => Self::Different,
            // Another lab's reporting limit is often ours too, and the row should say that it was theirs.
            (true, true) if mdl == loq || !is(Column::Loq, loq) => Self::MayBeOurs,
            (true, _) => Self::OnlyRepeatOurs,
            // Some plants print the MDL as their reporting limit.
            (false, _) if is(Column::Loq, mdl) => Self::OnlyRepeatOurs,
            // Without it, a non-detect would be reported as below our lower MDL.
            (false, _) if is(Column::Loq, loq) => Self::MayBeOurs,
            (false, _) => Self::Different,
        }
    }
}

/// Clears the limits that only repeat the test's. Such a sample is then reported as a typed one is:
/// against the LOQ too, and with a note if the MDL had expired.
pub(crate) fn drop_the_tests_own(test: &Study, new: &mut Study) {
    let methods = [test, &*new].map(|study| study.get(&field::METHOD));
    let is_our_method = methods.contains(&"") || same_method(methods[0], methods[1]);
    if !is_our_method || !new.measurements.iter().any(|row| row.has_own_limits()) {
        return;
    }
    let timeline = Timeline::of(test);
    let mut rows = std::mem::take(&mut new.measurements);
    for row in rows.iter_mut().filter(|row| row.has_own_limits()) {
        let limit = test.day_of(row).and_then(|day| timeline.on(day).limit);
        let dilution = row.get(Column::Dilution).trim_end_matches(INCLUDED).trim();
        let factor = match dilution.parse() {
            Ok(factor) => factor,
            Err(_) if dilution.is_empty() => Decimal::ONE,
            Err(_) => continue,
        };
        let is_repeated = |ours| Likeness::of(new, row, ours, factor) == Likeness::OnlyRepeatOurs;
        if limit.iter().flat_map(|it| &it.values).any(is_repeated) {
            let included = format!("{dilution} {INCLUDED}");
            let row = Arc::make_mut(row);
            row.set(Column::Mdl, "");
            row.set(Column::Loq, "");
            // The limits rose with the dilution, and so did the result.
            if factor != Decimal::ONE {
                row.set(Column::Dilution, &included);
            }
        }
    }
    new.measurements = rows;
}

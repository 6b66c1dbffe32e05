//! Telling the instrument's own reading from some other number that stands beside a censored result.

use super::columns::Columns;
use crate::layout::{RESULT, Role};
use crate::read::Row;
use mdl_engine::study::reading::{Comma, Reading, is_non_detect, read};
use mdl_engine::study::units;

/// How far a rounded result may be from its raw one.
const ROUNDING: f64 = 0.35;

/// Each row's result, and the other column's number in the result's units.
fn pairs(columns: &Columns<'_>, result: usize, other: usize) -> Vec<(Reading, f64)> {
    let [own, others] = [result, other].map(|column| columns.header.units[column].as_str());
    let scale = 10_f64.powi(units::shift_if_needed(others, own).unwrap_or(0));
    let flagged = |row: Row<'_>| {
        let censors = |(column, text): (usize, &str)| match columns.roles.get(column) {
            Some(Role::Qualifier) => text.contains(['<', 'U', 'u']) || is_non_detect(text),
            role => role == Some(&Role::Detected) && text.starts_with(['N', 'n']),
        };
        row.filled().any(censors)
    };
    let pair = |row: Row<'_>| match [result, other]
        .map(|column| read(row.get(column), own, Comma::Open))
    {
        [Ok(Reading::Number(limit)), Ok(Reading::Number(number))] if flagged(row) => {
            Some((Reading::NonDetect(Some(limit)), number.as_f64() * scale))
        }
        [Ok(reading), Ok(Reading::Number(number))] => Some((reading, number.as_f64() * scale)),
        _ => None,
    };
    columns
        .sample
        .rows
        .iter()
        .copied()
        .filter_map(pair)
        .collect()
}

/// A raw result is close to the reported one, except where that is a limit with no flag. `None` if all are censored.
fn agrees(pairs: &[(Reading, f64)]) -> Option<bool> {
    let close = |(reading, other): &(Reading, f64)| match reading {
        Reading::Number(value) if !value.is_zero() => {
            Some((other / value.as_f64() - 1.0).abs() <= ROUNDING)
        }
        _ => None,
    };
    let verdicts: Vec<_> = pairs.iter().filter_map(close).collect();
    (!verdicts.is_empty())
        .then(|| verdicts.iter().filter(|close| **close).count() * 5 > verdicts.len())
}

/// Where the result is censored, a copy of the limit is no reading.
fn reads_below_the_limit(pairs: &[(Reading, f64)]) -> bool {
    let censored: Vec<_> = pairs
        .iter()
        .filter_map(|(reading, other)| {
            if let Reading::NonDetect(limit) = reading {
                Some((*limit, *other))
            } else {
                None
            }
        })
        .collect();
    let varies = censored
        .iter()
        .any(|pair| pair.1.to_bits() != censored[0].1.to_bits());
    censored
        .iter()
        .any(|(limit, other)| limit.map_or(varies, |limit| *other < limit.as_f64()))
}

/// Drops a raw column that is not the result's, or finds one that its heading does not give away.
/// Returns a note that says which.
pub(super) fn settle(columns: &mut Columns<'_>) -> Option<String> {
    let result = columns.find(RESULT)?;
    if let Some(raw) = columns.find(Role::Raw) {
        return (agrees(&pairs(columns, result, raw)) == Some(false)).then(|| {
            columns.roles[raw] = Role::Ignored;
            format!(
                "“{}” does not match the results, so it is not taken as the raw result.",
                columns.header.headings[raw]
            )
        });
    }
    let is_raw = |column: &usize| {
        let candidate =
            columns.roles[*column] == Role::Ignored && columns.headed(RESULT).contains(column);
        candidate
            && Some(pairs(columns, result, *column))
                .is_some_and(|pairs| agrees(&pairs) != Some(false) && reads_below_the_limit(&pairs))
    };
    let raw = (0..columns.roles.len()).find(is_raw)?;
    columns.roles[raw] = Role::Raw;
    Some(format!(
        "“{}” has readings where the result is censored, so it is taken as the raw result.",
        columns.header.headings[raw]
    ))
}

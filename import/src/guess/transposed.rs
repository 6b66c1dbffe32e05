//! Tables whose labels run down the side, as in Appendix C.

use std::ops::Range;

use super::blocks::TableSpan;
use super::headings::listed;
use crate::cell_patterns::{is_date, is_total};
use crate::layout::{DATE, ID, LEVEL, RESULT, Role, UNITS};
use crate::read::{Row, Table};

/// How far down the labels are looked for.
const TOP: usize = 60;

/// A plain number labels a replicate.
fn label_role(label: &str) -> Option<Role> {
    listed(label)
        .map(|found| found.0)
        .or_else(|| label.parse::<u8>().ok().map(|_| Role::Replicate))
}

/// Finds the column of labels, if there is one.
pub(super) fn labels(table: &Table) -> Option<usize> {
    let top = || table.rows(0..TOP);
    (0..3).find(|column| {
        let roles: Vec<_> = top()
            .filter_map(|row| Some((label_role(row.get(*column))?, row)))
            .collect();
        let describes = |(found, row): &(Role, Row<'_>)| {
            matches!(*found, Role::Analyte | Role::Method | UNITS | LEVEL)
                && roles
                    .iter()
                    .all(|other| other.0 != *found || other.1.number.abs_diff(row.number) != 1)
                && (*found != LEVEL
                    || roles.iter().filter(|other| other.0 == LEVEL).count() * 3 < roles.len())
                && row.filled().all(|cell| {
                    cell.0 <= *column || listed(cell.1).is_none_or(|other| other.0 == Role::Analyte)
                })
        };
        // A row of headings over the results makes it an ordinary table, with captions above.
        let is_headed = top().enumerate().any(|(place, row)| {
            let known = || {
                row.filled()
                    .filter_map(|cell| Some((cell.0, listed(cell.1)?.0)))
            };
            let has_id = known().any(|(other, role)| other == *column && role == ID);
            let has_blanks = known().any(|found| found.1 == Role::Blank);
            let is_over_dates = |(other, role)| {
                let mut below = table.rows(place + 1..place + 3);
                other > *column
                    && role == DATE
                    && below.len() > 1
                    && below.all(|row| is_date(row.get(other)))
            };
            known().any(is_over_dates)
                || known().any(|(other, role)| {
                    other > *column
                        && (role == RESULT || ((has_id || has_blanks) && role == Role::Replicate))
                })
                || known()
                    .filter(|found| found.1 != Role::Analyte && !found.1.holds_results())
                    .count()
                    >= 3
        });
        let has = |role| roles.iter().any(|found| found.0 == role);
        // Under `Day`, a number is no replicate's.
        let is_named = has(Role::Analyte) && !has(Role::Day);
        let is_result = |(found, row): &&(Role, Row<'_>)| {
            matches!(found, Role::Replicate | Role::Blank)
                && (is_named || listed(row.get(*column)).is_some())
        };
        roles.iter().filter(is_result).count() >= 2 && roles.iter().any(describes) && !is_headed
    })
}

/// An analyte after some results starts another table. `heading` is a place in the transposed
/// sheet.
pub(super) fn tables(table: &Table, column: usize, heading: usize) -> Vec<TableSpan> {
    let (mut found, mut has_results) = (Vec::new(), false);
    let mut start = 0;
    for (place, row) in table.rows_from(0).enumerate() {
        match label_role(row.get(column)) {
            Some(Role::Analyte) if has_results => {
                found.push(TableSpan {
                    span: start..place,
                    heading: Some(heading),
                });
                (start, has_results) = (place, false);
            }
            role => has_results |= role == Some(Role::Replicate),
        }
    }
    found.push(TableSpan {
        span: start..table.len(),
        heading: Some(heading),
    });
    found
}

/// What each row of the sheet holds. Under the first statistic, no more are results.
pub(super) fn roles(labels: &[String], span: &Range<usize>) -> Vec<Role> {
    let (mut has_results, mut is_past) = (false, false);
    let role = |(place, label): (usize, &String)| {
        let found = label_role(label).filter(|_| span.contains(&place));
        is_past |= has_results && is_total(label).is_some();
        has_results |= found == Some(Role::Replicate);
        found
            .filter(|role| *role != RESULT && !(is_past && *role == Role::Replicate))
            .unwrap_or(Role::Ignored)
    };
    labels.iter().enumerate().map(role).collect()
}

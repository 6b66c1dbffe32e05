//! Labels with their values beside them: `Analyte: Lead`, `Spike | 5 | ug/L`, `Units | mg/L | ug/L`.

use super::headings::listed;
use crate::cell_patterns::{is_date, is_unit, is_value, month_in, split_units, unnumbered};
use crate::layout::Caption;
use crate::read::Row;
use crate::role::{BATCH, COLLECTED, DATE, ID, LOQ, MDL, POINT, Role};
use crate::vocabulary::{LIKELY, Strength};
use mdl_engine::study::units;

/// Gives the role of a label, if it can be one.
fn role_of(text: &str, least: Strength) -> Option<Role> {
    let label = text.split([':', '=']).next()?;
    let has_colon = label.len() < text.len();
    // `Compound 2: PFOA`
    let numbered = || listed(&unnumbered(label)).filter(|it| has_colon && it.role == Role::Analyte);
    let found = listed(label).or_else(numbered)?;
    let can_be_one = match found.role {
        DATE | COLLECTED | MDL | LOQ | Role::Month | Role::Year => true,
        ID | POINT | BATCH | Role::Type => has_colon,
        role => role.describes_a_study(),
    };
    (can_be_one && (has_colon || found.strength >= least)).then_some(found.role)
}

/// Gives the role of the label that starts a row among results, if it has one. `MDL` there is a
/// statistic or a type.
pub(super) fn leading(row: Row<'_>) -> Option<Role> {
    let text = row.label();
    let role = text
        .starts_with(char::is_alphabetic)
        .then(|| role_of(text, LIKELY))?;
    role.filter(|role| !matches!(*role, MDL | LOQ))
}

fn fits(role: Role, text: &str) -> bool {
    let has_digit = text.contains(|c: char| c.is_ascii_digit());
    has_digit || !(role.holds_amounts() || role.holds_dates())
}

/// Gives a caption's text. An amount takes the `units` that stand beside it or its label.
pub(super) fn text_of(role: Role, value: &str, units: [&str; 2]) -> String {
    let units = units.into_iter().find(|it| units::looks_like_unit(it));
    match units {
        Some(units) if role.holds_amounts() && value.ends_with(char::is_numeric) => {
            format!("{value} {units}")
        }
        _ if role == Role::Month => month_of(value),
        _ => value.into(),
    }
}

/// A workbook holds `March 2026` as a date.
fn month_of(text: &str) -> String {
    let day = mdl_engine::Day::from_iso(text).map(|_| text[..7].to_owned());
    day.or_else(|| month_in(text))
        .unwrap_or_else(|| text.into())
}

/// Reads every label in a row. If the row is nothing but labels, their values are in the row `below`.
pub(super) fn captions(row: Row<'_>, below: Option<Row<'_>>) -> Vec<Caption> {
    let below = below.filter(|_| row.count() > 2 && row.texts().all(|it| listed(it).is_some()));
    let mut found = Vec::new();
    for (column, label) in row.filled() {
        let Some(role) = role_of(label, 0) else {
            continue;
        };
        let own = label.split_once([':', '=']).map_or("", |it| it.1.trim());
        let mut values = match below {
            _ if !own.is_empty() => vec![(column, own)],
            Some(below) => vec![(column, below.get(column))],
            None => values_after(row, column),
        };
        values.retain(|(_, text)| !text.is_empty() && fits(role, text));

        let is_shared = values.len() == 1 && !matches!(role, MDL | LOQ);
        for (column, value) in values {
            let text = text_of(role, value, [split_units(label).1, row.get(column + 1)]);
            found.push(Caption::new(row.number, column, role, &text).shared_if(is_shared));
        }
    }
    found
}

/// Gives the cells after a label that are like the first of them, up to the next label.
fn values_after(row: Row<'_>, label: usize) -> Vec<(usize, &str)> {
    let class = |text| (is_value(text), is_date(text), is_unit(text));
    let after = row.filled().filter(|cell| cell.0 > label);
    let after = after.take_while(|cell| role_of(cell.1, LIKELY).is_none());
    let first = after.clone().next().map(|cell| class(cell.1));
    after.filter(|cell| Some(class(cell.1)) == first).collect()
}

//! Words that stand over some rows, and hold for them all.

use super::blocks::{describes_a_study, has_value};
use super::headings::{listed, split_units};
use crate::cell_patterns::{is_date, is_unit, is_value};
use crate::layout::{DATE, ID, Lookup, Role};
use crate::read::Row;
use mdl_engine::study::{Column, units};

/// A label and its value, such as `Analyte: Lead` or `Spike | 5 | ug/L`, or a title such as
/// `Method blanks`.
#[derive(Clone, Copy)]
pub(super) struct Caption<'a> {
    pub(super) row: Row<'a>,
    pub(super) column: usize,
    pub(super) role: Role,
    pub(super) text: &'a str,
    pub(super) units: &'a str,
}

/// Whether a label of this role is a caption when it has a colon after it.
pub(super) fn can_be_one(role: Role) -> bool {
    describes_a_study(role) || matches!(role, ID | DATE | Role::Type | Role::Cell(Column::Batch))
}

/// This is [`listed`], except that an analyte may be numbered, as in `Compound 2`.
pub(super) fn labelled(label: &str) -> Option<(Role, usize)> {
    let unnumbered = || listed(label.trim_end_matches(|c: char| c.is_ascii_digit()));
    listed(label).or_else(|| unnumbered().filter(|found| found.0 == Role::Analyte))
}

/// `below` is the next row, where labels side by side have their values.
pub(super) fn of<'a>(row: Row<'a>, below: Option<Row<'a>>) -> Vec<Caption<'a>> {
    let all_labels = row.filled().len() > 2 && row.filled().all(|cell| listed(cell.1).is_some());
    let caption = |(column, text): (usize, &'a str)| {
        let next = row
            .filled()
            .find(|cell| cell.0 > column && cell.0 <= column + 3);
        let (at, beside) = match next.filter(|(at, next)| {
            !next.ends_with(':') && (*at == column + 1 || listed(next).is_none())
        }) {
            _ if all_labels => (column, below?.get(column)),
            next => next.unwrap_or((column, "")),
        };
        let own = text
            .split_once([':', '='])
            .map(|(label, value)| (label, value.trim()));
        let (label, value) = own
            .filter(|pair| !pair.1.is_empty())
            .unwrap_or((text, beside));
        let meaning = if own.is_some() {
            labelled(label)
        } else {
            listed(label)
        };
        let (role, _) = meaning.filter(|found| {
            !value.is_empty()
                && (describes_a_study(found.0) || (own.is_some() && can_be_one(found.0)))
        })?;
        let units = [split_units(label).1, row.get(at + 1)]
            .into_iter()
            .find(|text| units::looks_like_unit(text));
        Some(Caption {
            row,
            column,
            role,
            text: value,
            units: units.unwrap_or_default(),
        })
    };
    let found: Vec<_> = row.filled().filter_map(caption).collect();
    if !found.is_empty() || has_value(row) {
        return found;
    }
    // In `Name | Glyphosate`, the title is the second cell.
    let title = row
        .filled()
        .find(|cell| !cell.1.eq_ignore_ascii_case("name"))
        .filter(|cell| row.filled().len() <= 2 && !is_date(cell.1));
    Vec::from_iter(title.map(|(column, text)| Caption {
        row,
        column,
        role: Role::Title,
        text,
        units: "",
    }))
}

fn is_like(text: &str, other: &str) -> bool {
    !text.is_empty()
        && !text.ends_with(':')
        && (is_value(text), is_unit(text)) == (is_value(other), is_unit(other))
}

/// Of captions side by side, a column takes the last that starts at or before it. With `has_own`, a
/// caption's row has a text for each column.
pub(super) fn place(all: &[Caption<'_>], role: Role, column: usize, has_own: bool) -> Lookup {
    let of_role: Vec<_> = all.iter().filter(|caption| caption.role == role).collect();
    let in_row = |captions: &[&Caption<'_>]| {
        let caption = captions
            .iter()
            .rfind(|caption| caption.column <= column)
            .unwrap_or(&captions[0]);
        let own = Some(caption.row.get(column))
            .filter(|text| has_own && is_like(text, caption.text) && caption.column < column);
        (caption.row.number, own.unwrap_or(caption.text).to_owned())
    };
    let mut texts: Vec<_> = of_role
        .chunk_by(|a, b| a.row.number == b.row.number)
        .map(in_row)
        .collect();
    match texts.as_mut_slice() {
        [] => return Lookup::Nowhere,
        // A caption that is given only once holds for every row, wherever it stands.
        [only] if describes_a_study(role) => only.0 = 0,
        _ => {}
    }
    Lookup::Above(texts)
}

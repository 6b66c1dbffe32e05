//! What a pasted cell or column holds, judged by its text alone.

use crate::study::reading::{self, Comma, NumberParts, Reading};
use crate::study::{dates, short_date, units};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Content {
    Empty,
    /// Numbers and non-detects are values.
    Values,
    Dates,
    Words,
}

impl Content {
    /// A spreadsheet's serial number counts as a value, since it could be a result.
    pub(super) fn of_cell(text: &str) -> Self {
        if text.trim().is_empty() {
            Self::Empty
        } else if reading_of(text).is_some() {
            Self::Values
        } else if is_date(text) {
            Self::Dates
        } else {
            Self::Words
        }
    }

    /// A column goes by most of its filled cells, so that one slip does not change what it is.
    pub(super) fn of_column<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let all: Vec<_> = cells.map(Self::of_cell).collect();
        let count = |content| all.iter().filter(|own| **own == content).count();
        let filled = all.len() - count(Self::Empty);
        let most = [Self::Values, Self::Dates]
            .into_iter()
            .find(|content| count(*content) * 2 >= filled);
        if filled == 0 {
            Self::Empty
        } else {
            most.unwrap_or(Self::Words)
        }
    }
}

pub(super) fn is_date(text: &str) -> bool {
    matches!(dates::read_alone(text), Ok(Some(_))) || short_date::is_short(text)
}

/// Reads a value in whatever units it names. A sample may be above the range.
fn reading_of(text: &str) -> Option<Reading> {
    let text = reading::over_range(text).unwrap_or(text);
    let (unit, _) = NumberParts::of(text).unit_and_qualifier();
    let unit = if units::looks_like_unit(unit) {
        unit
    } else {
        ""
    };
    reading::read(text, unit, Comma::Thousands).ok()
}

pub(super) fn number_in(text: &str) -> Option<f64> {
    match reading_of(text)? {
        Reading::Number(value) => Some(value.as_f64()),
        Reading::NonDetect(_) | Reading::Empty => None,
    }
}

/// The cells at one place in each row. A row that is too short has an empty one there.
pub(super) fn column_at(rows: &[Vec<String>], place: usize) -> impl Iterator<Item = &str> + Clone {
    rows.iter()
        .map(move |row| row.get(place).map_or("", String::as_str))
}

pub(super) fn width_of(rows: &[Vec<String>]) -> usize {
    rows.iter().map(Vec::len).max().unwrap_or(0)
}

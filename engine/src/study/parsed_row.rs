//! What a row's result and date say by themselves, whatever study the row is in.
//!
//! A keystroke changes one row, and the next version of the study shares all the others. So each
//! row caches its parsed cells, and is parsed once however often it is evaluated.

use std::sync::OnceLock;

use super::dates;
use super::reading::{self, Comma, Reading};
use crate::Day;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ParsedRow {
    /// This is `None` if the result has a comma or units, or cannot be read.
    result: Option<Reading>,
    pub(crate) has_comma: bool,
    /// The date is read in its usual order, or in the only one that it can have.
    pub(crate) day: Option<Day>,
    /// One of its dates cannot be read in the usual order, which puts other dates in doubt.
    pub(crate) has_unusual_date: bool,
}

impl ParsedRow {
    pub(super) fn of(result: &str, date: &str, all_dates: [&str; 3]) -> Self {
        let has_comma = result.as_bytes().contains(&b',');
        Self {
            result: reading::read(result, "", Comma::Open)
                .ok()
                .filter(|_| !has_comma),
            has_comma,
            day: dates::read_alone(date).ok().flatten(),
            has_unusual_date: all_dates.into_iter().any(dates::is_in_unusual_order),
        }
    }

    /// Where a comma is the decimal mark, even a point may mean something else.
    pub(super) fn result(&self, comma: Comma) -> Option<Reading> {
        self.result
            .filter(|_| matches!(comma, Comma::Open | Comma::Thousands))
    }
}

/// The cache is filled on first use. It follows from the row's cells, so equality ignores it.
#[derive(Clone, Debug, Default)]
pub(super) struct ParsedRowCache(pub(super) OnceLock<ParsedRow>);

impl PartialEq for ParsedRowCache {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for ParsedRowCache {}

//! The kinds of cell that the month's workbook is made of.

use crate::Day;
use crate::export::xlsx::Cell;
use crate::reporting::rules::months::{Amount, Withheld};

pub(super) fn text(text: &str) -> Cell {
    Cell::text(text)
}

pub(super) fn date(day: Day) -> Cell {
    Cell::date_or_text(&day.to_string())
}

pub(super) fn headings(headings: &[impl AsRef<str>]) -> Vec<Cell> {
    headings
        .iter()
        .map(|heading| text(heading.as_ref()).bold())
        .collect()
}

/// A formula comes with its stored result, which is `None` where the cell shows a dash.
pub(super) fn formula(formula: String, result: Option<f64>) -> Cell {
    result.map_or(text("-"), Cell::number).formula(formula)
}

pub(super) fn live_formula(live: String, amount: Result<Amount, Withheld>) -> Cell {
    amount.map_or(text("Withheld"), |amount| {
        formula(live, Some(amount.value)).signed(amount.bound.sign())
    })
}

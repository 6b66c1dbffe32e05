//! The hidden column that finds what has been changed since the export, and the formulas that ask it.

use super::addresses::{Addresses, Expanded, Helper, any_cell_is};
use crate::evaluation::{Change, OUT_OF_DATE, all_of};
use crate::export::xlsx::{Cell, literal};

const NOTHING: u8 = Change::Nothing as u8;
const NUMBER: u8 = Change::Number as u8;
const COUNT: u8 = Change::Count as u8;
const OTHER: u8 = Change::Other as u8;

/// What kind of cell is in a row's column B.
#[derive(Clone, Copy)]
pub(super) enum Input {
    /// The formulas follow any number, and an empty cell.
    Result,
    /// The formulas follow a number in this empty row.
    SpareResult,
    /// The formulas follow any number above zero.
    Setting,
}

/// Works out one row's `Change`, from the conditions that its cells are as they were exported.
#[derive(Default)]
pub(super) struct RowWatch {
    input: Option<(Input, String)>,
    fixed: Vec<String>,
}

impl RowWatch {
    pub(super) fn follow(&mut self, input: Input, is_same: String) {
        self.input = Some((input, is_same));
    }

    /// Watches a cell that no formula can follow.
    pub(super) fn fix(&mut self, is_same: String) {
        self.fixed.push(is_same);
    }

    /// Returns `None` if nothing in the row is watched.
    pub(super) fn formula(&self, row: usize) -> Option<String> {
        let followed = self.input.as_ref().map(|(input, is_same)| {
            let changed = match input {
                Input::Result => {
                    format!("IF(ISNUMBER(B{row}),{NUMBER},IF(ISBLANK(B{row}),{COUNT},{OTHER}))")
                }
                Input::SpareResult => format!("IF(ISNUMBER(B{row}),{COUNT},{OTHER})"),
                Input::Setting => format!("IF(N(B{row})>0,{NUMBER},{OTHER})"),
            };
            format!("IF({is_same},{NOTHING},{changed})")
        });
        if self.fixed.is_empty() {
            return followed;
        }
        let followed = followed.unwrap_or(NOTHING.to_string());
        Some(format!("IF({},{followed},{OTHER})", all_of(&self.fixed)))
    }
}

pub(super) struct Changes {
    column: String,
}

impl Changes {
    pub(super) fn of(addresses: &Addresses<'_>) -> Self {
        Self {
            column: addresses.letters(Helper::Changes),
        }
    }

    /// Gives the formula of the column's first cell, which is the greatest change of any row. A row that
    /// is inserted or deleted changes the range's length.
    pub(super) fn greatest(&self, rows: usize) -> String {
        let range = format!("{0}2:{0}{rows}", self.column);
        let length = rows - 1;
        format!("IFERROR(IF(ROWS({range})={length},MAX({range}),{OTHER}),{OTHER})")
    }

    /// Gives the condition that the sheet has had no greater change than this.
    pub(super) fn at_most(&self, change: Change) -> String {
        self.in_row_at_most("$1", change)
    }

    pub(super) fn in_row_at_most(&self, row: impl std::fmt::Display, change: Change) -> String {
        match change {
            Change::Nothing => format!("${}{row}={NOTHING}", self.column),
            _ => format!("${}{row}<={}", self.column, change as u8),
        }
    }

    /// Gives the condition that one of these rows is still as it was exported.
    pub(super) fn any_unchanged(&self, rows: &[usize]) -> String {
        any_cell_is(&self.column, rows, &NOTHING.to_string())
    }

    /// Makes a cell that is true only of the sheet as it was exported give way to `afterward`.
    pub(super) fn until_changed(&self, cell: Cell, afterward: &str) -> Cell {
        if cell.is_empty() {
            return cell;
        }
        let (unchanged, before) = (self.at_most(Change::Nothing), cell.literal());
        cell.formula(format!("IF({unchanged},{before},{afterward})"))
    }

    /// Gives a figure or a check its formula, for as long as that holds. One that `waits` rests
    /// on figures that the study does not give yet, and starts only at the first change.
    pub(super) fn live(&self, cell: Cell, expanded: Option<Expanded>, waits: bool) -> Cell {
        let out_of_date = literal(OUT_OF_DATE);
        let Some(Expanded { formula, holds }) = expanded else {
            return self.until_changed(cell, &out_of_date);
        };
        let mut conditions = Vec::new();
        if holds.up_to < Change::Other {
            conditions.push(self.at_most(holds.up_to));
        }
        if !holds.conditions.is_empty() {
            conditions.push(format!("IFERROR({},FALSE)", all_of(&holds.conditions)));
        }
        let formula = if conditions.is_empty() {
            formula
        } else {
            format!("IF({},{formula},{out_of_date})", all_of(&conditions))
        };
        if waits {
            self.until_changed(cell, &formula)
        } else {
            cell.formula(formula)
        }
    }
}

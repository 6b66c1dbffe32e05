//! A layout: all that must be known to turn a file's cells into results. It is plain data, which
//! `guess/` proposes, the user corrects, and `apply/` follows with no guess of its own.

mod role;
mod rule;
mod sorting;
mod source;

use std::ops::Range;

pub(crate) use role::{COLLECTED, DATE, FLOW, ID, LEVEL, POINT, RESULT, Role, UNITS};
pub(crate) use rule::{Rule, Skip, Then, When};
pub(crate) use sorting::{Sorting, Telling, Texts, is_zero, label, name};
pub(crate) use source::{Place, Source};

use super::read::{Book, Table, letters};
use crate::study::dates::Order;
use crate::study::reading::Comma;
use crate::words::quoted;

/// A file's tables, in their order.
pub(crate) type Layout = Vec<Block>;

/// One table: some rows of a sheet, under one row of headings. A place counts a table's filled rows.
pub(crate) struct Block {
    pub(crate) sheet: usize,
    /// Its places in the sheet.
    pub(crate) span: Range<usize>,
    /// Its labels run down the side. All that follows is then said of the sheet turned over.
    pub(crate) is_turned: bool,
    pub(crate) is_read: bool,
    /// Its headings, by which the next such table is known.
    pub(crate) signature: String,
    pub(crate) heading_rows: Range<usize>,
    pub(crate) headings: Vec<String>,
    pub(crate) roles: Vec<Role>,
    /// The places of the rows that may hold results.
    pub(crate) data: Vec<usize>,
    pub(crate) not_data: Vec<(usize, Skip)>,
    pub(crate) sources: Vec<Source>,
    pub(crate) direction: Direction,
    pub(crate) sorting: Sorting,
    pub(crate) conventions: Conventions,
    pub(crate) rules: Vec<Rule>,
    /// Rows of one sample, day and batch are one result: their mean.
    pub(crate) joins_repeats: bool,
}

/// The order in which results are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    /// Down one column, and then the next.
    Down,
    Across,
    /// Across, and each row is a study of its own.
    StudyARow,
}

/// What a cell alone leaves open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conventions {
    pub(crate) comma: Comma,
    /// In a workbook, a number without a comma is a stored number, whose point is always decimal.
    pub(crate) from_workbook: bool,
    pub(crate) order: Order,
    /// A number flagged U is a limit, and not a reading.
    pub(crate) flagged_is_limit: bool,
}

impl Conventions {
    pub(crate) fn comma_in(self, text: &str) -> Comma {
        if self.from_workbook && !text.contains(',') {
            Comma::Open
        } else {
            self.comma
        }
    }
}

impl Block {
    pub(crate) fn table<'a>(&self, book: &'a Book) -> &'a Table {
        let sheet = &book.sheets[self.sheet];
        self.is_turned
            .then(|| sheet.turned())
            .flatten()
            .unwrap_or(&sheet.table)
    }

    /// The sheet's own row number and column, for a row's number and a column of the table.
    pub(crate) fn address(&self, book: &Book, row: usize, column: usize) -> (usize, usize) {
        if self.is_turned {
            (book.sheets[self.sheet].table.row(column).number, row - 1)
        } else {
            (row, column)
        }
    }

    /// `“Status”` or `column D`
    pub(crate) fn column_name(&self, column: usize) -> String {
        match self
            .headings
            .get(column)
            .filter(|heading| !heading.is_empty())
        {
            Some(heading) => quoted(heading),
            None => format!("column {}", letters(column)),
        }
    }

    /// `Blanks` or `Rows 9–16`. Empty if it is the whole of a text file.
    pub(crate) fn name(&self, book: &Book) -> String {
        let sheet = &book.sheets[self.sheet];
        if self.span.len() == sheet.table.len() {
            return sheet.name.clone();
        }
        let [first, last] =
            [self.span.start, self.span.end - 1].map(|place| sheet.table.row(place).number);
        match sheet.name.as_str() {
            "" => format!("Rows {first}–{last}"),
            name => format!("{name}, rows {first}–{last}"),
        }
    }
}

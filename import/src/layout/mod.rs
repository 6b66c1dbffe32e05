//! A layout: all that must be known to turn a file's cells into results. It is plain data, which
//! `guess/` proposes, the user corrects, and `apply/` follows with no guess of its own.

mod classification;
mod role;
mod rule;
mod source;

use std::ops::Range;
use std::rc::Rc;

pub(crate) use classification::{Classification, LabelParts, LabelTexts, is_zero, label, name};
pub(crate) use role::{
    COLLECTED, DATE, FLOW, ID, LEVEL, LOQ, MDL, OWN_LIMITS, POINT, RESULT, Role, UNITS,
};
pub(crate) use rule::{Rule, Skip, SkippedRow, Then, When};
pub(crate) use source::{Lookup, Source, WrittenResult};

use super::read::{SourceFile, Table, letters};
use mdl_engine::study::dates::DateOrder;
use mdl_engine::study::reading::Comma;
use mdl_engine::words::quoted;

/// A file's tables, in their order.
pub(crate) type Layout = Vec<Block>;

/// One table: some rows of a sheet, under one row of headings. Throughout the import, a row's
/// "place" is its index among the filled rows, and its "number" is the one that the user sees.
pub(crate) struct Block {
    pub(crate) sheet: usize,
    /// This is `None` if no other table stands beside this one.
    pub(crate) slice: Option<SheetSlice>,
    /// The table takes up these places in the sheet, or in its slice.
    pub(crate) span: Range<usize>,
    /// The labels run down the side. The fields below then describe the transposed sheet.
    pub(crate) is_transposed: bool,
    pub(crate) is_read: bool,
    /// The signature is made from the headings, and recognizes the same table in a later file.
    pub(crate) signature: String,
    pub(crate) heading_rows: Range<usize>,
    pub(crate) headings: Vec<String>,
    pub(crate) roles: Vec<Role>,
    /// The places of the rows that may hold results.
    pub(crate) data: Vec<usize>,
    pub(crate) not_data: Vec<SkippedRow>,
    pub(crate) sources: Vec<Source>,
    pub(crate) direction: Direction,
    pub(crate) classification: Classification,
    pub(crate) conventions: Conventions,
    pub(crate) rules: Vec<Rule>,
    /// Rows of one sample, day and batch are one result: their mean.
    pub(crate) joins_repeats: bool,
}

/// Some of a sheet's columns, which are read as if the others were not there.
#[derive(Clone)]
pub(crate) struct SheetSlice {
    pub(crate) columns: Range<usize>,
    /// Another slice of the sheet has results too.
    pub(crate) has_neighbour: bool,
    /// The cells include the captions that stand over the whole sheet.
    pub(crate) cells: Rc<Table>,
}

/// The order in which results are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    /// Results are read down one column, and then down the next.
    Down,
    Across,
    /// Results are read across, and each row is a study of its own.
    StudyPerRow,
}

/// How a table writes numbers, dates and flags, which one cell alone cannot show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conventions {
    pub(crate) comma: Comma,
    /// In a workbook, a number without a comma is a stored number, whose point is always decimal.
    pub(crate) from_workbook: bool,
    pub(crate) order: DateOrder,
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

/// Whether these are the headings of our own results CSV. It has each reading before its dilution,
/// and the test's limits beside any of the sample's own.
pub(crate) fn is_our_results_csv(headings: &[String]) -> bool {
    ["Report as", "Outcome"]
        .iter()
        .all(|ours| headings.iter().any(|heading| heading == ours))
}

/// Where a cell is in its sheet. The row counts from 1, and the column from 0.
pub(crate) struct Address {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

impl Block {
    /// Gives the cells before any transposing, which are those that `span` counts in.
    pub(crate) fn upright<'a>(&'a self, file: &'a SourceFile) -> &'a Table {
        let slice = self.slice.as_ref();
        slice.map_or(&file.sheets[self.sheet].table, |slice| &slice.cells)
    }

    pub(crate) fn table<'a>(&'a self, file: &'a SourceFile) -> &'a Table {
        let transposed = self
            .is_transposed
            .then(|| file.sheets[self.sheet].transposed());
        transposed.flatten().unwrap_or_else(|| self.upright(file))
    }

    /// Gives the columns of the sheet that belong to this table.
    pub(crate) fn columns(&self) -> Range<usize> {
        let slice = self.slice.as_ref();
        slice.map_or(0..usize::MAX, |slice| slice.columns.clone())
    }

    /// Names the table's columns, as in `columns D–F`, if other tables stand beside it.
    pub(crate) fn side(&self) -> Option<String> {
        let slice = self.slice.as_ref().filter(|slice| slice.has_neighbour)?;
        let first = slice.columns.start;
        let last = self.headings.len().saturating_sub(1).max(first);
        Some(format!("columns {}–{}", letters(first), letters(last)))
    }

    /// Finds a cell of the table in the sheet, undoing any transposing.
    pub(crate) fn address(&self, file: &SourceFile, row: usize, column: usize) -> Address {
        if self.is_transposed {
            Address {
                row: file.sheets[self.sheet].table.row(column).number,
                column: row - 1,
            }
        } else {
            Address { row, column }
        }
    }

    /// Names a column for the user, as in `“Status”` or `column D`.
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

    /// Names the table for the user, as in `Blanks`, `Rows 9–16` or `Columns D–F`. The whole of a
    /// text file has no name.
    pub(crate) fn name(&self, file: &SourceFile) -> String {
        let (sheet, table) = (&file.sheets[self.sheet].name, self.upright(file));
        let rows = (self.span.len() < table.len()).then(|| {
            let [first, last] =
                [self.span.start, self.span.end - 1].map(|place| table.row(place).number);
            format!("rows {first}–{last}")
        });
        let parts: Vec<_> = rows.into_iter().chain(self.side()).collect();
        let mut part = parts.join(" of ");
        match (sheet.is_empty(), part.get_mut(..1)) {
            (_, None) => sheet.clone(),
            (false, _) => format!("{sheet}, {part}"),
            (true, Some(first)) => {
                first.make_ascii_uppercase();
                part
            }
        }
    }
}

//! What the three kinds of workbook share: hidden rows and columns, merged cells, and the limits,
//! which hold for all the sheets together.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::{Range, RangeInclusive};

use super::cell_style::CellText;
use super::limits::{self, Tally};
use super::refusal::Refusal;
use super::sheet::Sheet;
use super::table::{CellMarks, Row, Table};

/// Builds a workbook's sheets, one after another. Rows count from 1, and columns from 0.
#[derive(Default)]
pub(super) struct SheetBuilder {
    /// This is the row that cells are being added to.
    pub(super) row: usize,
    pub(super) is_row_hidden: bool,
    table: Table,
    hidden_columns: Vec<bool>,
    /// The last row of each merged cell, by its first row and its column.
    merges: HashMap<(usize, usize), usize>,
    tally: Tally,
}

impl SheetBuilder {
    pub(super) fn hide_columns(&mut self, columns: Range<usize>) {
        self.hidden_columns.resize(limits::COLUMNS, false);
        for column in columns.start..columns.end.min(limits::COLUMNS) {
            self.hidden_columns[column] = true;
        }
    }

    pub(super) fn merge(&mut self, rows: RangeInclusive<usize>, column: usize) {
        if rows.start() < rows.end() {
            self.merges.insert((*rows.start(), column), *rows.end());
        }
    }

    pub(super) fn push(&mut self, column: usize, text: &CellText) -> Result<(), Refusal> {
        let mut marks = text.marks;
        marks.set(CellMarks::HIDDEN_ROW, self.is_row_hidden);
        marks.set(
            CellMarks::HIDDEN_COLUMN,
            self.hidden_columns.get(column) == Some(&true),
        );
        self.tally.add(&text.shown)?;
        self.table.push(self.row, column, &text.shown, marks)
    }

    /// Gives the sheet, and starts the next.
    pub(super) fn finish(&mut self, name: String, is_hidden: bool) -> Result<Sheet, Refusal> {
        let mut table = std::mem::take(&mut self.table);
        if !self.merges.is_empty() {
            table = self.merged(&table)?;
        }
        *self = Self {
            tally: self.tally,
            ..Self::default()
        };
        Ok(Sheet::new(name, is_hidden, table))
    }

    /// Gives a merged cell's text to every filled row that it spans.
    fn merged(&mut self, table: &Table) -> Result<Table, Refusal> {
        let mut merged = Table::default();
        // These are the first rows of the merged cells that reach the present row, by column.
        let mut tops: BTreeMap<usize, Row<'_>> = BTreeMap::new();
        for row in table.rows_from(0) {
            tops.retain(|column, top| self.merges[&(top.number, *column)] >= row.number);
            let hidden = row.all_marks() & CellMarks::HIDDEN_ROW;
            let columns: BTreeSet<_> = row.columns().chain(tops.keys().copied()).collect();
            for column in columns {
                if let Some(top) = tops.get(&column) {
                    let marks = (top.marks(column) - CellMarks::HIDDEN_ROW) | CellMarks::MERGED;
                    self.tally.add(top.get(column))?;
                    merged.push(row.number, column, top.get(column), marks | hidden)?;
                } else {
                    merged.push(row.number, column, row.get(column), row.marks(column))?;
                    if self.merges.contains_key(&(row.number, column)) {
                        tops.insert(column, row);
                    }
                }
            }
        }
        Ok(merged)
    }
}

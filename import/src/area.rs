//! A rectangle of a sheet's cells.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::read::letters;

/// Rows are numbered from 1, as in a spreadsheet. Sheets and columns count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Area {
    pub sheet: usize,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Area {
    /// Whole columns have these rows, and whole rows these columns.
    pub const ALL_ROWS: Range<usize> = 1..1_000_000;
    pub const ALL_COLUMNS: Range<usize> = 0..1_000_000;

    #[allow(clippy::range_plus_one)]
    pub fn cell(sheet: usize, row: usize, column: usize) -> Self {
        Self {
            sheet,
            rows: row..row + 1,
            columns: column..column + 1,
        }
    }

    /// Gives one column of these rows.
    pub(crate) fn column(&self, column: usize) -> Self {
        let mut area = Self::cell(self.sheet, 0, column);
        area.rows.clone_from(&self.rows);
        area
    }

    pub fn has(&self, row: usize, column: usize) -> bool {
        self.rows.contains(&row) && self.columns.contains(&column)
    }

    pub(crate) fn overlap(&self, other: &Self) -> Option<Self> {
        let common = |a: &Range<usize>, b: &Range<usize>| a.start.max(b.start)..a.end.min(b.end);
        Some(Self {
            sheet: self.sheet,
            rows: common(&self.rows, &other.rows),
            columns: common(&self.columns, &other.columns),
        })
        .filter(|it| self.sheet == other.sheet && !it.rows.is_empty() && !it.columns.is_empty())
    }

    /// Names it as Excel does: `B2`, `B2:D9`, `B:D` or `2:9`.
    pub fn name(&self) -> String {
        let [top, bottom] = [self.rows.start, self.rows.end.saturating_sub(1)];
        let [left, right] = [self.columns.start, self.columns.end.saturating_sub(1)].map(letters);
        if self.columns == Self::ALL_COLUMNS {
            format!("{top}:{bottom}")
        } else if self.rows == Self::ALL_ROWS {
            format!("{left}:{right}")
        } else if (top, &left) == (bottom, &right) {
            format!("{left}{top}")
        } else {
            format!("{left}{top}:{right}{bottom}")
        }
    }
}

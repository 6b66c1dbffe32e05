//! Where a sheet's cells stand, in pixels from the corner of its first cell.

use std::ops::Range;

use mdl_import::area::Area;
use mdl_import::preview::GridView;

use super::selection::Place;

/// This must match import-cells.css.
pub(super) const ROW_HEIGHT: i32 = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Rectangle {
    pub(super) left: i32,
    pub(super) top: i32,
    pub(super) width: i32,
    pub(super) height: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Geometry {
    /// Each column starts at one of these, and the last column ends at the last.
    edges: Vec<i32>,
    pub(super) last: Place,
}

/// A column with cells has room to say what it is taken for.
fn column_width(characters: usize) -> i32 {
    match characters {
        0 => 48,
        _ => (characters.min(26) as i32 * 8 + 24).max(96),
    }
}

impl Geometry {
    pub(super) fn of(view: &GridView) -> Self {
        let mut edges = vec![0];
        for column in &view.columns {
            edges.push(edges[edges.len() - 1] + column_width(column.width));
        }
        let last = Place {
            row: view.last_row.max(1),
            column: view.columns.len().saturating_sub(1),
        };
        Self { edges, last }
    }

    fn left_of(&self, column: usize) -> i32 {
        self.edges[column.min(self.edges.len() - 1)]
    }

    fn top_of(&self, row: usize) -> i32 {
        (row.clamp(1, self.last.row + 1) - 1) as i32 * ROW_HEIGHT
    }

    /// Whole rows and columns end where the sheet does.
    pub(super) fn rectangle(&self, rows: &Range<usize>, columns: &Range<usize>) -> Rectangle {
        let (left, top) = (self.left_of(columns.start), self.top_of(rows.start));
        Rectangle {
            left,
            top,
            width: self.left_of(columns.end) - left,
            height: self.top_of(rows.end) - top,
        }
    }

    pub(super) fn cell(&self, place: Place) -> Rectangle {
        let Area { rows, columns, .. } = Area::cell(0, place.row, place.column);
        self.rectangle(&rows, &columns)
    }

    pub(super) fn sheet(&self) -> Rectangle {
        self.rectangle(&Area::ALL_ROWS, &Area::ALL_COLUMNS)
    }

    /// Gives the nearest cell.
    pub(super) fn place_at(&self, x: i32, y: i32) -> Place {
        let edges_passed = self.edges.partition_point(|edge| *edge <= x);
        Place {
            row: ((y.max(0) / ROW_HEIGHT) as usize + 1).min(self.last.row),
            column: edges_passed.saturating_sub(1).min(self.last.column),
        }
    }
}

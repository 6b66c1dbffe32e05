//! Typing a result or a flow in the month's grid, a key at a time.

use std::sync::Arc;

use super::month_rows::{NewSamples, is_emptied};
use super::{LAB_RECORD, Lab};
use crate::journal::Location;
use crate::reporting::flows::PointAndDay;
use crate::reporting::grid::{CellPlace, GridColumn, MonthGrid, TypedFlow};
use crate::study::{Column, Measurement};

impl Lab {
    pub fn typed_flow(&self) -> Option<TypedFlow> {
        let draft = self.draft().filter(|draft| draft.study == LAB_RECORD)?;
        let (key, text) = draft.changes.fields.first_key_value()?;
        Some(TypedFlow {
            at: PointAndDay::from_key(key)?,
            text: text.clone(),
        })
    }

    /// Types in one cell. A day with several samples is left as it is.
    pub fn type_in_month(&mut self, grid: &MonthGrid, place: CellPlace, text: &str) {
        match grid.columns.get(place.column) {
            Some(GridColumn {
                test: Some(id),
                column,
            }) => {
                self.type_in_sample(grid, place.day, id, *column, text);
            }
            Some(_) if !grid.is_example => {
                self.type_field(LAB_RECORD, &grid.flow_at(place.day).key(), text);
            }
            _ => {}
        }
    }

    fn type_in_sample(
        &mut self,
        grid: &MonthGrid,
        day: usize,
        id: &str,
        column: Column,
        text: &str,
    ) {
        let is_empty = text.trim().is_empty();
        let Some(study) = self.as_entered(id).cloned() else {
            return;
        };
        let draft = self.draft().filter(|draft| draft.study == id);
        let begun = draft.and_then(|draft| draft.changes.add.last());
        if let Some(row) = begun
            .filter(|row| grid.day_of(&study, row) == Some(day))
            .map(|row| row.id)
            && self.is_typing(id, &Location::Cell(row, column))
        {
            return if is_empty {
                self.discard_draft();
            } else {
                self.type_in_row(id, row, column, text);
            };
        }
        let rows = grid.rows_in(&study, day);
        let is_begun = |row: &&Measurement| self.is_typing(id, &Location::Cell(row.id, column));
        if self.draft().is_some() && !rows.iter().any(is_begun) {
            // Finishing may add the very row that this cell is in.
            if self.finish_draft() {
                self.type_in_sample(grid, day, id, column, text);
            }
            return;
        }
        match rows[..] {
            [] if is_empty => {}
            [] => {
                let mut add = vec![Arc::new(NewSamples::of(grid, &study).on(grid, day))];
                self.assign_row_ids(id, &mut add);
                self.type_in(id, Location::Cell(add[0].id, column), text, add);
            }
            [row] => {
                self.type_in_row(id, row.id, column, text);
                if let Some(draft) = &mut self.draft {
                    draft.changes.rows.clear();
                    if is_empty && is_emptied(row, column) {
                        draft.changes.cells.clear();
                        draft.changes.write(Location::Row(row.id), "");
                    }
                }
                self.show_draft();
            }
            _ => {}
        }
    }
}

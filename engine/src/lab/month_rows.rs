//! How a cell of the month's grid is written into its test's rows.

use std::sync::Arc;

use crate::reporting::grid::MonthGrid;
use crate::study::field::UNITS;
use crate::study::{Column, Kind, Measurement, Study};

/// A row is deleted with its last result, unless it holds the day's flow.
pub(super) fn is_emptied(row: &Measurement, column: Column) -> bool {
    let mut others = [Column::Result, Column::Mdl, Column::Loq].into_iter();
    !row.has(Column::Flow)
        && (column == Column::Result || others.all(|other| other == column || !row.has(other)))
}

/// Deletes a row's result, and the row too if nothing else needs it.
pub(super) fn clear_cell(study: &mut Study, id: u32, column: Column) {
    study
        .measurements
        .retain(|row| row.id != id || !is_emptied(row, column));
    set_cell(study, id, column, "");
}

pub(super) fn set_cell(study: &mut Study, id: u32, column: Column, text: &str) {
    let mut rows = study.measurements.iter_mut();
    if let Some(row) = rows.find(|row| row.id == id && row.get(column) != text) {
        Arc::make_mut(row).set(column, text);
    }
}

/// Makes the row for a day's new sample. A past month is entered in the units that it had then.
pub(super) struct NewSamples(Measurement);

impl NewSamples {
    pub(super) fn of(grid: &MonthGrid, study: &Arc<Study>) -> Self {
        let then = grid.near_month(study);
        let units = Some(then.get(&UNITS)).filter(|units| *units != study.get(&UNITS));
        let row = Measurement::new(Kind::Sample).with(Column::Point, &grid.point);
        Self(row.with(Column::Units, units.unwrap_or_default()))
    }

    pub(super) fn on(&self, grid: &MonthGrid, day: usize) -> Measurement {
        self.0
            .clone()
            .with(Column::Collected, &grid.day(day).to_string())
    }
}

//! A test cut down to what one month rests on, so that a keystroke costs the same after ten years.

use std::sync::Arc;

use super::layout::MonthGrid;
use crate::reporting::assess::collected;
use crate::reporting::past_month::tests_in;
use crate::study::{Column, Kind, Measurement, Study};
use crate::text::same_name;

/// These months show what a point's usual flow is.
const MONTHS_BEFORE: i32 = 2;

impl MonthGrid {
    /// Gives the test as it stood in the month, without the samples that cannot bear on it.
    pub fn near_month(&self, study: &Arc<Study>) -> Arc<Study> {
        // How a comma or a date is read depends on all the other rows.
        let depends_on_all = study.measurements.iter().any(|row| {
            let parsed = row.parsed_row();
            parsed.has_comma || parsed.has_unusual_date
        });
        // A week may reach into the next month.
        let near = self.start.plus_months(-MONTHS_BEFORE)..self.start.plus_months(2);
        // Which permit applies depends on the points that the test has ever had.
        let mut points = Vec::<String>::new();
        let mut is_first_at_point = |row: &Measurement| {
            let point = row.get(Column::Point);
            let is_first = !row.get(Column::Result).is_empty()
                && !points
                    .iter()
                    .any(|known| known == point || same_name(known, point));
            points.extend(is_first.then(|| point.into()));
            is_first
        };
        let mut kept = Study::clone(study);
        kept.measurements.retain(|row| {
            depends_on_all
                || row.kind != Kind::Sample
                || is_first_at_point(row)
                || collected(study, row).is_none_or(|day| near.contains(&day))
        });
        tests_in(&[Arc::new(kept)], self.start).remove(0)
    }
}

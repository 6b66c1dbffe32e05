//! Which day and which test each of the grid's cells is of.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::Day;
use crate::catalogue::LimitSource;
use crate::reporting::assess::collected;
use crate::reporting::flows::PointAndDay;
use crate::study::{Column, Kind, Measurement, Study};
use crate::text::same_name;

/// Names a point on a tab or in a title.
pub fn point_name(point: &str) -> &str {
    match point {
        "" => "No point named",
        named => named,
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct GridColumn {
    /// This is the test's id. The flows belong to no test.
    pub test: Option<String>,
    /// This is `Flow`, `Result`, or the `Mdl` or `Loq` of another lab's result.
    pub column: Column,
}

/// Both count from zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellPlace {
    pub day: usize,
    pub column: usize,
}

/// A rectangle of cells, from the corner where it was begun to the opposite one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellRange {
    pub anchor: CellPlace,
    pub end: CellPlace,
}

impl CellRange {
    pub fn of_one(place: CellPlace) -> Self {
        Self {
            anchor: place,
            end: place,
        }
    }

    pub fn days(self) -> RangeInclusive<usize> {
        self.anchor.day.min(self.end.day)..=self.anchor.day.max(self.end.day)
    }

    pub fn columns(self) -> RangeInclusive<usize> {
        self.anchor.column.min(self.end.column)..=self.anchor.column.max(self.end.column)
    }

    pub fn contains(self, place: CellPlace) -> bool {
        self.days().contains(&place.day) && self.columns().contains(&place.column)
    }

    /// Yields the cells as they are read, a day at a time.
    pub fn places(self) -> impl Iterator<Item = CellPlace> {
        self.days()
            .flat_map(move |day| self.columns().map(move |column| CellPlace { day, column }))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct MonthGrid {
    pub start: Day,
    /// The point is empty for samples that name none.
    pub point: String,
    /// The flows come first.
    pub columns: Vec<GridColumn>,
    /// An example keeps its own flows, and must not write the lab's.
    pub(crate) is_example: bool,
}

impl MonthGrid {
    /// Another lab's tests come last, so that their extra columns do not break up a pasted block.
    pub fn new(studies: &[Arc<Study>], start: Day, point: &str) -> Self {
        let end = start.plus_months(1).plus_days(-1);
        let is_sent_out = |study: &&Arc<Study>| {
            let mut sources = [start, end]
                .into_iter()
                .map(|day| study.test().source_on(day));
            sources.any(|source| source == LimitSource::OtherLab)
        };
        let tests = studies.iter().filter(|study| study.test().takes_samples());
        let (sent_out, own): (Vec<_>, Vec<_>) = tests.partition(is_sent_out);
        let mut columns = vec![GridColumn {
            test: None,
            column: Column::Flow,
        }];
        let with_limits = [Column::Result, Column::Mdl, Column::Loq];
        for (tests, each) in [(own, &with_limits[..1]), (sent_out, &with_limits[..])] {
            for test in tests {
                columns.extend(each.iter().map(|&column| GridColumn {
                    test: Some(test.id.clone()),
                    column,
                }));
            }
        }
        Self {
            start,
            point: point.into(),
            columns,
            is_example: studies.iter().any(|study| study.is_example()),
        }
    }

    /// Yields each test's id once, from left to right.
    pub fn tests(&self) -> impl Iterator<Item = &str> {
        let results = self
            .columns
            .iter()
            .filter(|own| own.column == Column::Result);
        results.filter_map(|own| own.test.as_deref())
    }

    pub fn day_count(&self) -> usize {
        (self.start.plus_months(1).serial() - self.start.serial()) as usize
    }

    pub fn day(&self, place: usize) -> Day {
        self.start.plus_days(place as i32)
    }

    /// Returns `None` for a day of another month.
    pub fn place_of_day(&self, day: Day) -> Option<usize> {
        let place = usize::try_from(day.serial() - self.start.serial()).ok()?;
        (place < self.day_count()).then_some(place)
    }

    pub fn place_of_column(&self, test: Option<&str>, column: Column) -> Option<usize> {
        let mut columns = self.columns.iter();
        columns.position(|own| own.test.as_deref() == test && own.column == column)
    }

    pub(crate) fn flow_at(&self, day: usize) -> PointAndDay {
        PointAndDay {
            day: self.day(day),
            point: self.point.to_lowercase(),
        }
    }

    /// Finds the row of the grid that a sample belongs in, if it is of this point and month.
    pub(crate) fn day_of(&self, study: &Study, row: &Measurement) -> Option<usize> {
        if row.kind != Kind::Sample || !same_name(row.get(Column::Point), &self.point) {
            return None;
        }
        self.place_of_day(collected(study, row)?)
    }

    /// Lists the rows that a test's cell stands for. They are the day's results that count or, if
    /// there are none, one row that is waiting for its result.
    pub(crate) fn rows_in<'a>(&self, study: &'a Study, day: usize) -> Vec<&'a Measurement> {
        let rows = study.measurements.iter().map(Arc::as_ref);
        rows_of_cell(rows.filter(|row| self.day_of(study, row) == Some(day)))
    }
}

/// Picks as [`MonthGrid::rows_in`] does, from all the samples of one point and day.
pub(super) fn rows_of_cell<'a>(
    rows: impl Iterator<Item = &'a Measurement>,
) -> Vec<&'a Measurement> {
    let (with_results, mut waiting): (Vec<_>, Vec<_>) = rows
        .filter(|row| !row.is_excluded())
        .partition(|row| !row.get(Column::Result).is_empty());
    waiting.truncate(1);
    if with_results.is_empty() {
        waiting
    } else {
        with_results
    }
}

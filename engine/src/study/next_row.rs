//! The row for a new result, which is dated and otherwise filled in like the last.

use super::{Column, Kind, Measurement, Study, field};
use crate::Day;

impl Study {
    fn latest_text(&self, column: Column, wanted: &dyn Fn(&Measurement) -> bool) -> &str {
        let rows = self.measurements.iter().rev().filter(|row| wanted(row));
        rows.map(|row| row.get(column))
            .find(|text| !text.is_empty())
            .unwrap_or_default()
    }

    /// Makes a row for `day`, with everything but the result. `level` is the spike level that the
    /// study's evaluation found, if any.
    pub(crate) fn new_row_for(
        &self,
        kind: Kind,
        day: Day,
        columns: &[Column],
        level: &str,
    ) -> Measurement {
        let date = day.to_string();
        let instrument = match self.get(&field::INSTRUMENT) {
            "" => self.latest_text(Column::Instrument, &|_| true),
            named => named,
        };
        let level = match (self.get(&field::SPIKE), level) {
            ("", "") => self.latest_text(Column::Level, &|row| {
                row.kind == kind && row.get(Column::Units).is_empty()
            }),
            ("", level) | (level, _) => level,
        };
        // A spike and a blank run on one day usually share a batch.
        let batch = self.latest_text(Column::Batch, &|row| {
            row.kind != kind && row.get(Column::Date) == date
        });
        let mut row = Measurement::new(kind).with(
            if kind == Kind::Sample {
                Column::Collected
            } else {
                Column::Date
            },
            &date,
        );
        for (column, text) in [
            (Column::Level, level),
            (Column::Instrument, instrument),
            (Column::Batch, batch),
            (
                Column::Point,
                self.latest_text(Column::Point, &|row| row.kind == kind),
            ),
        ] {
            if columns.contains(&column) {
                row.set(column, text);
            }
        }
        if kind == Kind::Spike {
            row.set(Column::Lot, self.lot_on(day));
        }
        row
    }

    /// Starts a row for today's result on the worksheet, and gives its position.
    pub fn start_todays_row(
        &mut self,
        kind: Kind,
        today: Day,
        columns: &[Column],
        level: &str,
    ) -> usize {
        let filled = self.filled_rows(kind);
        let last_unused = self
            .of_kind(kind)
            .nth(filled.saturating_sub(1))
            .is_some_and(|(_, row)| !row.is_empty() && row.get(Column::Result).is_empty());
        let (position, cells) = (
            filled - usize::from(last_unused),
            self.new_row_for(kind, today, columns, level),
        );
        let row = self.row_mut(kind, position);
        for column in columns.iter().chain([&Column::Lot]) {
            if row.typed(*column).is_empty() {
                row.set(*column, cells.typed(*column));
            }
        }
        position
    }
}

#[cfg(test)]
mod tests {
    use crate::test_support::*;

    #[test]
    fn todays_row_is_like_the_last() {
        let mut study = case("plant-two-years.csv");
        let columns = [Column::Level, Column::Date, Column::Instrument];
        let position = study.start_todays_row(Kind::Spike, today(), &columns, "");
        assert_eq!(
            columns.map(|column| study.row_mut(Kind::Spike, position).get(column).to_owned()),
            ["0.10", "2026-09-29", "Spec 1"]
        );
        assert_eq!(
            study.start_todays_row(Kind::Spike, today(), &columns, ""),
            position
        );
    }
}

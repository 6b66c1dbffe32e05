//! Filling many cells at once, by a paste or from the cell above, and clearing them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Column, Kind, Study, dates, short_date};
use crate::Day;

impl Study {
    /// Fills a block from row `position` down. An empty cell clears the one that it lands on.
    pub fn fill(
        &mut self,
        kind: Kind,
        position: usize,
        columns: &[Column],
        block: &[Vec<String>],
        today: Day,
    ) {
        let is_filled = |row: &Vec<String>| row.iter().any(|cell| !cell.is_empty());
        let needed = block
            .iter()
            .rposition(is_filled)
            .map_or(0, |last| position + last + 1);
        let rows = self.reserve_rows(kind, needed.max(self.of_kind(kind).count()));
        for (offset, column) in columns.iter().enumerate() {
            let cells = block
                .iter()
                .map(|row| row.get(offset).map_or("", String::as_str));
            // The rest of the column may settle a date that could be read two ways by itself.
            let order = column
                .holds_dates()
                .then(|| short_date::order_of_column(cells.clone()))
                .flatten();
            for (index, text) in rows.iter().skip(position).zip(cells) {
                let day = order.and_then(|order| {
                    let with_year = dates::read(text, order).ok().flatten();
                    with_year.or_else(|| short_date::complete(text, Some(order), today))
                });
                match day {
                    Some(day) => self.overwrite(*index, *column, &day.to_string()),
                    None => self.overwrite(*index, *column, text),
                }
            }
        }
    }

    /// Copies a column's cell in the first of these rows to the others. An empty cell is not
    /// copied, so that a stray key erases nothing.
    pub fn fill_down(&mut self, kind: Kind, column: Column, positions: RangeInclusive<usize>) {
        let source = self.of_kind(kind).nth(*positions.start());
        let text = source.map_or("", |(_, row)| row.get(column)).to_owned();
        if !text.is_empty() {
            let rows = self.reserve_rows(kind, positions.end() + 1);
            for index in rows.into_iter().skip(positions.start() + 1) {
                self.overwrite(index, column, &text);
            }
        }
    }

    pub fn clear_cells(&mut self, kind: Kind, column: Column, positions: RangeInclusive<usize>) {
        let indexes: Vec<_> = self.of_kind(kind).map(|(index, _)| index).collect();
        for index in positions.filter_map(|position| indexes.get(position)) {
            self.overwrite(*index, column, "");
        }
    }

    /// An unchanged row stays shared with the study's last version.
    fn overwrite(&mut self, index: usize, column: Column, text: &str) {
        if self.measurements[index].get(column) != text {
            Arc::make_mut(&mut self.measurements[index]).set(column, text);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::test_support::*;

    #[test]
    fn filling_down_copies_the_top_cell_unless_it_is_empty() {
        let mut study = Study::new(ProcedureId::Revision2).spikes("1 2 3");
        study.fill_down(Kind::Spike, Column::Result, 1..=4);
        assert_eq!(study.results(Kind::Spike), "1 2 2 2 2");
        study = study.cell(Kind::Spike, 0, Column::Result, "");
        study.fill_down(Kind::Spike, Column::Result, 0..=1);
        study.fill_down(Kind::Spike, Column::Result, 8..=9);
        assert_eq!(study.results(Kind::Spike), " 2 2 2 2");
    }
}

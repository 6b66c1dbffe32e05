//! What each column holds, judged by a sample of its cells.

use std::collections::HashSet;
use std::ops::Range;

use super::blocks::has_value;
use super::headings::listed;
use super::kinds::{self, Says};
use crate::cell_patterns::{is_date, is_total, is_unit, is_value, number};
use crate::layout::LEVEL;
use crate::names::Analytes;
use crate::read::{CellMarks, Row, Table};

/// Half of the sampled rows come from the top, and half from all over.
const SAMPLED_ROWS: usize = 300;

pub(super) struct SampledRows<'a> {
    pub(super) rows: Vec<Row<'a>>,
    pub(super) columns: Vec<Profile>,
}

/// How many of a column's cells are each thing.
#[derive(Default)]
pub(super) struct Profile {
    pub(super) filled: usize,
    pub(super) distinct: usize,
    pub(super) values: usize,
    pub(super) fractions: usize,
    pub(super) dates: usize,
    pub(super) units: usize,
    pub(super) kinds: usize,
    pub(super) other_qc: usize,
    pub(super) analytes: usize,
    /// The cells count up from 0 or 1, as row numbers do.
    pub(super) counts_up: bool,
    pub(super) is_hidden: bool,
}

impl<'a> SampledRows<'a> {
    pub(super) fn of(
        table: &'a Table,
        places: Range<usize>,
        width: usize,
        analytes: &Analytes<'_>,
    ) -> Self {
        let top = places.start..places.end.min(places.start + SAMPLED_ROWS / 2);
        let rest = (top.end..places.end).step_by((places.len() / SAMPLED_ROWS * 2) | 1);
        let mut rows: Vec<_> = top.chain(rest).map(|place| table.row(place)).collect();
        rows.extend(of_sparse_columns(table, places, &rows, width));
        rows.sort_by_key(|row| row.number);
        rows.dedup_by_key(|row| row.number);
        let is_level = |label: &str| {
            label.contains(' ') && listed(label).is_some_and(|found| found.0 == LEVEL)
        };
        let is_statistic = |row: &Row<'_>| {
            row.filled()
                .next()
                .is_some_and(|cell| is_total(cell.1) == Some(true) || is_level(cell.1))
        };
        let counts =
            |row: &Row<'_>| has_value(*row) || row.filled().any(|cell| number(cell.1).is_some());
        if rows.iter().any(counts) {
            rows.retain(counts);
        }
        if !rows.iter().all(is_statistic) {
            rows.retain(|row| !is_statistic(row));
        }
        // Much shorter rows are records of another kind.
        let mut lengths: Vec<_> = rows.iter().map(|row| row.filled().len()).collect();
        lengths.sort_unstable();
        let usual = lengths.get(lengths.len() * 2 / 3).copied().unwrap_or(0);
        rows.retain(|row| usual < 7 || row.filled().len() * 2 > usual);
        let columns = (0..width)
            .map(|column| Profile::of(&rows, column, analytes))
            .collect();
        Self { rows, columns }
    }

    pub(super) fn numbers(&self, column: usize) -> impl Iterator<Item = Option<f64>> {
        self.rows.iter().map(move |row| number(row.get(column)))
    }

    /// The share of the rows with a level whose result is within half of it. `None` with no such row.
    pub(super) fn near(&self, results: usize, levels: usize) -> Option<f64> {
        let pairs = self.numbers(results).zip(self.numbers(levels));
        let ratios: Vec<_> = pairs
            .filter_map(|(result, level)| Some(result? / level.filter(|level| *level > 0.0)?))
            .collect();
        let near = ratios
            .iter()
            .filter(|ratio| (0.5..=1.5).contains(*ratio))
            .count();
        (!ratios.is_empty()).then(|| near as f64 / ratios.len() as f64)
    }
}

/// A few rows of each column that the `sampled` ones all but miss, such as a quarter's spikes in a daily log.
fn of_sparse_columns<'a>(
    table: &'a Table,
    places: Range<usize>,
    sampled: &[Row<'a>],
    width: usize,
) -> Vec<Row<'a>> {
    const ENOUGH: usize = 5;
    let mut filled = vec![0; width];
    let mut is_wanted = |row: &Row<'_>| {
        let mut is_wanted = false;
        for column in row.columns().filter(|column| *column < width) {
            is_wanted |= filled[column] < ENOUGH;
            filled[column] += 1;
        }
        is_wanted
    };
    for row in sampled {
        is_wanted(row);
    }
    table
        .rows(places)
        .filter(is_wanted)
        .take(SAMPLED_ROWS)
        .collect()
}

impl Profile {
    fn of(rows: &[Row<'_>], column: usize, analytes: &Analytes<'_>) -> Self {
        let cells: Vec<_> = rows
            .iter()
            .map(|row| row.get(column))
            .filter(|text| !text.trim_start_matches('-').is_empty())
            .collect();
        let distinct: HashSet<_> = cells.iter().copied().collect();
        let share = |test: &dyn Fn(&str) -> bool| {
            let passing: HashSet<_> = distinct.iter().filter(|text| test(text)).collect();
            cells.iter().filter(|text| passing.contains(text)).count()
        };
        let whole: Vec<_> = cells
            .iter()
            .take(SAMPLED_ROWS / 2)
            .map(|text| text.parse::<u32>().ok())
            .collect();
        let steps = whole.windows(2).filter(|pair| {
            pair[0].is_some() && pair[0].and_then(|number| number.checked_add(1)) == pair[1]
        });
        let values = share(&|text| is_value(text) || number(text).is_some());
        let of_words = |test: &dyn Fn(&str) -> bool| {
            if values == cells.len() {
                0
            } else {
                share(test)
            }
        };
        Self {
            filled: cells.len(),
            distinct: distinct.len(),
            values,
            fractions: share(&|text| text.contains(['.', ',']) && is_value(text)),
            dates: of_words(&is_date),
            units: of_words(&is_unit),
            kinds: of_words(&|text| text.len() < 80 && matches!(kinds::says(text), Says::Kind(..))),
            other_qc: of_words(&|text| text.len() < 30 && kinds::says(text) == Says::OtherQc),
            analytes: of_words(&|text| analytes.knows(text)),
            counts_up: cells.len() > 2
                && whole[0] <= Some(1)
                && steps.count() * 4 >= (whole.len() - 1) * 3,
            is_hidden: rows
                .iter()
                .any(|row| row.marks(column).contains(CellMarks::HIDDEN_COLUMN)),
        }
    }

    /// Whether this many are most of its cells.
    pub(super) fn mostly(&self, count: usize) -> bool {
        count * 2 > self.filled
    }

    pub(super) fn is_constant(&self) -> bool {
        self.filled > 2 && self.distinct == 1
    }

    pub(super) fn is_words(&self) -> bool {
        self.filled > 0 && !self.mostly(self.values + self.dates + self.units)
    }
}

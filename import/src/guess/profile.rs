//! What each column holds, judged by a sample of its cells.

use std::ops::Range;

use super::labelled;
use super::tables::Band;
use crate::cell_patterns::{Statistic, is_date, is_day_of_month, is_unit, is_value, statistic};
use crate::names::Analytes;
use crate::read::{CellMarks, Row};
use crate::row_names::{Class, Says, says};
use crate::vocabulary::{FORTIFIED, NOT_MEASURED};

/// Half of the sampled rows come from the top, and half from all over.
const SAMPLED_ROWS: usize = 300;

/// Picks the rows by which to judge a table's columns. They are those that look like data.
pub(super) fn sample<'a>(band: &Band<'a>, places: Range<usize>, width: usize) -> Vec<Row<'a>> {
    let top = places.start + SAMPLED_ROWS / 2;
    let step = (places.len() / SAMPLED_ROWS * 2) | 1;
    // A column that is seldom filled gets rows of its own, as a quarter's spikes do in a daily log.
    let (mut rows, mut filled) = (Vec::new(), vec![0; width]);
    for place in places {
        let row = band.row(place);
        let is_rare = || row.columns().any(|column| filled[column] < 5);
        if place < top || place % step == 0 || (rows.len() < 2 * SAMPLED_ROWS && is_rare()) {
            row.columns().for_each(|column| filled[column] += 1);
            rows.push(row);
        }
    }
    let mut prefer = |test: &dyn Fn(&Row<'a>) -> bool| {
        if rows.iter().any(test) {
            rows.retain(test);
        }
    };
    prefer(&|row| row.texts().any(is_value));
    prefer(&|row| statistic(row.label()) != Some(Statistic::Surely));
    prefer(&|row| FORTIFIED.is(row.label()) || labelled::leading(*row).is_none());
    rows
}

/// How many of a column's sampled cells are each thing.
#[derive(Default)]
pub(super) struct Profile {
    pub(super) filled: usize,
    pub(super) distinct: usize,
    pub(super) values: usize,
    pub(super) fractions: usize,
    pub(super) days_of_month: usize,
    pub(super) dates: usize,
    pub(super) units: usize,
    pub(super) analytes: usize,
    /// These are words with a running number after them, such as `Ref 2`.
    pub(super) numbered: usize,
    /// This has what each cell with words in it says of its row.
    pub(super) names: Vec<Says>,
    /// The cells count up from 0 or 1, as row numbers do.
    pub(super) counts_up: bool,
    pub(super) is_hidden: bool,
}

impl Profile {
    pub(super) fn of(rows: &[Row<'_>], column: usize, analytes: &Analytes<'_>) -> Self {
        let mut cells: Vec<_> = rows.iter().map(|row| row.get(column)).collect();
        cells.retain(|it| !it.trim_start_matches(['-', '?']).is_empty() && !NOT_MEASURED.has(it));
        let whole = cells
            .iter()
            .take(SAMPLED_ROWS / 2)
            .map(|it| it.parse().ok());
        let whole: Vec<_> = whole.map(|it: Option<u16>| it.map(u32::from)).collect();
        let is_step = |pair: &&[Option<u32>]| pair[0].is_some_and(|it| Some(it + 1) == pair[1]);
        let are_steps = || whole.windows(2).filter(is_step).count() * 4 >= (whole.len() - 1) * 3;
        let is_hidden = |row: &Row<'_>| row.marks(column).contains(CellMarks::HIDDEN_COLUMN);
        let mut profile = Self {
            filled: cells.len(),
            counts_up: cells.len() > 2 && whole[0] <= Some(1) && are_steps(),
            is_hidden: rows.iter().any(is_hidden),
            ..Self::default()
        };
        cells.sort_unstable();
        for same in cells.chunk_by(|a, b| a == b) {
            let (text, count) = (same[0], same.len());
            let counted = |is_so: bool| if is_so { count } else { 0 };
            profile.distinct += 1;
            if is_value(text) {
                profile.values += count;
                profile.fractions += counted(text.contains(['.', ',']));
                profile.days_of_month += counted(is_day_of_month(text));
            } else if is_date(text) {
                profile.dates += count;
            } else {
                profile.numbered += counted(text.ends_with(char::is_numeric) && text.contains(' '));
                profile.units += counted(is_unit(text));
                profile.analytes += counted(analytes.knows(text));
                profile
                    .names
                    .extend(std::iter::repeat_n(says(text), counted(text.len() < 80)));
            }
        }
        profile
    }

    /// Whether this many are most of its cells.
    pub(super) fn mostly(&self, count: usize) -> bool {
        count * 2 > self.filled
    }

    pub(super) fn is_numbers(&self) -> bool {
        self.mostly(self.values)
    }

    pub(super) fn is_words(&self) -> bool {
        self.filled > 0 && !self.mostly(self.values + self.dates + self.units)
    }

    pub(super) fn is_constant(&self) -> bool {
        self.filled > 2 && self.distinct == 1
    }

    /// Whether a few texts come again and again, as spike levels do.
    pub(super) fn is_steady(&self) -> bool {
        self.filled > 1 && (self.distinct == 1 || self.distinct * 3 <= self.filled)
    }

    pub(super) fn naming(&self, test: impl Fn(Says) -> bool) -> usize {
        self.names.iter().filter(|says| test(**says)).count()
    }

    /// Counts the cells that name a spike or a blank.
    pub(super) fn kinds(&self) -> usize {
        self.naming(Says::is_spike_or_blank)
    }

    /// Counts the cells that name any quality control.
    pub(super) fn quality_control(&self) -> usize {
        self.kinds() + self.naming(|says| says.class == Class::OtherQc)
    }
}

/// Whether some results spread as little as replicates nearly always do.
pub(super) fn are_close(numbers: &[f64]) -> bool {
    const MOST_SPREAD: f64 = 0.35;
    let mean = numbers.iter().sum::<f64>() / numbers.len() as f64;
    let squares: f64 = numbers.iter().map(|it| (it - mean).powi(2)).sum();
    numbers.len() >= 3 && (squares / (numbers.len() - 1) as f64).sqrt() < MOST_SPREAD * mean
}

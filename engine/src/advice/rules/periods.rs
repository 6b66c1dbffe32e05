//! Finding the dates at which the results most likely changed. Each search is a pass over the days.

use std::ops::Range;

use crate::Day;
use crate::procedures::analysis::Analysis;

/// One day's results. A change is placed only between days.
struct DayTotal {
    day: Day,
    /// These are the places of the day's results.
    places: Range<usize>,
    sum: f64,
}

pub(super) struct Days(Vec<DayTotal>);

/// The results of some consecutive days.
pub(super) struct Period {
    pub(super) first: Day,
    pub(super) last: Day,
    pub(super) places: Range<usize>,
    mean: f64,
}

impl Days {
    /// The results are in the order of their dates.
    pub(super) fn of(results: &[Analysis<'_>], values: &[f64]) -> Self {
        let mut start = 0;
        let total = |of_day: &[Analysis<'_>]| {
            let places = start..start + of_day.len();
            start = places.end;
            Some(DayTotal {
                day: of_day[0].day?,
                sum: values[places.clone()].iter().sum(),
                places,
            })
        };
        Self(
            results
                .chunk_by(|a, b| a.day == b.day)
                .filter_map(total)
                .collect(),
        )
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    fn period(&self, days: Range<usize>) -> Option<Period> {
        let days = self.0.get(days)?;
        let (first, last) = (days.first()?, days.last()?);
        let places = first.places.start..last.places.end;
        Some(Period {
            first: first.day,
            last: last.day,
            mean: days.iter().map(|day| day.sum).sum::<f64>() / places.len() as f64,
            places,
        })
    }

    /// Splits the days where a step in the mean fits best, by least squares. Each part has at least
    /// `least` results.
    pub(super) fn before_and_after_step(&self, least: usize) -> Option<[Period; 2]> {
        let all = self.period(0..self.count())?;
        let mut excess = 0.0;
        let gains = (1..).zip(&self.0).filter_map(|(split, day)| {
            excess += day.sum - all.mean * day.places.len() as f64;
            let (before, after) = (
                day.places.end - all.places.start,
                all.places.end - day.places.end,
            );
            (before.min(after) >= least)
                .then(|| (split, excess * excess / (before as f64 * after as f64)))
        });
        let (split, _) = gains.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some([self.period(0..split)?, self.period(split..self.count())?])
    }

    /// Finds the period that is most above the rest, or with a `sign` of −1 most below. It has
    /// results on both sides of it.
    pub(super) fn episode(&self, sign: f64) -> Option<Period> {
        let all = self.period(0..self.count())?;
        let mut found = self.greatest_excess(all.mean, sign)?;
        // Measured from the mean, the period takes in ordinary days at its ends. Measuring from
        // halfway to its own level trims them.
        for _ in 0..2 {
            found = self.greatest_excess(f64::midpoint(all.mean, found.mean), sign)?;
        }
        (found.first > all.first && found.last < all.last).then_some(found)
    }

    /// Finds the run of days whose results exceed `level` by the most in total (Page's cumulative sum).
    fn greatest_excess(&self, level: f64, sign: f64) -> Option<Period> {
        let (mut best, mut most, mut start, mut excess) = (0..0, 0.0, 0, 0.0);
        for (place, day) in self.0.iter().enumerate() {
            excess += sign * (day.sum - level * day.places.len() as f64);
            if excess <= 0.0 {
                (start, excess) = (place + 1, 0.0);
            } else if excess > most {
                (best, most) = (start..place + 1, excess);
            }
        }
        self.period(best)
    }
}

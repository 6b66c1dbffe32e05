//! Rough descriptions of a few numbers, by which to judge whether they are plausible.

use crate::apply::FoundResult;
use mdl_engine::study::Column;
use mdl_engine::study::reading::NumberParts;

#[derive(Clone, Copy)]
pub(super) struct SummaryStats {
    pub(super) n: usize,
    pub(super) least: f64,
    pub(super) most: f64,
    pub(super) mean: f64,
    pub(super) sd: f64,
}

impl SummaryStats {
    pub(super) fn of(numbers: &[f64]) -> Option<Self> {
        let (n, first) = (numbers.len(), *numbers.first()?);
        let mean = numbers.iter().sum::<f64>() / n as f64;
        let squares: f64 = numbers.iter().map(|number| (number - mean).powi(2)).sum();
        Some(Self {
            n,
            least: numbers.iter().copied().fold(first, f64::min),
            most: numbers.iter().copied().fold(first, f64::max),
            mean,
            sd: (squares / (n - 1).max(1) as f64).sqrt(),
        })
    }

    /// The empty stretch between two ranges. Not above zero if they overlap.
    pub(super) fn gap(self, other: Self) -> f64 {
        (self.least - other.most).max(other.least - self.most)
    }
}

/// The last digit that any of the results is written to.
pub(super) fn step<'a>(results: impl Iterator<Item = &'a FoundResult>) -> f64 {
    let places = |result: &FoundResult| {
        NumberParts::of(result.get(Column::Result))
            .digits
            .split_once('.')
            .map_or(0, |parts| parts.1.len())
    };
    10_f64.powi(-(results.take(100).map(places).max().unwrap_or(0).min(20) as i32))
}

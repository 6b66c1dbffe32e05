//! The share of a month's counts of bacteria that are above a number, as in “no more than 10% of
//! results above 410”. Each result counts, with no averaging within its day.

use rust_decimal::Decimal;

use super::codes::Reason;
use super::months::{Amount, Bound, Rank};
use super::qualify::SampleResult;
use crate::stats::number::below;

#[derive(Clone, Copy, Default)]
pub(crate) struct HighResults {
    pub(crate) all: usize,
    /// `<x` counts as x, as it does in a geometric mean.
    pub(crate) above: usize,
    /// These are among those above, but are `<x` and so may not be.
    maybe_fewer: usize,
    /// These are `>x` with x below the number, and so may be above it too.
    maybe_more: usize,
}

impl HighResults {
    pub(crate) fn of<'a>(samples: impl Iterator<Item = &'a SampleResult>, high: Decimal) -> Self {
        let mut counts = Self::default();
        for sample in samples {
            let is_above = sample.size() > Some(high)
                || (sample.is_over_range() && sample.size() == Some(high));
            counts.all += 1;
            counts.above += usize::from(is_above);
            counts.maybe_fewer += usize::from(is_above && Rank::of(sample) == Rank::NotDetected);
            counts.maybe_more += usize::from(!is_above && sample.is_over_range());
        }
        counts
    }

    fn percent(self, count: usize) -> f64 {
        100.0 * count as f64 / self.all.max(1) as f64
    }

    pub(crate) fn share(self) -> Amount {
        Amount {
            value: self.percent(self.above),
            rank: Rank::Value,
            bound: Bound::more_than_if(self.maybe_more > 0),
        }
    }

    pub(crate) fn judge(self, most: Decimal) -> Reason {
        let is_over = |count| below(most.as_f64(), self.percent(count));
        let surely = Reason::Outside.only_if(is_over(self.above - self.maybe_fewer));
        surely.max(Reason::OpenEnded.only_if(is_over(self.above + self.maybe_more)))
    }
}

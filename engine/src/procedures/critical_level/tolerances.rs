//! The tolerances that the draft uses throughout.

use crate::stats::Summary;
use crate::stats::number::{Band, at_most};
use crate::stats::variance::FTest;

// 4.1.1.10, 4.1.2.5 and 5.2.1: what spikes at the QL must show, in percent

pub(crate) const RECOVERY: Band = Band::new(50.0, 150.0);
pub(crate) const MOST_SPREAD: f64 = 20.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Performance {
    pub(crate) recovery: f64,
    pub(crate) s_of_mean: f64,
    pub(crate) s_of_level: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum OutOfTolerance {
    #[error("recovery is outside {RECOVERY}%")]
    Recovery,
    #[error("the standard deviation is over {MOST_SPREAD}% of the mean or the spike")]
    Spread,
}

impl Performance {
    pub(crate) fn of(set: &Summary, level: f64) -> Self {
        Self {
            recovery: set.mean / level * 100.0,
            s_of_mean: set.sd / set.mean * 100.0,
            s_of_level: set.sd / level * 100.0,
        }
    }

    /// Returns the first tolerance that is not met.
    pub(crate) fn out_of_tolerance(self) -> Option<OutOfTolerance> {
        if !RECOVERY.holds(self.recovery) {
            return Some(OutOfTolerance::Recovery);
        }
        (!at_most(self.s_of_mean.max(self.s_of_level), MOST_SPREAD))
            .then_some(OutOfTolerance::Spread)
    }
}

// Note 5: variances are compared two-tailed, more leniently for a method of many analytes

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum AnalyteCount {
    One,
    UpToTen,
    OverTen,
}

impl AnalyteCount {
    pub(crate) fn significance(self) -> f64 {
        if self == Self::OverTen { 0.01 } else { 0.05 }
    }

    pub(crate) fn f_test(self, a: Summary, b: Summary) -> Option<FTest> {
        FTest::at_percentile(1.0 - self.significance() / 2.0, a, b)
    }
}

/// How many of a method's analytes something is true of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AnalyteShare {
    pub(crate) count: usize,
    pub(crate) analytes: usize,
}

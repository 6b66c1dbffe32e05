//! Lc and the limits that follow from it.

use crate::evaluation::{Finding, Status};
use crate::stats::number::below;
use crate::stats::rounding::Rounding;
use crate::stats::{Summary, critical};

// 4.1.1.5 and 4.1.1.6: Lc = mean + s × K, and the first Lq = mean + 3 × s × K

pub(crate) const LD_TIMES: f64 = 2.0;
pub(crate) const LQ_TIMES: f64 = 3.0;

/// The mean, standard deviation and degrees of freedom that Lc is calculated from.
#[derive(Clone, Copy)]
pub(crate) struct LcParameters {
    /// The mean is taken as zero if it is negative, does not differ from zero, or is that of
    /// spikes.
    pub(crate) mean: f64,
    pub(crate) sd: f64,
    pub(crate) df: usize,
}

impl LcParameters {
    pub(crate) fn of(set: &Summary, zero_mean: bool) -> Self {
        Self {
            mean: if zero_mean { 0.0 } else { set.mean.max(0.0) },
            sd: set.sd,
            df: set.df(),
        }
    }

    /// The mean of logarithms is kept, whatever its sign.
    pub(crate) fn of_logarithms(logs: &Summary) -> Self {
        Self {
            mean: logs.mean,
            sd: logs.sd,
            df: logs.df(),
        }
    }

    pub(crate) fn k(self) -> f64 {
        critical::k(self.df)
    }

    pub(crate) fn level(self, times: f64) -> f64 {
        self.mean + times * self.sd * self.k()
    }

    pub(crate) fn lc(self) -> f64 {
        self.level(1.0)
    }
}

// Note 3: Ld = mean + 2 × s × K, raised where recovery near that level is under 70%

const LOW_RECOVERY: f64 = 70.0;

pub(crate) struct Ld {
    pub(crate) value: f64,
    pub(crate) low_recovery: Option<f64>,
}

impl Ld {
    pub(crate) fn of(parameters: LcParameters, recovery: Option<f64>) -> Self {
        let low_recovery =
            recovery.filter(|recovery| *recovery > 0.0 && below(*recovery, LOW_RECOVERY));
        let above_mean =
            LD_TIMES * parameters.sd * parameters.k() * 100.0 / low_recovery.unwrap_or(100.0);
        Self {
            value: parameters.mean + above_mean,
            low_recovery,
        }
    }
}

// Note 4: a mean that does not differ from zero, two-sided at 99%, may be left out

const ZERO_MEAN_PERCENTILE: f64 = 0.995;

pub(crate) struct ZeroMean {
    pub(crate) blanks: Summary,
    pub(crate) t: f64,
    pub(crate) critical: f64,
    /// Whether the lab asked for the test.
    pub(crate) asked: bool,
}

impl ZeroMean {
    /// If the lab did not ask for the test, it is returned only when it shows a negative bias.
    pub(crate) fn test(blanks: Summary, asked: bool) -> Option<Self> {
        let test = Self {
            blanks,
            t: blanks.mean.abs() / (blanks.sd / (blanks.n as f64).sqrt()),
            critical: critical::t(ZERO_MEAN_PERCENTILE, blanks.df()),
            asked,
        };
        (asked || (!test.is_met() && blanks.mean < 0.0)).then_some(test)
    }
}

impl Finding for ZeroMean {
    fn status(&self) -> Status {
        Status::recommended(!below(self.critical, self.t))
    }
}

// 4.1.2.8: a censored method's Lc is held against its blanks', if they are numerical

pub(crate) struct BlankCheck {
    pub(crate) from_spikes: f64,
    pub(crate) from_blanks: f64,
}

impl Finding for BlankCheck {
    fn status(&self) -> Status {
        Status::recommended(!below(self.from_spikes, self.from_blanks))
    }
}

// 6.2: Lc is reported to one digit and the QL to two. This governs over 4.1.1.5

pub(crate) const LC_ROUNDING: Rounding = Rounding::nearest(1);
pub(crate) const QL_ROUNDING: Rounding = Rounding::nearest(2);

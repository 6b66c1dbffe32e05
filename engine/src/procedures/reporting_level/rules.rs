//! EPA's 2004 confirmation: the 99% prediction interval of results, and then each day's check,
//! recover 50 to 150% of the level.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::{Count, Unusable};
use crate::stats::number::Band;
use crate::stats::{Summary, critical};

pub(super) const LEAST_REPLICATES: usize = 7;
pub(super) const RECOVERY: Band = Band::new(50.0, 150.0);
/// The interval is two-sided, at 99%.
const PERCENTILE: f64 = 0.995;

/// The prediction interval of results is mean ± t × s × √(1 + 1/n).
pub(super) struct PredictionInterval {
    pub(super) spikes: Summary,
    pub(super) level: Decimal,
    pub(super) results: Vec<f64>,
}

impl PredictionInterval {
    pub(super) fn t(&self) -> f64 {
        critical::t(PERCENTILE, self.spikes.df())
    }

    pub(super) fn half_range(&self) -> f64 {
        self.t() * self.spikes.sd * (1.0 + 1.0 / self.spikes.n as f64).sqrt()
    }

    pub(super) fn recovery_of(&self, result: f64) -> f64 {
        result / self.level.as_f64() * 100.0
    }

    pub(super) fn recoveries(&self) -> Band {
        let (mean, half) = (self.spikes.mean, self.half_range());
        Band::new(self.recovery_of(mean - half), self.recovery_of(mean + half))
    }
}

impl Finding for PredictionInterval {
    fn status(&self) -> Status {
        let Band { low, high } = self.recoveries();
        Status::required(RECOVERY.holds(low) && RECOVERY.holds(high))
    }
}

/// The latest check decides. Earlier failures stay marked.
pub(super) struct DailyChecks {
    pub(super) latest: f64,
    /// The index of the latest check among the study's measurements.
    pub(super) latest_index: usize,
    pub(super) latest_spike: f64,
    pub(super) outside: usize,
    pub(super) checks: usize,
}

impl Finding for DailyChecks {
    fn status(&self) -> Status {
        Status::required(RECOVERY.holds(self.latest))
    }
}

pub(super) struct Findings {
    pub(super) count: Count,
    pub(super) level: Option<Decimal>,
    pub(super) daily: Option<DailyChecks>,
    pub(super) unusable: Option<Unusable>,
    pub(super) interval: Option<PredictionInterval>,
}

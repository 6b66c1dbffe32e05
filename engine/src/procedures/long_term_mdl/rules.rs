//! At least 24 spikes, typically over 6 to 12 months. LT-MDL = t × s, and the reporting level is
//! twice that.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use crate::Day;
use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::{Count, ReportedLimit, SpikeValues, Unusable};
use crate::stats::Summary;

pub(super) const LEAST_SPIKES: usize = 24;
const LEAST_MONTHS: i32 = 6;
pub(super) const LEVEL_TIMES_MDL: f64 = 2.0;

pub(super) fn reporting_level(spikes: &Summary) -> f64 {
    LEVEL_TIMES_MDL * spikes.mdl()
}

pub(super) struct RecordedLevel(pub(super) Option<Decimal>);

impl Finding for RecordedLevel {
    fn status(&self) -> Status {
        Status::needed(self.0.is_some())
    }
}

/// The first and the last date, if the spikes have any.
pub(super) struct SpikePeriod(pub(super) Option<RangeInclusive<Day>>);

impl Finding for SpikePeriod {
    fn status(&self) -> Status {
        Status::recommended(
            self.0
                .as_ref()
                .is_some_and(|days| days.start().plus_months(LEAST_MONTHS) <= *days.end()),
        )
    }
}

pub(super) struct LongTermLimits {
    pub(super) spikes: Summary,
    pub(super) mdl: Option<ReportedLimit>,
    pub(super) reporting_level: Option<ReportedLimit>,
    pub(super) spike_values: SpikeValues,
}

pub(super) struct Findings {
    pub(super) count: Count,
    pub(super) level: RecordedLevel,
    pub(super) period: SpikePeriod,
    pub(super) unusable: Option<Unusable>,
    pub(super) limits: Option<LongTermLimits>,
}

//! NELAC 2003, Appendix C.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use crate::Day;
use crate::evaluation::{Due, Finding, Status, Task};
use crate::procedures::analysis::Analysis;
use crate::procedures::common::rules::Count;
use crate::procedures::remark::LeftOut;
use crate::stats::number::Band;
use crate::text::same_name;

// Each limit is verified yearly

const MONTHS: i32 = 12;

pub(super) fn out_of_date(day: Day, as_of: Day) -> Option<LeftOut> {
    if day > as_of {
        Some(LeftOut::AfterEvaluationDate)
    } else {
        (day < as_of.plus_months(-MONTHS)).then_some(LeftOut::OverAYearOld)
    }
}

/// Whether every spike has a date.
pub(super) struct AllDated(pub(super) bool);

impl Finding for AllDated {
    fn status(&self) -> Status {
        Status::needed(self.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct SpikeAtLevel<'a> {
    pub(super) result: Analysis<'a>,
    pub(super) level: Decimal,
}

impl SpikeAtLevel<'_> {
    /// The recovery in percent. A non-detect counts as zero.
    pub(super) fn recovery(&self) -> f64 {
        self.result
            .recovery(self.level.as_f64(), 0.0)
            .unwrap_or(0.0)
    }
}

/// The latest of some spikes that is at the right multiple of a limit.
pub(super) struct LatestSpike<'a> {
    pub(super) levels: RangeInclusive<Decimal>,
    pub(super) spike: Option<SpikeAtLevel<'a>>,
}

impl<'a> LatestSpike<'a> {
    /// `spikes` are oldest first.
    fn among(spikes: &[Analysis<'a>], limit: Decimal, [least, most]: [u8; 2]) -> Self {
        let levels = limit * Decimal::from(least)..=limit * Decimal::from(most);
        let in_range = |spike: &Analysis<'a>| {
            Some(SpikeAtLevel {
                result: *spike,
                level: spike.level.filter(|level| levels.contains(level))?,
            })
        };
        Self {
            spike: spikes.iter().rev().find_map(in_range),
            levels,
        }
    }
}

// The LOD: on each instrument, a spike at 2 to 3 times it is detected

pub(super) const TIMES_LOD: [u8; 2] = [2, 3];

pub(super) struct LodSpike<'a> {
    pub(super) instrument: &'a str,
    pub(super) latest: LatestSpike<'a>,
    /// A named instrument with no spike at all this year may be out of use.
    pub(super) idle: bool,
}

impl<'a> LodSpike<'a> {
    pub(super) fn find(instrument: &'a str, spikes: &[Analysis<'a>], lod: Decimal) -> Self {
        let own: Vec<_> = spikes
            .iter()
            .filter(|spike| same_name(spike.instrument, instrument))
            .copied()
            .collect();
        Self {
            instrument,
            latest: LatestSpike::among(&own, lod, TIMES_LOD),
            idle: own.is_empty() && !instrument.is_empty(),
        }
    }
}

impl Finding for LodSpike<'_> {
    fn status(&self) -> Status {
        match self.latest.spike {
            Some(spike) => Status::required(spike.result.is_detected()),
            None if self.idle => Status::Advice,
            None => Status::Needed,
        }
    }
}

// The LOQ: a spike at 1 to 2 times it is recovered within the lab's limits

pub(super) const TIMES_LOQ: [u8; 2] = [1, 2];

pub(super) struct LoqSpike<'a> {
    pub(super) latest: LatestSpike<'a>,
    pub(super) limits: Band,
    /// A verified LOD stands in for the LOQ's spike after the first year.
    pub(super) has_lod: bool,
}

impl<'a> LoqSpike<'a> {
    pub(super) fn find(spikes: &[Analysis<'a>], loq: Decimal, limits: Band, has_lod: bool) -> Self {
        Self {
            latest: LatestSpike::among(spikes, loq, TIMES_LOQ),
            limits,
            has_lod,
        }
    }
}

impl Finding for LoqSpike<'_> {
    fn status(&self) -> Status {
        match self.latest.spike {
            Some(spike) => {
                Status::required(spike.result.identified && self.limits.holds(spike.recovery()))
            }
            None if self.has_lod => Status::Advice,
            None => Status::Needed,
        }
    }
}

// The LOQ is above the LOD

pub(super) struct LoqAboveLod {
    pub(super) lod: Decimal,
    pub(super) loq: Decimal,
}

impl Finding for LoqAboveLod {
    fn status(&self) -> Status {
        Status::required(self.loq > self.lod)
    }
}

// The findings that `assess` hands to `words`

pub(super) struct NelacVerification<'a> {
    /// `None` where results are reported only to the LOQ.
    pub(super) lod: Option<Decimal>,
    pub(super) loq: Decimal,
    pub(super) lod_spikes: Vec<LodSpike<'a>>,
    pub(super) loq_spike: LoqSpike<'a>,
}

impl NelacVerification<'_> {
    pub(super) fn order(&self) -> Option<LoqAboveLod> {
        self.lod.map(|lod| LoqAboveLod { lod, loq: self.loq })
    }

    /// The next verification is due a year after the oldest spike that this one relies on.
    pub(super) fn next(&self) -> Option<Due> {
        let relied_on = self
            .lod_spikes
            .iter()
            .map(|lod| &lod.latest)
            .chain([&self.loq_spike.latest]);
        let oldest = relied_on
            .filter_map(|latest| latest.spike?.result.day)
            .min()?;
        Some(Due {
            by: oldest.plus_months(MONTHS),
            task: Task::NelacVerification,
        })
    }
}

pub(super) struct Findings<'a> {
    pub(super) count: Count,
    pub(super) dated: AllDated,
    /// `None` until the limits are given.
    pub(super) verification: Option<NelacVerification<'a>>,
}

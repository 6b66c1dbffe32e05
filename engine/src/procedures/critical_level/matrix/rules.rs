//! Section 7's rules, each under its number.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Analysis;
use crate::procedures::common::rules::Count;
use crate::stats::Summary;
use crate::stats::number::{at_most, below};
use crate::stats::variance::FTest;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Demonstration {
    /// A matrix spike at the QL (7.1).
    SpikeAtQl,
    /// Four or more matrix spikes (7.2).
    Spikes,
    /// Four or more blanks (7.2).
    Blanks,
}

/// The limits on recovery and spread, in percent. A method's own replace the draft's.
pub(super) struct Criteria {
    pub(super) least_recovery: f64,
    pub(super) most_recovery: Option<f64>,
    pub(super) most_spread: f64,
}

impl Demonstration {
    /// 7.1 asks for one result, and 7.2.1 for four.
    pub(super) fn least_results(self) -> usize {
        if self == Self::SpikeAtQl { 1 } else { 4 }
    }

    /// The draft's criteria are in 7.1.5 and 7.2.2.
    pub(super) fn criteria(self) -> Criteria {
        match self {
            Self::SpikeAtQl => Criteria {
                least_recovery: 50.0,
                most_recovery: Some(150.0),
                most_spread: 20.0,
            },
            Self::Spikes | Self::Blanks => Criteria {
                least_recovery: 40.0,
                most_recovery: None,
                most_spread: 50.0,
            },
        }
    }
}

// 7.2.1: the spike is at or below the required reporting limit

pub(super) struct MatrixSpikeLevel {
    pub(super) level: f64,
    pub(super) required: f64,
}

impl Finding for MatrixSpikeLevel {
    fn status(&self) -> Status {
        Status::required(at_most(self.level, self.required))
    }
}

// 7.1.5 judges each recovery, and 7.2.2 their mean. All results are used, and a non-detect
// recovers nothing

pub(super) struct MatrixRecovery {
    pub(super) level: f64,
    pub(super) native: f64,
    pub(super) has_non_detect: bool,
    pub(super) mean: f64,
    pub(super) judged: Vec<f64>,
    pub(super) least: f64,
    pub(super) most: Option<f64>,
}

impl MatrixRecovery {
    pub(super) fn judge(
        spikes: &[Analysis<'_>],
        level: f64,
        native: f64,
        demonstration: Demonstration,
        criteria: &Criteria,
    ) -> Option<Self> {
        let each: Vec<_> = spikes
            .iter()
            .map(|spike| spike.recovery(level, native).unwrap_or(0.0))
            .collect();
        let mean = each
            .iter()
            .copied()
            .reduce(|sum, recovery| sum + recovery)?
            / each.len() as f64;
        let judged = if demonstration == Demonstration::SpikeAtQl {
            each
        } else {
            vec![mean]
        };
        Some(Self {
            level,
            native,
            has_non_detect: spikes.iter().any(|spike| spike.value.is_none()),
            mean,
            judged,
            least: criteria.least_recovery,
            most: criteria.most_recovery,
        })
    }
}

impl Finding for MatrixRecovery {
    fn status(&self) -> Status {
        let holds = |recovery: &f64| {
            at_most(self.least, *recovery) && self.most.is_none_or(|most| at_most(*recovery, most))
        };
        Status::required(self.judged.iter().all(holds))
    }
}

pub(super) struct MatrixPrecision {
    /// The summary counts non-detects as zero.
    pub(super) spikes: Summary,
    pub(super) most: f64,
}

impl MatrixPrecision {
    pub(super) fn judge(spikes: &[Analysis<'_>], criteria: &Criteria) -> Option<Self> {
        let values: Vec<_> = spikes
            .iter()
            .map(|spike| spike.value.unwrap_or_default())
            .collect();
        Some(Self {
            spikes: Summary::of(&values).filter(|spikes| spikes.mean > 0.0)?,
            most: criteria.most_spread,
        })
    }

    pub(super) fn relative_sd(&self) -> f64 {
        self.spikes.sd / self.spikes.mean * 100.0
    }
}

impl Finding for MatrixPrecision {
    fn status(&self) -> Status {
        Status::required(at_most(self.relative_sd(), self.most))
    }
}

// 7.2.2: the method blanks are below the required reporting limit

pub(super) enum MatrixBlanks {
    NoneRecorded,
    NothingDetected,
    Highest { highest: Decimal, required: f64 },
}

impl MatrixBlanks {
    pub(super) fn judge(blanks: &[Analysis<'_>], required: f64) -> Self {
        match blanks.iter().filter_map(|blank| blank.value).max() {
            Some(highest) => Self::Highest { highest, required },
            None if blanks.is_empty() => Self::NoneRecorded,
            None => Self::NothingDetected,
        }
    }
}

impl Finding for MatrixBlanks {
    fn status(&self) -> Status {
        match *self {
            Self::NoneRecorded => Status::Needed,
            Self::NothingDetected => Status::Pass,
            Self::Highest { highest, required } => {
                Status::required(below(highest.as_f64(), required))
            }
        }
    }
}

// 7.2.3: the spread is like that in a clean matrix

pub(super) struct CleanMatrixComparison(pub(super) FTest);

impl Finding for CleanMatrixComparison {
    fn status(&self) -> Status {
        Status::recommended(self.0.alike())
    }
}

// The findings that `assess` hands to `words`

#[derive(Default)]
pub(super) struct MatrixSpikes {
    pub(super) level: Option<MatrixSpikeLevel>,
    pub(super) recovery: Option<MatrixRecovery>,
    pub(super) precision: Option<MatrixPrecision>,
}

pub(super) struct Findings {
    pub(super) demonstration: Demonstration,
    /// 7.2 is chosen, and its required reporting limit is not filled in.
    pub(super) lacks_limit: bool,
    pub(super) count: Count,
    pub(super) spikes: MatrixSpikes,
    /// This is given only in a demonstration by blanks.
    pub(super) blank_summary: Option<Summary>,
    pub(super) blanks: Option<MatrixBlanks>,
    pub(super) clean_comparison: Option<CleanMatrixComparison>,
}

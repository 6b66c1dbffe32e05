//! The spikes: whether they were seen, and the MDL that they give.

use rust_decimal::Decimal;

use super::design::LEAST_RESULTS;
use super::stage::StudyStage;
use crate::evaluation::{Finding, Restart, Status};
use crate::procedures::analysis::Analysis;
use crate::procedures::common::rules::Unusable;
use crate::procedures::remark::SpikeFailure;
use crate::stats::Summary;
use crate::stats::number::Band;

// 2(c): every spike is identified, and gives a number above zero

pub(crate) fn failure(spike: &Analysis<'_>) -> Option<SpikeFailure> {
    match spike.value {
        None => Some(SpikeFailure::NonDetect),
        Some(_) if !spike.identified => Some(SpikeFailure::Unidentified),
        Some(value) => (value <= Decimal::ZERO).then_some(SpikeFailure::NotAboveZero),
    }
}

// 3(c)(i): after that, at most 5% may fail

pub(crate) const MOST_PERCENT_FAILED: usize = 5;

#[derive(Debug, PartialEq)]
pub(crate) struct FailedSpikes {
    pub(crate) failed: usize,
    pub(crate) spikes: usize,
    pub(crate) stage: StudyStage,
}

impl FailedSpikes {
    pub(crate) fn among(spikes: &[Analysis<'_>], stage: StudyStage) -> Self {
        Self {
            failed: spikes.iter().filter_map(failure).count(),
            spikes: spikes.len(),
            stage,
        }
    }

    /// Too few spikes are not yet a ground to start again.
    pub(crate) fn need_a_new_study<'a>(
        spikes: impl Iterator<Item = &'a Analysis<'a>> + Clone,
    ) -> bool {
        let (failed, spikes) = (spikes.clone().filter_map(failure).count(), spikes.count());
        spikes >= LEAST_RESULTS
            && !Self {
                failed,
                spikes,
                stage: StudyStage::Verification,
            }
            .is_met()
    }

    /// Whether 3(c) applies, and not 2(c).
    pub(crate) fn is_ongoing(&self) -> bool {
        self.stage.is_verification()
            || (self.stage == StudyStage::Restarted(Some(Restart::SpikesFailed))
                && self.are_too_many())
    }

    fn are_too_many(&self) -> bool {
        self.failed * 100 > self.spikes * MOST_PERCENT_FAILED
    }
}

impl Finding for FailedSpikes {
    fn status(&self) -> Status {
        match self.stage {
            StudyStage::Forecast => Status::recommended(!self.are_too_many()),
            StudyStage::Verification => Status::required(!self.are_too_many()),
            StudyStage::Initial | StudyStage::Restarted(_) => Status::required(self.failed == 0),
        }
    }
}

// 2(d)(ii): MDLs = t × s

pub(crate) struct MdlFromSpikes {
    /// The summary of the numerical spikes, failed ones included.
    pub(crate) summary: Summary,
    pub(crate) level: Option<Decimal>,
    /// What a matrix held before it was spiked.
    pub(crate) native: f64,
}

impl MdlFromSpikes {
    pub(crate) fn unusable(&self) -> Option<Unusable> {
        Unusable::find(0, Some(self.summary))
    }

    pub(crate) fn mdl(&self) -> Option<f64> {
        self.summary.has_spread().then(|| self.summary.mdl())
    }

    /// Section III asks for the mean recovery on the record. No rule judges it.
    pub(crate) fn recovery(&self) -> Option<f64> {
        Some((self.summary.mean - self.native) / self.level?.as_f64() * 100.0)
    }
}

// Addendum (1), (2), (4) and (5): a specific matrix is spiked only if its own signal is low

pub(crate) const NATIVE_SIGNAL_TO_NOISE: Band = Band::new(5.0, 20.0);

#[derive(Debug, PartialEq)]
pub(crate) enum MatrixSignal {
    NativeNotMeasured,
    SignalNotGiven,
    Signal {
        ratio: f64,
        strength: SignalStrength,
        spiked: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SignalStrength {
    NeedsSpiking,
    Enough,
    BiasesHigh,
}

impl MatrixSignal {
    pub(crate) fn judge(spiked: bool, native: Option<f64>, signal: Option<f64>) -> Self {
        let strength = |ratio| match ratio {
            _ if ratio > NATIVE_SIGNAL_TO_NOISE.high => SignalStrength::BiasesHigh,
            _ if NATIVE_SIGNAL_TO_NOISE.holds(ratio) => SignalStrength::Enough,
            _ => SignalStrength::NeedsSpiking,
        };
        match signal {
            _ if spiked && native.is_none() => Self::NativeNotMeasured,
            None => Self::SignalNotGiven,
            Some(ratio) => Self::Signal {
                ratio,
                strength: strength(ratio),
                spiked,
            },
        }
    }
}

impl Finding for MatrixSignal {
    fn status(&self) -> Status {
        match *self {
            Self::NativeNotMeasured => Status::Needed,
            Self::SignalNotGiven => Status::Advice,
            Self::Signal {
                strength, spiked, ..
            } => Status::recommended(match strength {
                SignalStrength::NeedsSpiking => spiked,
                SignalStrength::Enough => !spiked,
                SignalStrength::BiasesHigh => false,
            }),
        }
    }
}

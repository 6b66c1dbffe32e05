//! The first steps of both revisions.

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Analysis, numbers};
use crate::procedures::spiking::{NoRecipe, Recipe};
use crate::stats::Summary;
use crate::stats::number::Band;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Revision {
    Two,
    OneEleven,
}

impl Revision {
    /// The signal-to-noise ratio to estimate at is in Revision 2, 1(b) and Revision 1.11, step
    /// 1(a).
    pub(crate) fn signal_to_noise(self) -> Band {
        match self {
            Self::Two => Band::new(3.0, 5.0),
            Self::OneEleven => Band::new(2.5, 5.0),
        }
    }

    /// The range to spike in is in Revision 2, 2(a) and Revision 1.11, step 3(a).
    pub(crate) fn spike_times_estimate(self) -> Band {
        match self {
            Self::Two => Band::new(2.0, 10.0),
            Self::OneEleven => Band::new(1.0, 5.0),
        }
    }
}

// Revision 2, section 1: six ways to estimate the MDL

pub(crate) const TIMES_S: f64 = 3.0;

#[derive(Debug)]
pub(crate) enum MdlEstimate {
    /// (a): the mean of the method blanks, plus three standard deviations.
    Blanks(Summary),
    /// (b): a low standard, and its signal-to-noise ratio.
    Signal {
        standard: f64,
        ratio: f64,
        revision: Revision,
    },
    /// (c): three standard deviations of repeat readings.
    Readings(Summary),
    /// (d): the break in the calibration slope.
    SlopeBreak(f64),
    /// (e): the instrument's limit.
    InstrumentLimit(f64),
    /// (f): the previous MDL.
    PreviousMdl(f64),
}

impl MdlEstimate {
    pub(crate) fn value(&self) -> f64 {
        match *self {
            Self::Blanks(blanks) => blanks.mean + TIMES_S * blanks.sd,
            Self::Signal {
                standard,
                ratio,
                revision,
            } => standard * revision.signal_to_noise().low / ratio,
            Self::Readings(readings) => TIMES_S * readings.sd,
            Self::SlopeBreak(value) | Self::InstrumentLimit(value) | Self::PreviousMdl(value) => {
                value
            }
        }
    }
}

// Revision 2, 2(a); Revision 1.11, step 3(a): the spike

#[derive(Debug)]
pub(crate) struct PlannedSpike {
    pub(crate) level: f64,
    pub(crate) estimate: f64,
    pub(crate) revision: Revision,
}

impl Finding for PlannedSpike {
    fn status(&self) -> Status {
        Status::recommended(
            self.revision
                .spike_times_estimate()
                .times(self.estimate)
                .holds(self.level),
        )
    }
}

// Revision 1.11, step 4(b): two aliquots may be tried before the rest

const LEAST_ALIQUOTS: usize = 2;

/// How the first two aliquots came out. Each number is their mean, as a multiple of the estimate.
#[derive(Debug, PartialEq)]
pub(crate) enum Aliquots {
    NotDetected,
    TooLow(f64),
    InRange(f64),
    TooHigh(f64),
}

impl Aliquots {
    pub(crate) fn judge(
        aliquots: &[Analysis<'_>],
        estimate: f64,
        revision: Revision,
    ) -> Option<Self> {
        if aliquots.len() < LEAST_ALIQUOTS {
            return None;
        }
        let mean = numbers(aliquots).iter().sum::<f64>() / aliquots.len() as f64;
        let range = Band::new(1.0, revision.spike_times_estimate().high).times(estimate);
        Some(if !aliquots.iter().all(Analysis::is_detected) {
            Self::NotDetected
        } else if range.holds(mean) {
            Self::InRange(mean / estimate)
        } else if mean > range.high {
            Self::TooHigh(mean / estimate)
        } else {
            Self::TooLow(mean / estimate)
        })
    }
}

impl Finding for Aliquots {
    fn status(&self) -> Status {
        Status::required(matches!(self, Self::InRange(_)))
    }
}

// The findings that `assess` hands to `words`

pub(crate) struct Trial {
    pub(crate) spike: PlannedSpike,
    pub(crate) recipe: Option<Result<Recipe, NoRecipe>>,
    pub(crate) aliquots: Option<Aliquots>,
}

pub(crate) struct Findings {
    pub(crate) revision: Revision,
    pub(crate) estimates: Vec<MdlEstimate>,
    /// The estimate to plan by: the user's, or else the highest.
    pub(crate) estimate: Option<f64>,
    /// `None` until a spike is chosen.
    pub(crate) trial: Option<Trial>,
}

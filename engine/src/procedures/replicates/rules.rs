//! The rules for one set of replicates. "Step" is Revision 1.11's, and "guidance" is Wisconsin's.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Analysis, non_detects, numbers, summary};
use crate::procedures::common::rules::outliers::Grubbs;
use crate::procedures::common::rules::scope::ExemptAnalyte;
use crate::procedures::common::rules::{
    Count, ReportedLimits, RequiredLimits, SampleMatrix, SpikeValues, Unusable,
};
use crate::stats::number::{Band, at_most, below};
use crate::stats::{Summary, critical};

// Step 3(b): the level in a matrix

pub(crate) const MOST_TIMES_WATER_MDL: f64 = 10.0;

#[derive(Debug)]
pub(crate) struct MatrixLevel {
    pub(crate) level: f64,
    pub(crate) water_mdl: f64,
}

impl Finding for MatrixLevel {
    fn status(&self) -> Status {
        Status::required(at_most(self.level, MOST_TIMES_WATER_MDL * self.water_mdl))
    }
}

// Step 4(a): seven replicates, and a blank for each if blanks are subtracted

pub(crate) const LEAST_REPLICATES: usize = 7;

/// What the replicates hold besides the spike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Background {
    pub(crate) sample: SampleMatrix,
    /// The native concentration. `None` when it is not given for a spiked matrix.
    pub(crate) native: Option<f64>,
    /// The mean blank, where it is subtracted.
    pub(crate) subtracted: Option<f64>,
}

impl Background {
    /// What is taken from a result before its recovery.
    pub(crate) fn total(&self) -> f64 {
        self.native.unwrap_or(0.0) + self.subtracted.unwrap_or(0.0)
    }
}

// Steps 5 and 6(a): MDL = t × s. The guidance's Appendix C adds the LOQ

pub(crate) const LOQ_TIMES_S: f64 = 10.0;

#[derive(Debug)]
pub(crate) struct ReplicateSet<'a> {
    pub(crate) replicates: Vec<Analysis<'a>>,
    pub(crate) spike: Option<Decimal>,
    pub(crate) background: Background,
    /// The summary covers only the numerical replicates.
    pub(crate) summary: Option<Summary>,
    pub(crate) unusable: Option<Unusable>,
}

impl<'a> ReplicateSet<'a> {
    pub(crate) fn new(
        replicates: Vec<Analysis<'a>>,
        spike: Option<Decimal>,
        background: Background,
    ) -> Self {
        let summary = summary(&replicates);
        let unusable = Unusable::find(non_detects(&replicates), summary)
            .or_else(|| Unusable::not_seen(summary?));
        Self {
            replicates,
            spike,
            background,
            summary,
            unusable,
        }
    }

    pub(crate) fn count(&self) -> Count {
        Count::new(self.replicates.len(), LEAST_REPLICATES)
    }

    /// The summary, if it can give an MDL.
    pub(crate) fn usable(&self) -> Option<Summary> {
        self.summary.filter(|_| self.unusable.is_none())
    }

    /// The summary to test for outliers. Unlike `usable` it allows a mean below s, which one
    /// slipped decimal point can cause.
    pub(crate) fn spread(&self) -> Option<Summary> {
        let is_wide = matches!(self.unusable, None | Some(Unusable::NotSeen { .. }));
        self.summary.filter(|_| is_wide)
    }

    pub(crate) fn mdl(&self) -> Option<f64> {
        Some(self.usable()?.mdl())
    }

    pub(crate) fn loq(&self) -> Option<f64> {
        Some(LOQ_TIMES_S * self.usable()?.sd)
    }

    pub(crate) fn mean(&self) -> Option<f64> {
        Some(self.summary?.mean - self.background.subtracted.unwrap_or(0.0))
    }

    /// The analyte's level in the replicates. The mean stands in where nothing was spiked.
    pub(crate) fn level(&self) -> Option<f64> {
        match self.background.sample {
            SampleMatrix::Unspiked => self.mean(),
            _ => Some(self.spike?.as_f64() + self.background.native?),
        }
    }

    pub(crate) fn signal_to_noise(&self) -> Option<SignalToNoise> {
        Some(SignalToNoise(self.mean()? / self.usable()?.sd))
    }

    /// The mean recovery in percent, net of the native amount.
    pub(crate) fn recovery(&self) -> Option<f64> {
        Some((self.mean()? - self.background.native?) / self.spike?.as_f64() * 100.0)
    }

    pub(crate) fn missing_level(&self) -> Option<MissingLevel> {
        if self.background.sample != SampleMatrix::Unspiked && self.spike.is_none() {
            Some(MissingLevel::Spike)
        } else {
            self.background
                .native
                .is_none()
                .then_some(MissingLevel::Native)
        }
    }
}

// Steps 6(b) and 7(d): the 95% limits of the MDL, from chi-square

#[derive(Clone, Copy, Debug)]
pub(crate) struct ConfidenceLimits {
    pub(crate) mdl: f64,
    /// What the MDL is multiplied by.
    pub(crate) factors: Band,
}

impl ConfidenceLimits {
    pub(crate) fn of(mdl: f64, df: usize) -> Self {
        Self {
            mdl,
            factors: critical::confidence_factors(df),
        }
    }

    pub(crate) fn limits(&self) -> Band {
        self.factors.times(self.mdl)
    }
}

// Guidance 3.1.3: MDL < spike < 10 × MDL, at one level

pub(crate) const MOST_TIMES_MDL: f64 = 10.0;

#[derive(Debug)]
pub(crate) struct HighSpike {
    pub(crate) level: f64,
    pub(crate) mdl: f64,
}

impl HighSpike {
    pub(crate) fn ceiling(&self) -> f64 {
        MOST_TIMES_MDL * self.mdl
    }
}

impl Finding for HighSpike {
    fn status(&self) -> Status {
        Status::required(below(self.level, self.ceiling()))
    }
}

#[derive(Debug)]
pub(crate) struct LowSpike {
    pub(crate) level: f64,
    pub(crate) mdl: f64,
}

impl Finding for LowSpike {
    fn status(&self) -> Status {
        Status::required(below(self.mdl, self.level))
    }
}

/// What the spike checks cannot be made without.
#[derive(Debug, PartialEq)]
pub(crate) enum MissingLevel {
    Spike,
    Native,
}

impl Finding for MissingLevel {
    fn status(&self) -> Status {
        Status::Needed
    }
}

/// How many results were left out for being at another level.
#[derive(Debug, PartialEq)]
pub(crate) struct OtherLevels(pub(crate) usize);

impl Finding for OtherLevels {
    fn status(&self) -> Status {
        Status::recommended(self.0 == 0)
    }
}

// Guidance 3.1.5: a method blank is run, and is below the MDL

#[derive(Debug, PartialEq)]
pub(crate) enum MethodBlank {
    BelowMdl,
    NoneRecorded,
    /// The highest blank has this value, which is not below the MDL.
    NotBelowMdl(f64),
    /// A blank was entered as `<x` with this x, which is above the MDL and so shows nothing.
    CensoredAboveMdl(Decimal),
}

impl MethodBlank {
    pub(crate) fn judge(blanks: &[Analysis<'_>], mdl: f64) -> Self {
        let highest = numbers(blanks).into_iter().reduce(f64::max);
        let censored = blanks.iter().filter_map(|blank| blank.censored_at).max();
        match (highest, censored) {
            _ if blanks.is_empty() => Self::NoneRecorded,
            (Some(highest), _) if !below(highest, mdl) => Self::NotBelowMdl(highest),
            (_, Some(limit)) if below(mdl, limit.as_f64()) => Self::CensoredAboveMdl(limit),
            _ => Self::BelowMdl,
        }
    }
}

impl Finding for MethodBlank {
    fn status(&self) -> Status {
        Status::recommended(*self == Self::BelowMdl)
    }
}

// Guidance 4.2.2: signal to noise, as mean ÷ s

pub(crate) const SIGNAL_TO_NOISE: Band = Band::new(2.5, 10.0);

#[derive(Clone, Copy, Debug)]
pub(crate) struct SignalToNoise(pub(crate) f64);

impl Finding for SignalToNoise {
    fn status(&self) -> Status {
        Status::recommended(SIGNAL_TO_NOISE.holds(self.0))
    }
}

// Guidance 4.2.3: the mean recovery, within the lab's own limits

#[derive(Debug)]
pub(crate) struct MeanRecovery {
    pub(crate) mean: f64,
    pub(crate) limits: Band,
    /// How many single replicates are outside them. That alone brings no advice.
    pub(crate) outside: usize,
}

impl MeanRecovery {
    pub(crate) fn judge(set: &ReplicateSet<'_>, limits: Band) -> Option<Self> {
        let (spike, background) = (set.spike?.as_f64(), set.background.total());
        let each = set
            .replicates
            .iter()
            .filter_map(|replicate| replicate.recovery(spike, background));
        Some(Self {
            mean: set.recovery()?,
            limits,
            outside: each.filter(|recovery| !limits.holds(*recovery)).count(),
        })
    }
}

impl Finding for MeanRecovery {
    fn status(&self) -> Status {
        Status::recommended(self.limits.holds(self.mean))
    }
}

// The findings that `assess` hands to `words`

/// The checks on one set. Each is `None` where it does not apply, or there is no MDL to judge it
/// by.
pub(crate) struct ReplicateChecks<'a> {
    pub(crate) high_spike: Option<HighSpike>,
    pub(crate) low_spike: Option<LowSpike>,
    pub(crate) matrix_level: Option<MatrixLevel>,
    pub(crate) required: Option<RequiredLimits>,
    pub(crate) recovery: Option<MeanRecovery>,
    pub(crate) outliers: Option<Grubbs<'a>>,
    /// Where blanks are subtracted, this counts the numerical ones against the replicates.
    pub(crate) subtraction: Option<Count>,
    pub(crate) blank: Option<MethodBlank>,
    pub(crate) blanks: Vec<Analysis<'a>>,
}

pub(crate) struct ReplicateLimits {
    pub(crate) reported: ReportedLimits,
    pub(crate) confidence: ConfidenceLimits,
}

/// What a set whose mean is below s would give if it had been seen. One slipped decimal point causes
/// that, so a workbook needs these formulas for when the slip is mended.
pub(crate) struct IfSeen<'a> {
    pub(crate) set: ReplicateSet<'a>,
    pub(crate) reported: ReportedLimits,
    pub(crate) checks: ReplicateChecks<'a>,
}

pub(crate) struct Findings<'a> {
    pub(crate) if_seen: Option<IfSeen<'a>>,
    pub(crate) exempt: Option<ExemptAnalyte<'a>>,
    pub(crate) other_levels: OtherLevels,
    pub(crate) set: ReplicateSet<'a>,
    /// Whether the set's spike is the one in the header.
    pub(crate) spike_in_header: bool,
    pub(crate) limits: Option<ReplicateLimits>,
    pub(crate) previous_mdl: Option<f64>,
    /// What Revision 2 would report from the same results, once there are blanks enough.
    pub(crate) revision_2_mdl: Option<Decimal>,
    pub(crate) checks: ReplicateChecks<'a>,
    pub(crate) spike_values: SpikeValues,
}

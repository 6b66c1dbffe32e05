//! Rules on the results and on the reported limits, whichever procedure they came from.

pub(crate) mod outliers;
pub mod scope;

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::stats::Summary;
use crate::stats::number::{at_most, below};
use crate::stats::rounding::Rounding;
use crate::text::among;

/// What the spikes are made up in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SampleMatrix {
    Water,
    SpikedMatrix,
    /// A matrix that holds enough analyte as it is.
    Unspiked,
}

/// Whether there are enough results. With fewer, the figures are provisional.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Count {
    pub(crate) have: usize,
    pub(crate) least: usize,
}

impl Count {
    pub(crate) fn new(have: usize, least: usize) -> Self {
        Self { have, least }
    }

    pub(crate) fn missing(self) -> usize {
        self.least.saturating_sub(self.have)
    }
}

impl Finding for Count {
    fn status(&self) -> Status {
        Status::needed(self.missing() == 0)
    }
}

/// Why some results give no limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unusable {
    NonDetects(usize),
    /// Every result has this value, so s is zero.
    AllEqual(f64),
    /// The mean is below s, so the spike was not seen at all.
    NotSeen {
        mean: f64,
        sd: f64,
    },
}

impl Unusable {
    pub(crate) fn find(non_detects: usize, summary: Option<Summary>) -> Option<Self> {
        match summary {
            _ if non_detects > 0 => Some(Self::NonDetects(non_detects)),
            Some(summary) if !summary.has_spread() => Some(Self::AllEqual(summary.mean)),
            _ => None,
        }
    }

    pub(crate) fn not_seen(Summary { mean, sd, .. }: Summary) -> Option<Self> {
        below(mean, sd).then_some(Self::NotSeen { mean, sd })
    }
}

impl Finding for Unusable {
    fn status(&self) -> Status {
        Status::Fail
    }
}

/// A limit as calculated, and as it is reported.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReportedLimit {
    pub(crate) value: f64,
    pub(crate) rounding: Rounding,
    pub(crate) rounded: Decimal,
}

impl ReportedLimit {
    /// `None` when the limit rounds to zero.
    pub(crate) fn new(value: f64, rounding: Rounding) -> Option<Self> {
        let rounded = rounding
            .apply(value)
            .filter(|rounded| *rounded > Decimal::ZERO)?;
        Some(Self {
            value,
            rounding,
            rounded,
        })
    }
}

/// Guidance 3.2: an MDL should not be rounded down.
impl Finding for ReportedLimit {
    fn status(&self) -> Status {
        Status::recommended(!below(self.rounded.as_f64(), self.value))
    }
}

/// The MDL and the LOQ as reported. Either is `None` when it cannot be reported.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReportedLimits {
    pub(crate) mdl: Option<ReportedLimit>,
    pub(crate) loq: Option<ReportedLimit>,
}

/// A detection limit is below its quantitation limit, as they are reported.
pub(crate) struct LimitOrder {
    pub(crate) detection: Decimal,
    pub(crate) quantitation: Decimal,
}

impl Finding for LimitOrder {
    fn status(&self) -> Status {
        Status::required(self.detection < self.quantitation)
    }
}

/// Guidance 4.2.1: a limit may be no higher than a permit or method requires.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RequiredLimit {
    pub(crate) value: f64,
    pub(crate) most: f64,
    pub(crate) reported: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AgainstRequired {
    Meets,
    /// The calculated limit meets the requirement, but this rounded value does not.
    RoundsOver(Decimal),
    Above,
}

impl RequiredLimit {
    pub(crate) fn outcome(&self) -> AgainstRequired {
        match self.reported {
            _ if !at_most(self.value, self.most) => AgainstRequired::Above,
            Some(rounded) if below(self.most, rounded.as_f64()) => {
                AgainstRequired::RoundsOver(rounded)
            }
            _ => AgainstRequired::Meets,
        }
    }
}

impl Finding for RequiredLimit {
    fn status(&self) -> Status {
        match self.outcome() {
            AgainstRequired::Meets => Status::Pass,
            AgainstRequired::RoundsOver(_) => Status::Advice,
            AgainstRequired::Above => Status::Fail,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RequiredLimits {
    NoneGiven,
    /// Either is `None` when it is not required, or not yet calculated.
    Given {
        mdl: Option<RequiredLimit>,
        loq: Option<RequiredLimit>,
    },
}

/// Whether the user's reason for an exclusion cites a statistical test and nothing else.
pub(crate) fn cites_only_an_outlier_test(reason: &str) -> bool {
    const TESTS: &str = "outlier outliers grubbs grubb dixon statistical";
    const FILLERS: &str = "test the per high low failed result value";
    let reason = reason.to_lowercase();
    let mut words = reason
        .split(|c: char| !c.is_ascii_alphabetic())
        .filter(|word| word.len() > 2);
    words.clone().any(|word| among(word, TESTS))
        && words.all(|word| among(word, TESTS) || among(word, FILLERS))
}

/// The spikes' values, to plot.
pub(crate) struct SpikeValues {
    pub(crate) used: Vec<f64>,
    pub(crate) excluded: Vec<f64>,
}

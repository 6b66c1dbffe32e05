//! The MDL itself, whether the existing one may stay, and the lab's LOQ.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Analysis;
use crate::procedures::minimum_level::rules::MinimumLevel;
use crate::stats::number::{Band, below};

// 2(e) and 4(f): the greater of MDLs and MDLb

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum GreaterMdl {
    Spikes {
        spikes: f64,
        blanks: Option<f64>,
    },
    Blanks {
        spikes: f64,
        blanks: f64,
    },
    /// A study with no spikes. `None` when its blanks give nothing above zero.
    BlanksOnly(Option<f64>),
}

impl GreaterMdl {
    pub(crate) fn of(spikes: f64, blanks: Option<f64>) -> Self {
        match blanks {
            Some(blanks) if blanks > spikes => Self::Blanks { spikes, blanks },
            _ => Self::Spikes { spikes, blanks },
        }
    }

    pub(crate) fn of_blanks_only(blanks: Option<f64>) -> Self {
        Self::BlanksOnly(blanks.filter(|mdl| *mdl > 0.0))
    }

    pub(crate) fn mdl(self) -> Option<f64> {
        match self {
            Self::Spikes { spikes: mdl, .. } | Self::Blanks { blanks: mdl, .. } => Some(mdl),
            Self::BlanksOnly(mdl) => mdl,
        }
    }
}

impl Finding for GreaterMdl {
    fn status(&self) -> Status {
        Status::required(self.mdl().is_some())
    }
}

// 4(f): when the existing MDL may be left unchanged

pub(crate) const KEEP_RATIO: Band = Band::new(0.5, 2.0);
pub(crate) const KEEP_PERCENT_ABOVE: usize = 3;

#[derive(Debug)]
pub(crate) struct KeepRatio {
    pub(crate) verified: f64,
    pub(crate) existing: Decimal,
}

impl KeepRatio {
    pub(crate) fn ratio(&self) -> f64 {
        self.verified / self.existing.as_f64()
    }
}

impl Finding for KeepRatio {
    fn status(&self) -> Status {
        Status::recommended(KEEP_RATIO.holds(self.ratio()))
    }
}

#[derive(Debug)]
pub(crate) struct KeepBlanks {
    /// How many blanks are strictly above the existing MDL.
    pub(crate) above: usize,
    pub(crate) blanks: usize,
}

impl KeepBlanks {
    pub(crate) fn among(blanks: &[Analysis<'_>], existing: Decimal) -> Self {
        Self {
            above: blanks
                .iter()
                .filter(|blank| blank.value > Some(existing))
                .count(),
            blanks: blanks.len(),
        }
    }
}

impl Finding for KeepBlanks {
    fn status(&self) -> Status {
        Status::recommended(self.above * 100 < self.blanks * KEEP_PERCENT_ABOVE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum KeepDecision {
    MustChange,
    /// The lab may keep the existing MDL, and has not chosen to.
    MayBeKept,
    Kept,
}

#[derive(Debug)]
pub(crate) struct KeepExistingMdl {
    pub(crate) ratio: KeepRatio,
    pub(crate) blanks: KeepBlanks,
    pub(crate) decision: KeepDecision,
}

impl KeepExistingMdl {
    /// `choice` is what the lab has decided, and counts only if both tests are met.
    pub(crate) fn judge(ratio: KeepRatio, blanks: KeepBlanks, choice: KeepDecision) -> Self {
        let decision = if ratio.is_met() && blanks.is_met() {
            choice
        } else {
            KeepDecision::MustChange
        };
        Self {
            ratio,
            blanks,
            decision,
        }
    }

    pub(crate) fn kept(&self) -> Option<Decimal> {
        (self.decision == KeepDecision::Kept).then_some(self.ratio.existing)
    }
}

// The LOQ, which the regulation leaves to the lab

#[derive(Clone, Copy, Debug)]
pub(crate) enum Loq {
    /// The adopted LOQ, which stays with a kept MDL.
    Kept(Decimal),
    Stated(f64),
    MinimumLevel(MinimumLevel),
    Multiple {
        mdl: f64,
        times: f64,
    },
    TenThirds {
        mdl: f64,
    },
}

impl Loq {
    pub(crate) fn value(self) -> f64 {
        match self {
            Self::Kept(loq) => loq.as_f64(),
            Self::Stated(loq) => loq,
            Self::MinimumLevel(minimum) => minimum.level,
            Self::Multiple { mdl, times } => times * mdl,
            Self::TenThirds { mdl } => mdl * 10.0 / 3.0,
        }
    }
}

/// The LOQ must exceed the MDL, both as calculated and as reported.
#[derive(Debug)]
pub(crate) struct LoqAboveMdl {
    pub(crate) mdl: f64,
    pub(crate) loq: f64,
    pub(crate) reported_mdl: Decimal,
    pub(crate) reported_loq: Decimal,
}

impl Finding for LoqAboveMdl {
    fn status(&self) -> Status {
        Status::required(below(self.mdl, self.loq) && self.reported_mdl < self.reported_loq)
    }
}

/// TNI's interpretation 340: the LOQ is at least the spike level and the lowest calibration standard.
#[derive(Debug)]
pub(crate) struct TniLoq {
    /// The LOQ as it is reported.
    pub(crate) loq: Decimal,
    pub(crate) spike: Option<Decimal>,
    pub(crate) lowest_standard: Option<Decimal>,
}

impl TniLoq {
    pub(crate) fn least(&self) -> Option<Decimal> {
        self.spike.max(self.lowest_standard)
    }

    /// A blanks-only test has no calibration to speak of, and so needs none.
    pub(crate) fn has_standard(&self) -> bool {
        self.lowest_standard.is_some() || self.spike.is_none()
    }
}

impl Finding for TniLoq {
    fn status(&self) -> Status {
        if Some(self.loq) < self.least() {
            Status::Fail
        } else {
            Status::needed(self.has_standard())
        }
    }
}

//! Guidance 5.5, and the consensus draft's note 8. Limits are in mg/L unless it says otherwise.

use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::{ReportedLimits, RequiredLimits};
use crate::stats::number::at_most;

// 5.5.1: residual chlorine

pub(super) const CHLORINE_EXPECTED: f64 = 0.05;

// 5.5.2: solids

const SOLIDS_EXPECTED: f64 = 1.0;

pub(super) struct Weighing {
    pub(super) least_mg: f64,
    pub(super) sample_ml: f64,
}

impl Weighing {
    pub(super) fn limit(&self) -> f64 {
        self.least_mg * 1000.0 / self.sample_ml
    }

    /// The volume that would reach the expected limit.
    pub(super) fn ml_to_filter(&self) -> f64 {
        self.least_mg * 1000.0 / SOLIDS_EXPECTED
    }
}

// 5.5.3: BOD and CBOD

pub(super) const LEAST_DEPLETION: f64 = 2.0;

// 5.5.4: titrations, from the mean of 5 to 10 drops

const LEAST_DROPS: usize = 5;
const AMMONIA_EXPECTED: f64 = 1.0;

pub(super) struct Titration {
    pub(super) drop_ml: f64,
    pub(super) normality: f64,
    pub(super) equivalent_weight: f64,
    pub(super) sample_ml: f64,
}

impl Titration {
    pub(super) fn limit(&self) -> f64 {
        self.drop_ml * self.normality * self.equivalent_weight * 1000.0 / self.sample_ml
    }
}

/// How many drops were measured, where the user lists them.
pub(super) struct DropCount(pub(super) usize);

impl Finding for DropCount {
    fn status(&self) -> Status {
        Status::recommended(self.0 >= LEAST_DROPS)
    }
}

// 5.5: what the guidance expects a lab to reach

pub(super) enum ExpectedLimit {
    Ammonia(f64),
    Solids { limit: f64, ml_to_filter: f64 },
    Chlorine(f64),
}

impl ExpectedLimit {
    pub(super) fn lab_limit(&self) -> f64 {
        match *self {
            Self::Ammonia(limit) | Self::Solids { limit, .. } | Self::Chlorine(limit) => limit,
        }
    }

    pub(super) fn guidance_limit(&self) -> f64 {
        match self {
            Self::Ammonia(_) => AMMONIA_EXPECTED,
            Self::Solids { .. } => SOLIDS_EXPECTED,
            Self::Chlorine(_) => CHLORINE_EXPECTED,
        }
    }
}

impl Finding for ExpectedLimit {
    fn status(&self) -> Status {
        Status::recommended(at_most(self.lab_limit(), self.guidance_limit()))
    }
}

// The draft's note 8: the estimated detection limit of isotope dilution, in ng/L or ng/g

pub(super) const TIMES_NOISE: f64 = 2.5;

pub(super) struct IsotopeDilution {
    pub(super) noise: f64,
    pub(super) standard_ng: f64,
    pub(super) standard_height: f64,
    pub(super) response_factor: f64,
    pub(super) extracted: f64,
    /// The sample's solids, as a fraction.
    pub(super) solids: f64,
    /// The lab's Ld, in the study's units. The higher of it and the estimate applies.
    pub(super) ld: Option<f64>,
}

impl IsotopeDilution {
    pub(super) fn estimate(&self) -> f64 {
        self.noise * TIMES_NOISE * self.standard_ng
            / (self.standard_height * self.response_factor * self.extracted * self.solids)
    }
}

// The findings that `assess` hands to `words`

pub(super) enum CalculationBasis {
    Titration(Titration),
    Weighing(Weighing),
    Bod {
        dilution: f64,
    },
    ExpectedChlorine,
    /// The lab's own limit, in the study's units.
    AchievedChlorine(f64),
    /// The instrument's resolution, in the study's units.
    Resolution(f64),
    Isotope(IsotopeDilution),
}

impl CalculationBasis {
    /// `shift` is the power of ten that turns the rule's units into the study's.
    pub(super) fn limit(&self, shift: i32) -> f64 {
        let factor = 10_f64.powi(shift);
        match self {
            Self::Titration(titration) => titration.limit() * factor,
            Self::Weighing(weighing) => weighing.limit() * factor,
            Self::Bod { dilution } => LEAST_DEPLETION * dilution * factor,
            Self::ExpectedChlorine => CHLORINE_EXPECTED * factor,
            Self::AchievedChlorine(limit) | Self::Resolution(limit) => *limit,
            Self::Isotope(isotope) => (isotope.estimate() * factor).max(isotope.ld.unwrap_or(0.0)),
        }
    }
}

pub(super) struct CalculatedLimit {
    pub(super) shift: i32,
    pub(super) reported: ReportedLimits,
    pub(super) required: RequiredLimits,
}

#[derive(Default)]
pub(super) struct Findings {
    pub(super) drops: Option<DropCount>,
    pub(super) basis: Option<CalculationBasis>,
    pub(super) expected: Option<ExpectedLimit>,
    /// `None` when an input is missing, or the limit cannot be put in the study's units.
    pub(super) limit: Option<CalculatedLimit>,
}

//! What both regressions ask of the design and of the line.

use crate::evaluation::{Finding, Status};
use crate::stats::regression::{RegressionLine, lowest_x_satisfying};
use crate::stats::{Summary, critical};

/// The limit that the lab reports, and so the one that the verdict rests on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RegressionLimit {
    Lcmrl,
    HubauxVos,
}

/// The numerical results at one level.
pub(crate) struct LevelResults {
    pub(crate) spike: f64,
    pub(crate) results: Vec<f64>,
    pub(crate) summary: Option<Summary>,
}

pub(crate) fn points(levels: &[LevelResults]) -> Vec<[f64; 2]> {
    levels
        .iter()
        .flat_map(|level| level.results.iter().map(|result| [level.spike, *result]))
        .collect()
}

// The design

/// A number of levels, and the replicates needed at each.
struct DesignSize {
    replicates: usize,
    levels: usize,
}

/// EPA 2004 asks for either of these designs.
const FULL: [DesignSize; 2] = [
    DesignSize {
        replicates: 7,
        levels: 3,
    },
    DesignSize {
        replicates: 5,
        levels: 4,
    },
];
/// The app also accepts this smaller design, with advice.
const THIN: DesignSize = DesignSize {
    replicates: 4,
    levels: 5,
};
/// These minimums for Hubaux and Vos are the app's own. The blanks count as a level.
const LEAST_LEVELS: usize = 3;
const LEAST_RESULTS: usize = 7;

#[derive(Debug)]
pub(crate) struct RegressionDesign {
    pub(crate) limit: RegressionLimit,
    pub(crate) spikes: usize,
    pub(crate) levels: usize,
    blanks: usize,
    full: bool,
    thin: bool,
}

impl RegressionDesign {
    pub(crate) fn of(
        limit: RegressionLimit,
        levels: &[LevelResults],
        spikes: usize,
        blanks: usize,
    ) -> Self {
        let has = |layout: &DesignSize| {
            levels
                .iter()
                .filter(|level| level.results.len() >= layout.replicates)
                .count()
                >= layout.levels
        };
        Self {
            limit,
            spikes,
            levels: levels.len(),
            blanks,
            full: FULL.iter().any(has),
            thin: has(&THIN),
        }
    }

    pub(crate) fn suits_lcmrl(&self) -> bool {
        self.full || self.thin
    }

    pub(crate) fn is_enough(&self) -> bool {
        match self.limit {
            RegressionLimit::Lcmrl => self.suits_lcmrl(),
            RegressionLimit::HubauxVos => {
                self.levels + usize::from(self.blanks > 0) >= LEAST_LEVELS
                    && self.spikes + self.blanks >= LEAST_RESULTS
            }
        }
    }
}

impl Finding for RegressionDesign {
    fn status(&self) -> Status {
        if self.is_enough() {
            Status::recommended(self.full || self.limit == RegressionLimit::HubauxVos)
        } else {
            Status::Needed
        }
    }
}

// The app's own rule: results rise with the spike by more than chance, and scatter about the line

const SLOPE_PERCENTILE: f64 = 0.99;
/// Scatter below this share of the slope is only binary noise.
const NO_SCATTER: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slope {
    Rising(f64),
    NoScatter,
    FlatOrFalling,
}

impl Slope {
    pub(crate) fn of(line: &RegressionLine) -> Self {
        let exact = line.residual_sd <= NO_SCATTER * line.slope.abs();
        if exact && line.slope > 0.0 {
            Self::NoScatter
        } else if !exact
            && line.slope > critical::exact_t(SLOPE_PERCENTILE, line.df) * line.slope_error()
        {
            Self::Rising(line.slope)
        } else {
            Self::FlatOrFalling
        }
    }
}

impl Finding for Slope {
    fn status(&self) -> Status {
        Status::required(matches!(self, Self::Rising(_)))
    }
}

// The app's own rule: a limit is never extrapolated beyond the levels that were spiked

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LimitSearch {
    BelowLowest,
    At(f64),
    AboveHighest,
}

impl LimitSearch {
    /// The lowest level from which `holds` is true up to the highest.
    pub(crate) fn search(lowest: f64, highest: f64, holds: &dyn Fn(f64) -> bool) -> Self {
        match lowest_x_satisfying(lowest, highest, holds) {
            None => Self::AboveHighest,
            Some(level) if level <= lowest => Self::BelowLowest,
            Some(level) => Self::At(level),
        }
    }

    pub(crate) fn value(self) -> Option<f64> {
        if let Self::At(level) = self {
            Some(level)
        } else {
            None
        }
    }
}

/// Whether a regression gives its limit. Only the one that is reported can fail the study.
pub(crate) struct LimitObtained {
    pub(crate) has_limit: bool,
    pub(crate) is_reported: bool,
}

impl Finding for LimitObtained {
    fn status(&self) -> Status {
        let judge = if self.is_reported {
            Status::required
        } else {
            Status::recommended
        };
        judge(self.has_limit)
    }
}

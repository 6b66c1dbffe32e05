//! Which level to spike at, and how to dilute a stock to it.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::procedures::replicates::rules::{LEAST_REPLICATES, MOST_TIMES_MDL};
use crate::stats::number::{at_most, below, decimal, magnitude, scaled};
use crate::stats::rounding::nearest_1_2_5;
use crate::stats::{Summary, critical};
use crate::study::stock::{Stock, StockProblem};

// The level

/// Under Revision 2 the spike is near this many times the MDL, within the 2 to 10 of 2(a).
pub(crate) const REVISION_2_TIMES_MDL: f64 = 5.0;

/// Yields 1, 2 and 5 × 10ⁿ in rising order, for three decades from that of `value`.
fn easy_levels(value: f64) -> impl Iterator<Item = Decimal> {
    let first = decimal(value).filter(|_| value > 0.0).map(magnitude);
    let powers = first.into_iter().flat_map(|first| first..first + 3);
    powers.flat_map(|power| {
        [1, 2, 5]
            .into_iter()
            .filter_map(move |digit| scaled(digit, power))
    })
}

pub(crate) fn level_for_revision_2(mdl: f64) -> Option<Decimal> {
    decimal(nearest_1_2_5(REVISION_2_TIMES_MDL * mdl)?)
}

/// Spikes that were not detected give no spread to go by, so the level is at least doubled.
pub(crate) fn level_after_non_detects(level: f64) -> Option<Decimal> {
    easy_levels(level).find(|higher| at_most(2.0 * level, higher.as_f64()))
}

/// What seven more replicates would give under Appendix C, if the spread stays as it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RepeatStudy {
    /// This is the present standard deviation times the t for seven results.
    pub(crate) likely_mdl: f64,
    present_df: usize,
}

impl RepeatStudy {
    const DF: usize = LEAST_REPLICATES - 1;

    pub(crate) fn after(present: Summary) -> Self {
        Self {
            likely_mdl: critical::t99(Self::DF) * present.sd,
            present_df: present.df(),
        }
    }

    /// Both spike checks pass when the new MDL lies between a tenth of the spike and the spike. The
    /// ratio of the two studies' variances follows F.
    pub(crate) fn pass_chance(self, level: f64) -> f64 {
        let chance_above =
            |mdl: f64| critical::f_tail((mdl / self.likely_mdl).powi(2), Self::DF, self.present_df);
        chance_above(level / MOST_TIMES_MDL) - chance_above(level)
    }

    pub(crate) fn best_level(self) -> Option<Decimal> {
        let chance = |level: &Decimal| self.pass_chance(level.as_f64());
        easy_levels(self.likely_mdl).max_by(|a, b| chance(a).total_cmp(&chance(b)))
    }
}

// The recipe

/// A smaller volume is hard to pipette.
pub(crate) const LEAST_ML: f64 = 0.5;
/// A dilution that leaves at least this much to pipette is preferred.
const EASY_ML: f64 = 1.0;
/// No step takes more than a tenth of the flask.
pub(crate) const LEAST_DILUTION: f64 = 10.0;
/// From this size on, a flask can make every level within those two limits.
pub(crate) const AMPLE_FLASK_ML: f64 = LEAST_ML * LEAST_DILUTION * LEAST_DILUTION;
pub(crate) const MOST_STEPS: usize = 5;
/// An intermediate standard is diluted by one of these, so that its concentration is a round number.
const INTERMEDIATE_DILUTIONS: [f64; 3] = [10.0, 100.0, 1000.0];

#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub(crate) stock: Stock,
    /// Each volume is diluted to the flask's mark. The first is of the stock, and each later one is
    /// of the solution before it.
    pub(crate) volumes_ml: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum NoRecipe {
    NoStock,
    Unreadable(StockProblem),
    WeakStock { stock: f64, level: f64 },
    SmallFlask { flask_ml: f64 },
    TooManySteps,
}

impl Recipe {
    pub(crate) fn of(stock: Stock, level: f64) -> Result<Self, NoRecipe> {
        let Stock {
            concentration,
            flask_ml,
        } = stock;
        let most_ml = flask_ml / LEAST_DILUTION;
        let (mut last_ml, mut volumes_ml) = (level * flask_ml / concentration, vec![]);
        if below(most_ml, last_ml) {
            return Err(NoRecipe::WeakStock {
                stock: concentration,
                level,
            });
        }
        while below(last_ml, LEAST_ML) {
            if volumes_ml.len() + 1 == MOST_STEPS {
                return Err(NoRecipe::TooManySteps);
            }
            let mut possible = INTERMEDIATE_DILUTIONS.into_iter().filter(|times| {
                at_most(LEAST_ML, flask_ml / times) && at_most(last_ml * times, most_ml)
            });
            // Of the dilutions that leave enough to pipette, the best needs no large volume.
            let largest_ml = |times: &f64| (flask_ml / times).max(last_ml * times);
            let enough = possible
                .clone()
                .filter(|times| at_most(EASY_ML, last_ml * times));
            let enough = enough.min_by(|a, b| largest_ml(a).total_cmp(&largest_ml(b)));
            let times =
                (enough.or(possible.next_back())).ok_or(NoRecipe::SmallFlask { flask_ml })?;
            volumes_ml.push(flask_ml / times);
            last_ml *= times;
        }
        volumes_ml.push(last_ml);
        Ok(Self { stock, volumes_ml })
    }
}

impl Finding for Result<Recipe, NoRecipe> {
    fn status(&self) -> Status {
        Status::recommended(self.is_ok())
    }
}

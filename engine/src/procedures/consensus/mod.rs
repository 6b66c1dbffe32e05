//! The Consensus Group's 2006 draft on the critical level (Lc) and the quantitation limit (QL).

mod comparison;
pub(super) mod estimate;
pub(super) mod matrix;
mod normality;
pub(super) mod ongoing;
mod ql_checks;
mod spike_sets;

use super::Procedure;
use crate::stats::Summary;
use crate::stats::number::{at_most, within};
use crate::stats::rounding::Rounding;
use crate::study::Field;
use crate::study::field::Input;

const SOURCE: &str = "Consensus Group draft 4 (May 2006), a proposal to EPA";

/// Section 6.2, which governs over 4.1.1.5.
const LC_ROUNDING: Rounding = Rounding::nearest(1);
const QL_ROUNDING: Rounding = Rounding::nearest(2);

static ANALYTES: Field = Field::new(
    "analyte-count",
    "Analytes in the method",
    Input::Choice(&[
        ("one", "One"),
        ("several", "2 to 10 (tests at 95%)"),
        ("many", "More than 10 (tests at 99%)"),
    ]),
);

/// Whether a procedure has rules across a method's analytes.
pub(super) fn counts_peers(procedure: &Procedure) -> bool {
    procedure == &estimate::PROCEDURE || procedure == &ongoing::PROCEDURE
}

/// The significance level of the two-tailed tests (note 5).
fn significance(analytes: &str) -> f64 {
    if analytes == "many" { 0.01 } else { 0.05 }
}

/// A set of spikes in percent, as 4.1.1.10, 4.1.2.5 and 5.2.1 judge it.
#[derive(Clone, Copy)]
struct Tolerances {
    of_mean: f64,
    of_level: f64,
    recovery: f64,
}

impl Tolerances {
    fn of(set: &Summary, level: f64) -> Self {
        Self {
            of_mean: set.sd / set.mean * 100.0,
            of_level: set.sd / level * 100.0,
            recovery: set.mean / level * 100.0,
        }
    }

    /// The first that is not met.
    fn broken(self) -> Option<&'static str> {
        if within(self.recovery, 50.0, 150.0) {
            (!at_most(self.of_mean.max(self.of_level), 20.0))
                .then_some("s is over 20% of the mean or the spike")
        } else {
            Some("recovery is outside 50 to 150%")
        }
    }
}

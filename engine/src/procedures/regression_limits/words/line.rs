//! What both regressions say of their line.

use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::procedures::regression_limits::rules::line::Slope;
use crate::stats::number::show;

const SLOPE: Rule = Rule::statistical("slope", "A rising line", "");

pub(super) const MORE_DIGITS: &str =
    "Enter the results with all the digits that the instrument gives.";
pub(super) const HIGHER_SPIKE: &str = "Add spikes at a higher level.";

impl WriteToSheet for Slope {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match *self {
            Self::Rising(slope) => (format!("The slope is {}.", show(slope)), ""),
            Self::NoScatter => (
                "The results lie exactly on a line, so there is no spread to work from.".into(),
                MORE_DIGITS,
            ),
            Self::FlatOrFalling => (
                "The line is flat or falling, because the results do not rise with the spike."
                    .into(),
                "Check the spike levels, or spike higher.",
            ),
        };
        sheet.check(&SLOPE, self, &detail, remedy);
    }
}

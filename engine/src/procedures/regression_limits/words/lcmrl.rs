//! The LCMRL, or why there is none.

use super::line::{HIGHER_SPIKE, MORE_DIGITS};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Plot, Rule, Shape, Style};
use crate::procedures::common::words::limits::{adoptable_level, reported, rounded};
use crate::procedures::regression_limits::rules::Findings;
use crate::procedures::regression_limits::rules::lcmrl::{Lcmrl, LcmrlFit, Weighting};
use crate::procedures::regression_limits::rules::line::{
    LevelResults, LimitObtained, LimitSearch, RegressionLimit, points,
};
use crate::stats::number::{Band, long, show};

const SPREAD: Rule = Rule::statistical("spread", "Spread at each level", "");
const VARIANCE: Rule = Rule::statistical("constant-variance", "Weighting", "EPA 2004");
const RANGE: Rule = Rule::statistical("lcmrl-range", "LCMRL within the spiked range", "EPA 2004");

pub(super) fn write(sheet: &mut EvaluationSheet<'_>, findings: &Findings, lcmrl: &Lcmrl) {
    let is_reported = findings.design.limit == RegressionLimit::Lcmrl;
    let obtained = LimitObtained {
        has_limit: lcmrl.value().is_some(),
        is_reported,
    };
    if let (true, Lcmrl::NotRising(slope) | Lcmrl::Fitted { slope, .. }) = (is_reported, lcmrl) {
        slope.write(sheet);
    }
    let fit = match lcmrl {
        Lcmrl::NoSpreadAt(spike) => {
            let detail = format!(
                "Every result at {} is the same, so there is no LCMRL.",
                long(*spike)
            );
            return sheet.check(&SPREAD, &obtained, &detail, MORE_DIGITS);
        }
        Lcmrl::NotRising(_) => return,
        Lcmrl::Fitted { weighting, fit, .. } => {
            weighting.write(sheet);
            fit
        }
    };
    let Some(fit) = fit else {
        let detail =
            "The results' spread changes too sharply between levels for a line to be fitted.";
        return sheet.check(
            &RANGE,
            &obtained,
            detail,
            "Check the results and their levels.",
        );
    };
    let (low, high) = (long(fit.spiked.low), long(fit.spiked.high));
    let (detail, remedy) = match fit.found {
        LimitSearch::BelowLowest => (
            format!("The LCMRL is below the lowest spike ({low})."),
            "Add spikes at a lower level.",
        ),
        LimitSearch::At(_) => (
            format!("The LCMRL lies between the lowest spike ({low}) and the highest ({high})."),
            "",
        ),
        LimitSearch::AboveHighest => (
            format!("The LCMRL is above the highest spike ({high})."),
            HIGHER_SPIKE,
        ),
    };
    sheet.check(&RANGE, &obtained, &detail, remedy);
    if let LimitSearch::At(value) = fit.found {
        let (intercept, slope) = (long(fit.line.intercept), long(fit.line.slope));
        sheet.figure("lcmrl", "LCMRL", value).working(&format!(
            "the lowest level from which the 99% band about {intercept} + {slope} × spike stays \
             within 50 to 150%"
        ));
    }
    if is_reported {
        let [limit, _] = findings.reported;
        reported(sheet, "lcmrl", "Reported LCMRL", limit);
        adoptable_level(sheet, rounded(limit));
    }
    sheet.plot(plot(&findings.levels, fit, sheet.units));
}

impl WriteToSheet for Weighting {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let test = format!("Cook-Weisberg score {}", show(self.score));
        let detail = match self.power.map(show) {
            Some(power) => {
                format!(
                    "The results' spread grows as the spike to the power {power} ({test}), so the \
                     line is weighted."
                )
            }
            None => format!("The results' spread is taken to be the same at every level ({test})."),
        };
        sheet.applied(&VARIANCE, &detail);
    }
}

/// Results are plotted as recoveries, so that the 50% and 150% lines are level and the low end is
/// not squeezed into a corner.
fn plot(levels: &[LevelResults], fit: &LcmrlFit, units: &str) -> Plot {
    let Band { low, high } = fit.spiked;
    let recovered = |[spike, result]: [f64; 2]| [spike, result / spike * 100.0];
    let curve = |side: fn(Band) -> f64| {
        let spikes = (0..=80).map(|step| low * (high / low).powf(f64::from(step) / 80.0));
        spikes
            .map(|spike| recovered([spike, side(fit.band(spike))]))
            .collect()
    };
    let lcmrl = fit
        .found
        .value()
        .map(|lcmrl| vec![[lcmrl, 50.0], [lcmrl, 150.0]]);
    Plot::new(
        Shape::Scatter,
        "Recovery and its 99% prediction band",
        &format!("Spike {units}"),
        "% recovery",
    )
    .series(
        "Spikes",
        Style::Dots,
        points(levels).into_iter().map(recovered).collect(),
    )
    .series("99% band", Style::Line, curve(|band| band.high))
    .series("", Style::Line, curve(|band| band.low))
    .series("LCMRL", Style::Dashes, lcmrl.unwrap_or_default())
    .mark("150%", Some(150.0))
    .mark("50%", Some(50.0))
}

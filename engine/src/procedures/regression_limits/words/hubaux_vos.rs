//! Hubaux and Vos's limits, or why there are none.

use super::line::HIGHER_SPIKE;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Plot, Rule, Shape, Style};
use crate::procedures::common::words::limits::{adoptable, reported, rounded};
use crate::procedures::regression_limits::rules::Findings;
use crate::procedures::regression_limits::rules::hubaux_vos::HubauxVos;
use crate::procedures::regression_limits::rules::line::{
    LimitObtained, LimitSearch, RegressionLimit,
};
use crate::stats::number::{Band, long};

const RANGE: Rule = Rule::statistical(
    "ld-range",
    "Detection limit within the spiked range",
    "Hubaux and Vos",
);

pub(super) fn write(sheet: &mut EvaluationSheet<'_>, findings: &Findings, fit: &HubauxVos) {
    let is_reported = findings.design.limit == RegressionLimit::HubauxVos;
    if is_reported {
        fit.slope.write(sheet);
    }
    let Some(found) = fit.detection else { return };
    let (low, high) = (long(fit.spiked.low), long(fit.spiked.high));
    let (detail, remedy) = match found {
        LimitSearch::BelowLowest => (
            format!("The detection limit is below the lowest spike ({low})."),
            "Add blanks, or spikes at a lower level.",
        ),
        LimitSearch::At(_) => (
            format!(
                "The detection limit lies between the lowest spike ({low}) and the highest \
                 ({high})."
            ),
            "",
        ),
        LimitSearch::AboveHighest => (
            format!("The detection limit is above the highest spike ({high})."),
            HIGHER_SPIKE,
        ),
    };
    sheet.check(
        &RANGE,
        &LimitObtained {
            has_limit: found.value().is_some(),
            is_reported,
        },
        &detail,
        remedy,
    );
    if let Some(limits) = fit.limits() {
        figures(sheet, fit, limits.decision, limits.detection);
    }
    if is_reported {
        let [lc, ld] = findings.reported;
        reported(sheet, "lc", "Reported decision limit", lc);
        reported(sheet, "ld", "Reported detection limit", ld);
        adoptable(sheet, "", rounded(lc), None);
        // The plot of the limit that is reported comes first.
        sheet.evaluation.plots.insert(0, plot(fit, sheet.units));
    }
}

fn figures(sheet: &mut EvaluationSheet<'_>, fit: &HubauxVos, lc: f64, ld: f64) {
    let (line, response) = (fit.line, fit.decision_response());
    let [intercept, slope, t, error] = [
        line.intercept,
        line.slope,
        fit.t,
        line.prediction_error(0.0, 1.0),
    ]
    .map(long);
    sheet.ratio("intercept", "Intercept", line.intercept);
    sheet.ratio("slope", "Slope", line.slope);
    sheet
        .ratio("lc-response", "Decision limit, as a response", response)
        .working(&format!(
            "the upper band at zero = {intercept} + {t} × {error}"
        ));
    sheet
        .figure("lc", "Decision limit", lc)
        .working(&format!("({} − {intercept}) ÷ {slope}", long(response)))
        .formula("({lc-response}-{intercept})/{slope}");
    sheet
        .figure("ld", "Detection limit", ld)
        .working("where the lower band reaches the decision limit");
}

fn plot(fit: &HubauxVos, units: &str) -> Plot {
    let Band { low, high } = fit.spiked;
    let curve = |side: fn(Band) -> f64| {
        let spikes = (0..=40).map(|step| low + (high - low) * f64::from(step) / 40.0);
        spikes.map(|spike| [spike, side(fit.band(spike))]).collect()
    };
    Plot::new(
        Shape::Scatter,
        "Results and their 99% prediction band",
        &format!("Spike {units}"),
        "Result",
    )
    .series("Results", Style::Dots, fit.points.clone())
    .series("99% band", Style::Line, curve(|band| band.high))
    .series("", Style::Line, curve(|band| band.low))
    .mark("Decision", Some(fit.decision_response()))
}

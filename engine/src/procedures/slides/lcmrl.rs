//! The lowest concentration minimum reporting level, by EPA's 2004 regression.

use super::calibration::{Level, points, rises};
use crate::evaluation::{Plot, Shape, Style};
use crate::procedures::sheet::{Rule, Sheet};
use crate::stats::critical;
use crate::stats::number::{long, show};
use crate::stats::regression::{Line, lowest_holding};

const SPREAD: Rule = Rule::statistical("spread", "Spread at each level", "");
const VARIANCE: Rule = Rule::statistical("constant-variance", "Weighting", "EPA 2004");
const RANGE: Rule = Rule::statistical("lcmrl-range", "LCMRL within the spiked range", "EPA 2004");

/// `reported` is false when the verdict rests on the other limit.
pub(super) fn find(sheet: &mut Sheet<'_>, levels: &[Level], reported: bool) {
    let judge = if reported {
        Sheet::require
    } else {
        Sheet::recommend
    };
    if let Some(flat) = levels
        .iter()
        .find(|level| level.summary.is_some_and(|set| !set.has_spread()))
    {
        judge(
            sheet,
            &SPREAD,
            false,
            format!(
                "Every result at {} is the same, so there is no LCMRL.",
                long(flat.spike)
            ),
            "Enter the instrument's further digits.",
        );
        return;
    }
    let points = points(levels);
    let Some(ordinary) = Line::ordinary(&points).filter(|line| rises(sheet, line, reported)) else {
        return;
    };
    let score = ordinary.variance_score(&points).unwrap_or(0.0);
    let power = (score > critical::chi_square(0.95, 1))
        .then(|| power(levels))
        .flatten();
    let detail = match power {
        Some(power) => format!(
            "The spread grows as spike^{} (Cook-Weisberg {}), so the line is weighted.",
            show(power),
            show(score)
        ),
        None => format!(
            "The spread is taken as constant (Cook-Weisberg {}).",
            show(score)
        ),
    };
    sheet.require(&VARIANCE, true, detail, "");
    let weight = |x: f64| x.powf(-2.0 * power.unwrap_or(0.0));
    let Some(line) = Line::weighted(
        &points
            .iter()
            .map(|[x, y]| [*x, *y, weight(*x)])
            .collect::<Vec<_>>(),
    ) else {
        judge(
            sheet,
            &RANGE,
            false,
            "The spread changes too sharply between levels to fit a line.".into(),
            "Check the results and their levels.",
        );
        return;
    };
    let t = critical::exact_t(0.995, line.df);
    let band = |x: f64, side: f64| line.at(x) + side * t * line.prediction_error(x, weight(x));
    let (low, high) = (levels[0].spike, levels[levels.len() - 1].spike);

    match lowest_holding(low, high, &|x| {
        band(x, -1.0) >= 0.5 * x && band(x, 1.0) <= 1.5 * x
    }) {
        None => {
            _ = judge(
                sheet,
                &RANGE,
                false,
                format!("The LCMRL is above the highest spike, {}.", long(high)),
                "A higher spike level is needed.",
            );
        }
        Some(lcmrl) if lcmrl <= low => {
            _ = judge(
                sheet,
                &RANGE,
                false,
                format!("The LCMRL is below the lowest spike, {}.", long(low)),
                "A lower spike level is needed.",
            );
        }
        Some(lcmrl) => {
            judge(
                sheet,
                &RANGE,
                true,
                format!("It lies between {} and {}.", long(low), long(high)),
                "",
            );
            let working = format!(
                "the lowest level from which the 99% band about {} + {} × spike stays within 50 to 150%",
                long(line.intercept),
                long(line.slope)
            );
            sheet.figure("lcmrl", "LCMRL", lcmrl).working(working);
            if reported {
                let limit = sheet.reported("lcmrl", "Reported LCMRL", lcmrl, sheet.rounding());
                sheet.limits("", limit, limit);
            }
        }
    }
    // As recoveries, the 50% and 150% lines are level and the low end is not squeezed into a corner.
    let curve = |side: f64| {
        (0..=80)
            .map(|step| low * (high / low).powf(f64::from(step) / 80.0))
            .map(|x| [x, band(x, side) / x * 100.0])
            .collect()
    };
    let plot = Plot::new(
        Shape::Scatter,
        "Recovery and its 99% prediction band",
        &format!("Spike {}", sheet.units),
        "% recovery",
    )
    .series(
        "Spikes",
        Style::Dots,
        points.iter().map(|[x, y]| [*x, y / x * 100.0]).collect(),
    )
    .series("99% band", Style::Line, curve(1.0))
    .series("", Style::Line, curve(-1.0))
    .series(
        "LCMRL",
        Style::Dashes,
        sheet
            .out
            .figure("lcmrl")
            .map_or(vec![], |lcmrl| vec![[lcmrl, 50.0], [lcmrl, 150.0]]),
    );
    sheet
        .out
        .plots
        .push(plot.mark("150%", Some(150.0)).mark("50%", Some(50.0)));
}

/// The p of s ∝ spike^p, from the levels' log s weighted by degrees of freedom.
fn power(levels: &[Level]) -> Option<f64> {
    let point = |level: &Level| {
        level
            .summary
            .map(|set| [level.spike.ln(), set.sd.ln(), set.df() as f64])
    };
    Line::weighted(&levels.iter().filter_map(point).collect::<Vec<_>>()).map(|line| line.slope)
}

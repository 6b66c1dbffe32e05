//! Hubaux and Vos's decision and detection limits, from an ordinary regression's 99% prediction band.

use super::calibration::{Level, points, rises};
use crate::evaluation::{Plot, Shape, Style};
use crate::procedures::sheet::{Rule, Sheet};
use crate::stats::critical;
use crate::stats::number::long;
use crate::stats::regression::{Line, lowest_holding};
use crate::study::Field;
use crate::study::field::Input;

pub(super) static SIDES: Field = Field::new(
    "band-sides",
    "Hubaux and Vos band",
    Input::Choice(&[("two", "Two-sided"), ("one", "One-sided")]),
);

const RANGE: Rule = Rule::statistical(
    "ld-range",
    "Detection limit within the spiked range",
    "Hubaux and Vos",
);

/// `reported` is false when the verdict rests on the other limit.
pub(super) fn find(sheet: &mut Sheet<'_>, levels: &[Level], blanks: &[f64], reported: bool) {
    let mut points: Vec<_> = blanks.iter().map(|blank| [0.0, *blank]).collect();
    points.extend(self::points(levels));
    let Some(line) = Line::ordinary(&points).filter(|line| rises(sheet, line, reported)) else {
        return;
    };
    let t = critical::exact_t(
        if sheet.get(&SIDES) == "one" {
            0.99
        } else {
            0.995
        },
        line.df,
    );
    let band = |x: f64, side: f64| line.at(x) + side * t * line.prediction_error(x, 1.0);
    let (low, high, decision) = (points[0][0], points[points.len() - 1][0], band(0.0, 1.0));

    let judge = if reported {
        Sheet::require
    } else {
        Sheet::recommend
    };
    let found = lowest_holding(low, high, &|x| band(x, -1.0) >= decision);
    match found {
        None => {
            _ = judge(
                sheet,
                &RANGE,
                false,
                format!("It is above the highest spike, {}.", long(high)),
                "A higher spike level is needed.",
            );
        }
        Some(ld) if ld <= low => {
            _ = judge(
                sheet,
                &RANGE,
                false,
                format!("It is below the lowest spike, {}.", long(low)),
                "Add blanks or a lower level.",
            );
        }
        Some(ld) => {
            judge(
                sheet,
                &RANGE,
                true,
                format!("It lies between {} and {}.", long(low), long(high)),
                "",
            );
            sheet.ratio("intercept", "Intercept", line.intercept);
            sheet.ratio("slope", "Slope", line.slope);
            let working = format!(
                "the upper band at zero = {} + {} × {}",
                long(line.intercept),
                long(t),
                long(line.prediction_error(0.0, 1.0))
            );
            sheet
                .ratio("lc-response", "Decision limit, as a response", decision)
                .working(working);
            let lc = (decision - line.intercept) / line.slope;
            let working = format!(
                "({} − {}) ÷ {}",
                long(decision),
                long(line.intercept),
                long(line.slope)
            );
            sheet
                .figure("lc", "Decision limit", lc)
                .working(working)
                .formula("({lc-response}-{intercept})/{slope}");
            sheet
                .figure("ld", "Detection limit", ld)
                .working("where the lower band reaches the decision limit");
            if reported {
                let rounding = sheet.rounding();
                let limit = sheet.reported("lc", "Reported decision limit", lc, rounding);
                sheet.reported("ld", "Reported detection limit", ld, rounding);
                sheet.limits("", limit, None);
            }
        }
    }
    if reported {
        let curve = |side: f64| {
            (0..=40)
                .map(|step| low + (high - low) * f64::from(step) / 40.0)
                .map(|x| [x, band(x, side)])
                .collect()
        };
        let plot = Plot::new(
            Shape::Scatter,
            "Results and their 99% prediction band",
            &format!("Spike {}", sheet.units),
            "Result",
        );
        let plot = plot
            .series("Results", Style::Dots, points)
            .series("99% band", Style::Line, curve(1.0))
            .series("", Style::Line, curve(-1.0));
        sheet.out.plots.push(plot.mark("Decision", Some(decision)));
    }
}

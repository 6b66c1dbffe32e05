//! Whether the data look normal, from 20 points (1.5).

use crate::evaluation::{Plot, Shape, Style};
use crate::procedures::sheet::{Rule, Sheet};
use crate::stats::number::brief;
use crate::stats::{Summary, normality};

const NORMAL: Rule = Rule::statistical("normality", "Normal distribution", "Draft 1.5");

/// With `use_logs`, it is the logarithms that should be normal.
pub(super) fn check(sheet: &mut Sheet<'_>, values: &[f64], use_logs: bool) {
    if values.len() < 20 {
        return sheet.skip(&NORMAL, "It needs 20 points.");
    }
    let logs: Vec<_> = if values.iter().all(|value| *value > 0.0) {
        values.iter().map(|value| value.ln()).collect()
    } else {
        vec![]
    };
    let judged = if use_logs { &logs } else { values };
    let (Some(test), Some(summary)) = (normality::test(judged), Summary::of_floats(judged)) else {
        return sheet.skip(&NORMAL, "");
    };
    sheet.ratio("normality-w", &format!("{} W", test.test), test.w);
    sheet.ratio("normality-p", &format!("{} p", test.test), test.p);
    let remedy = match normality::test(&logs).filter(|logs| !use_logs && logs.p >= 0.05) {
        Some(logs) => format!(
            "Their logarithms look normal (p = {}): consider the log transform.",
            brief(logs.p)
        ),
        None => "Lc assumes normal data, so treat it with care.".into(),
    };
    let p = if test.p < 0.0001 {
        "p < 0.0001".into()
    } else {
        format!("p = {}", brief(test.p))
    };
    let detail = format!(
        "The {} {}look normal at 5% ({p}).",
        if use_logs { "logarithms" } else { "results" },
        if test.p >= 0.05 { "" } else { "do not " }
    );
    sheet.recommend(&NORMAL, test.p >= 0.05, detail, &remedy);

    let ends = [test.points.first(), test.points.last()]
        .into_iter()
        .flatten()
        .map(|[z, _]| [*z, summary.mean + z * summary.sd])
        .collect();
    let plot = Plot::new(
        Shape::Scatter,
        "Normal probability plot",
        "Normal score",
        if use_logs { "Logarithm" } else { sheet.units },
    );
    sheet
        .out
        .plots
        .push(plot.series("Results", Style::Dots, test.points).series(
            "Normal",
            Style::Dashes,
            ends,
        ));
}

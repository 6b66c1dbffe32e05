//! Blanks and spikes over time, against the MDL in force.

use crate::Day;
use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Plot, Shape, Style};
use crate::procedures::analysis::Analysis;
use crate::procedures::revision2::findings::Findings;
use crate::study::Kind;

fn x(day: Day) -> f64 {
    day.serial().into()
}

fn points<'a>(results: impl Iterator<Item = &'a Analysis<'a>>) -> Vec<[f64; 2]> {
    results
        .filter_map(|result| Some([x(result.day?), result.number()?]))
        .collect()
}

/// The MDLs as steps from `first` to the evaluation date.
fn in_force(findings: &Findings<'_>, first: f64) -> Vec<[f64; 2]> {
    let mdls = findings.mdl_history.iter();
    let steps: Vec<_> = mdls
        .map(|dated| (x(dated.effective).max(first), dated.mdl.as_f64()))
        .collect();
    let ends = steps
        .iter()
        .skip(1)
        .map(|(start, _)| *start)
        .chain([x(findings.data.window.as_of)]);
    steps
        .iter()
        .zip(ends)
        .filter(|((start, _), end)| end > start)
        .flat_map(|(&(start, mdl), end)| [[start, mdl], [end, mdl]])
        .collect()
}

pub(super) fn plot(sheet: &mut EvaluationSheet<'_>, findings: &Findings<'_>) {
    let data = &findings.data;
    let spikes = points(data.spikes.iter());
    let blanks = points(
        data.in_window
            .iter()
            .filter(|result| result.row.kind == Kind::Blank),
    );
    let Some(first) = blanks
        .iter()
        .chain(&spikes)
        .map(|[day, _]| *day)
        .reduce(f64::min)
    else {
        return;
    };
    let steps = in_force(findings, first);
    let calculated = findings
        .limits
        .as_ref()
        .map(|limits| limits.mdl)
        .filter(|_| steps.is_empty());
    let limit_on = |day: f64| {
        steps
            .iter()
            .rev()
            .find(|[start, _]| *start <= day)
            .map(|[_, mdl]| *mdl)
            .or(calculated)
    };
    let (above, below) = blanks
        .iter()
        .partition(|[day, value]| limit_on(*day).is_some_and(|limit| *value > limit));
    let plot = Plot::new(
        Shape::Timeline,
        "Blanks and spikes over time",
        "",
        sheet.units,
    )
    .series("Spikes", Style::Dots, spikes)
    .series("Blanks", Style::Rings, below)
    .series("Blanks above the MDL", Style::Crosses, above)
    .series("MDL in use", Style::Line, steps)
    .mark("MDL", calculated);
    sheet.plot(plot);
}

//! Blanks and spikes over time, against the MDL in force.

use super::data::Data;
use super::stage::Stage;
use crate::evaluation::{Plot, Shape, Style};
use crate::procedures::sheet::{Entry, Sheet};
use crate::stats::number::float;
use crate::study::Kind;

fn points<'a>(entries: impl Iterator<Item = &'a Entry<'a>>) -> Vec<[f64; 2]> {
    entries
        .filter_map(|entry| Some([f64::from(entry.day?.serial()), entry.number()?]))
        .collect()
}

/// The adopted MDLs as steps from `first` to the evaluation date, or else the existing MDL.
fn in_force(sheet: &Sheet<'_>, stage: &Stage, first: f64) -> Vec<[f64; 2]> {
    let today = f64::from(sheet.today.serial());
    let records = sheet
        .study
        .adopted
        .iter()
        .filter(|record| record.effective <= sheet.today);
    let mut steps: Vec<(f64, f64)> = records
        .filter_map(|record| {
            Some((
                f64::from(record.effective.serial()).max(first),
                float(record.evaluation.limits.first()?.detection.parse().ok()?),
            ))
        })
        .collect();
    if steps.is_empty() {
        steps.extend(stage.existing.map(|existing| (first, float(existing))));
    }
    let ends = steps.iter().skip(1).map(|step| step.0).chain([today]);
    steps
        .iter()
        .zip(ends)
        .filter(|(step, end)| *end > step.0)
        .flat_map(|(&(start, mdl), end)| [[start, mdl], [end, mdl]])
        .collect()
}

pub(super) fn plot(sheet: &mut Sheet<'_>, data: &Data<'_>, stage: &Stage, mdl: Option<f64>) {
    let (blanks, spikes) = (
        points(
            data.in_window
                .iter()
                .filter(|entry| entry.row.kind == Kind::Blank),
        ),
        points(data.spikes.iter()),
    );
    let Some(first) = blanks
        .iter()
        .chain(&spikes)
        .map(|point| point[0])
        .reduce(f64::min)
    else {
        return;
    };
    let steps = in_force(sheet, stage, first);
    let calculated = mdl.filter(|_| steps.is_empty());
    let limit_on = |day: f64| {
        steps
            .iter()
            .rev()
            .find(|step| step[0] <= day)
            .map(|step| step[1])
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
    .series("MDL in force", Style::Line, steps)
    .mark("MDL", calculated);
    sheet.out.plots.push(plot);
}

//! The plot of a test's log. It has every spike and blank of the period, even those that a later
//! change of meter, level or method leaves out of the MDL.

use std::collections::HashSet;

use super::audited_test::AuditedTest;
use crate::evaluation::{Evaluation, Plot, Shape, Style};
use crate::limits::Timeline;
use crate::study::reading::Reading;
use crate::study::{Kind, Measurement, field};
use crate::{Day, ProcedureId};

pub(super) fn of(test: &AuditedTest<'_>, evaluation: &Evaluation) -> Vec<Plot> {
    let (study, period) = (&test.study, test.period);
    if ![ProcedureId::Revision2, ProcedureId::NoStudy].contains(&study.procedure) {
        return evaluation.plots.clone();
    }
    let (timeline, comma) = (Timeline::of(study), study.comma());
    let high: HashSet<_> = timeline
        .high_blanks()
        .iter()
        .map(|blank| blank.row.id)
        .collect();
    let point = |row: &Measurement| {
        let day = study
            .day_of(row)
            .filter(|day| *day >= period.from && !row.is_excluded())?;
        match study.result_of(row, comma) {
            Ok(Reading::Number(value)) => Some([x(day), value.as_f64()]),
            _ => None,
        }
    };
    let points = |kind, is_high: bool| -> Vec<_> {
        let rows = study.of_kind(kind).map(|(_, row)| row);
        rows.filter(|row| high.contains(&row.id) == is_high)
            .filter_map(point)
            .collect()
    };
    let title = if study.has(Kind::Spike) {
        "Blanks and spikes over time"
    } else {
        "Blanks over time"
    };
    let (limit, line) = if test.is_fixed() {
        ("reporting limit", "Reporting limit")
    } else {
        ("MDL", "MDL in use")
    };
    let plot = Plot::new(Shape::Timeline, title, "", study.get(&field::UNITS))
        .series("Spikes", Style::Dots, points(Kind::Spike, false))
        .series("Blanks", Style::Rings, points(Kind::Blank, false))
        .series(
            &format!("Blanks above the {limit}"),
            Style::Crosses,
            points(Kind::Blank, true),
        );
    let days = plot
        .series
        .iter()
        .flat_map(|series| &series.points)
        .map(|[day, _]| *day);
    let Some(first) = days.reduce(f64::min) else {
        return vec![];
    };
    let steps = steps(test, &timeline, first);
    let calculated = evaluation.figure("mdl").filter(|_| steps.is_empty());
    vec![
        plot.series(line, Style::Line, steps)
            .mark("MDL so far (not adopted)", calculated),
    ]
}

fn x(day: Day) -> f64 {
    day.serial().into()
}

/// Draws the MDL or the reporting limit as steps, from `first` to the end of the period.
fn steps(test: &AuditedTest<'_>, timeline: &Timeline<'_>, first: f64) -> Vec<[f64; 2]> {
    let period = test.period;
    let sources = test.sources().into_iter().filter_map(|source| source.from);
    let limits = test.limits.iter().map(|limit| limit.effective);
    let mut edges: Vec<_> = limits
        .chain(sources)
        .filter(|day| *day > period.from)
        .collect();
    edges.extend([period.from, period.to]);
    edges.sort();
    let any_blank = Measurement::new(Kind::Blank);
    let step = |days: &[Day]| {
        let (start, end) = (x(days[0]).max(first), x(days[1]));
        let limit = timeline
            .mdl_for(&any_blank, days[0])
            .filter(|_| end > start)?
            .as_f64();
        Some([[start, limit], [end, limit]])
    };
    edges.windows(2).filter_map(step).flatten().collect()
}

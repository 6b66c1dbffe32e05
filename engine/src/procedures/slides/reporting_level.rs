//! Confirming a minimum reporting level, and its daily check.

use crate::evaluation::{Plot, Shape, Style};
use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid, RECORD};
use crate::procedures::sheet::{Rule, Sheet, numbers};
use crate::stats::critical;
use crate::stats::number::{brief, float, long, show, within};
use crate::study::{Column, Kind};

const OPTIONAL: &[Column] = &[Column::Level, Column::SampleId, Column::Units];

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "reporting-level",
    title: "Reporting-level confirmation",
    notice: "For drinking-water methods that ask a lab to confirm its minimum reporting level. Required where the method says so.",
    source: "EPA's prediction interval of results, within 50 to 150%",
    headings: Some(crate::evaluation::sheet::Headings {
        met: "Confirmed",
        broken: "Not confirmed",
    }),
    form: &Form {
        grids: &[
            Grid::new(
                Kind::Spike,
                "Replicates at the reporting level",
                "Replicate",
                7,
            )
            .with(&[Column::Result], OPTIONAL),
            Grid::new(Kind::Check, "Daily checks", "Check", 0)
                .with(&[Column::Result, Column::Date], OPTIONAL),
        ],
        sections: &[&RECORD],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const COUNT: Rule = Rule::new("replicate-count", "Number of replicates", "");
const INTERVAL: Rule = Rule::statistical(
    "prediction-interval",
    "Predicted recovery within 50 to 150%",
    "EPA 2004",
);
const DAILY: Rule = Rule::statistical("daily-check", "Daily check", "EPA 2004");

fn run(sheet: &mut Sheet<'_>) {
    let mut entries = sheet.entries(Kind::Spike);
    let level = sheet.one_level(&mut entries);
    sheet.count(&COUNT, entries.len(), 7, "replicate");
    let Some(level) = level else {
        return sheet.wanting("Enter the reporting level as the spike concentration.".into());
    };
    sheet.stated("mrl", "Reporting level", level).headline();
    sheet.limits("", Some(level), Some(level));
    for entry in &entries {
        sheet.recovered(entry, float(level), 0.0);
    }
    daily(sheet, level);
    let Some(spikes) = super::usable(
        sheet,
        &entries,
        "replicate",
        "Choose a higher reporting level.",
    ) else {
        return;
    };
    sheet.describe("", &spikes, "{spikes}");
    let t = critical::t(0.995, spikes.df());
    sheet
        .ratio("t", &format!("t ({} df)", spikes.df()), t)
        .text(format!("{t:.3}"))
        .working("Student's t, two-sided at 99%")
        .formula("ROUND(TINV(0.01,{n}-1),3)");
    let half = t * spikes.sd * (1.0 + 1.0 / spikes.n as f64).sqrt();
    let [low, high] = [
        ("recovery-lowest", "Lowest predicted recovery", "-", -half),
        ("recovery-highest", "Highest predicted recovery", "+", half),
    ]
    .map(|(key, label, sign, step)| {
        let working = format!(
            "(mean {sign} t × s × √(1 + 1/n)) ÷ spike × 100 = ({} {sign} {}) ÷ {level} × 100",
            long(spikes.mean),
            long(half)
        );
        let formula = format!("({{mean}}{sign}{{t}}*{{sd}}*SQRT(1+1/{{n}}))/{{mrl}}*100");
        sheet
            .percent(key, label, (spikes.mean + step) / float(level) * 100.0)
            .working(working)
            .formula(&formula)
            .value
    });
    let met = within(low, 50.0, 150.0) && within(high, 50.0, 150.0);
    let check = sheet.require(
        &INTERVAL,
        met,
        format!("The interval is {} to {}%.", show(low), show(high)),
        "Choose a higher reporting level and repeat.",
    );
    check.formula("AND({recovery-lowest}>=50,{recovery-highest}<=150)");

    let recoveries = numbers(&entries)
        .iter()
        .map(|value| [value / float(level) * 100.0, 0.0])
        .collect();
    let plot = Plot::new(
        Shape::Strip,
        "Recoveries and their predicted range",
        "% recovery",
        "",
    )
    .series("Replicates", Style::Dots, recoveries);
    sheet.out.plots.push(
        plot.mark("50%", Some(50.0))
            .mark("Lowest", Some(low))
            .mark("Highest", Some(high))
            .mark("150%", Some(150.0)),
    );
}

/// The latest check decides. Earlier failures stay marked.
fn daily(sheet: &mut Sheet<'_>, level: rust_decimal::Decimal) {
    let mut checks = sheet.entries(Kind::Check);
    sheet.sift(&mut checks, &|check| {
        (check.level > Some(level)).then(|| "Spiked above the reporting level".into())
    });
    checks.sort_by_key(|check| check.day);
    let (mut latest, mut failed) = (None, 0);
    for check in &checks {
        let recovery = sheet
            .recovered(check, float(check.level.unwrap_or(level)), 0.0)
            .unwrap_or(0.0);
        if !within(recovery, 50.0, 150.0) {
            sheet.flag(check, "Outside 50 to 150%".into());
            failed += 1;
        }
        latest = Some(recovery);
    }
    let Some(latest) = latest else {
        return sheet.skip(&DAILY, "None is recorded.");
    };
    let detail = format!(
        "The latest recovered {}%. {failed} of {} are outside 50 to 150%.",
        brief(latest),
        checks.len()
    );
    sheet.require(
        &DAILY,
        within(latest, 50.0, 150.0),
        detail,
        "Find the cause before reporting to this level.",
    );
}

//! The US Geological Survey's long-term MDL and laboratory reporting level.

use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid, RECORD};
use crate::procedures::old_replicates::strip;
use crate::procedures::settings::ROUNDING;
use crate::procedures::sheet::{Rule, Sheet};
use crate::stats::number::{float, long};
use crate::study::{Column, Kind};

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "long-term",
    title: "USGS long-term MDL",
    notice: "For water-quality monitoring that follows the US Geological Survey. An agency's practice, not a regulation.",
    source: "US Geological Survey",
    form: &Form {
        grids: &[Grid::new(Kind::Spike, "Spikes", "Spike", 8).with(
            &[Column::Result, Column::Date],
            &[
                Column::Level,
                Column::Instrument,
                Column::SampleId,
                Column::Units,
            ],
        )],
        sections: &[&ROUNDING, &RECORD],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const COUNT: Rule = Rule::new("replicate-count", "Number of spikes", "USGS");
const LEVEL: Rule = Rule::new("spike-level", "Spike level", "USGS");
const PERIOD: Rule = Rule::statistical("period", "Period covered", "USGS");

fn run(sheet: &mut Sheet<'_>) {
    let mut entries = sheet.entries(Kind::Spike);
    let level = sheet.one_level(&mut entries);
    sheet.count(&COUNT, entries.len(), 24, "spike");
    sheet.need(
        &LEVEL,
        level.is_some(),
        level.map_or("None is recorded.".into(), |level| {
            format!("{}.", sheet.amount(&level.to_string()))
        }),
        "Enter the spike concentration.",
    );
    let days = || entries.iter().filter_map(|entry| entry.day);
    match days().min().zip(days().max()) {
        Some((first, last)) => sheet.recommend(
            &PERIOD,
            first.plus_months(6) <= last,
            format!("{first} to {last}."),
            "6 to 12 months is typical.",
        ),
        None => sheet.recommend(
            &PERIOD,
            false,
            "The spikes have no dates.".into(),
            "Enter them: 6 to 12 months is typical.",
        ),
    };
    for (entry, level) in entries.iter().zip(level.iter().cycle()) {
        sheet.recovered(entry, float(*level), 0.0);
    }
    let Some(spikes) = super::usable(sheet, &entries, "spike", "Repeat at a higher spike.") else {
        return;
    };
    sheet.describe("", &spikes, "{spikes}");
    let t = sheet.t99("t", "t", spikes.df(), "{n}-1");
    let mdl = t * spikes.sd;
    sheet
        .figure("lt-mdl", "Long-term MDL", mdl)
        .working(format!("t × s = {t:.3} × {}", long(spikes.sd)))
        .formula("{t}*{sd}");
    sheet
        .figure("lrl", "Laboratory reporting level", 2.0 * mdl)
        .working(format!("2 × LT-MDL = 2 × {}", long(mdl)))
        .formula("2*{lt-mdl}");
    let rounding = sheet.rounding();
    let (detection, reporting) = (
        sheet.reported("lt-mdl", "Reported LT-MDL", mdl, rounding),
        sheet.reported("lrl", "Reporting level", 2.0 * mdl, rounding),
    );
    sheet.limits("", detection, reporting);
    let plot = strip(sheet, None, None, level.map(float));
    sheet.out.plots.push(
        plot.mark("LT-MDL", Some(mdl))
            .mark("Reporting level", Some(2.0 * mdl)),
    );
}

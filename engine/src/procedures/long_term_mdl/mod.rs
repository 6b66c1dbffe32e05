//! The US Geological Survey's long-term MDL and laboratory reporting level.

mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::common::assess::{report, spike_values, usable};
use super::common::form::ROUNDING;
use super::common::rules::Count;
use super::form::{Form, Grid, RECORD};
use super::procedure::Procedure;
use super::reader::StudyReader;
use crate::ProcedureId;
use crate::study::{Column, Kind};
use rules::{Findings, LEAST_SPIKES, LongTermLimits, RecordedLevel, SpikePeriod, reporting_level};

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::LongTerm,
    title: "USGS long-term MDL",
    notice: "For water-quality monitoring that follows the US Geological Survey. This is that \
             agency's practice, not a regulation.",
    source: "US Geological Survey",
    headings: None,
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
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

fn assess(reader: &mut StudyReader<'_>) -> Findings {
    let mut results = reader.results(Kind::Spike);
    let level = reader.one_level(&mut results, None);
    if let Some(level) = level {
        reader.show_recoveries(&results, level.as_f64(), 0.0);
    }
    let spikes = usable(reader, &results);
    let limits = spikes.ok().flatten().map(|spikes| LongTermLimits {
        spikes,
        mdl: report(reader, spikes.mdl()),
        reporting_level: report(reader, reporting_level(&spikes)),
        spike_values: spike_values(reader),
    });
    let days = || results.iter().filter_map(|spike| spike.day);
    Findings {
        count: Count::new(results.len(), LEAST_SPIKES),
        level: RecordedLevel(level),
        period: SpikePeriod(
            days()
                .min()
                .zip(days().max())
                .map(|(first, last)| first..=last),
        ),
        unusable: spikes.err(),
        limits,
    }
}

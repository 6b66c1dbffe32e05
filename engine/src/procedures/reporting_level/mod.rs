//! Confirming a minimum reporting level, and its daily check.

mod rules;
#[cfg(test)]
mod tests;
mod words;

use rust_decimal::Decimal;

use super::analysis::{Analysis, numbers};
use super::common::assess::usable;
use super::common::rules::Count;
use super::form::{Form, Grid};
use super::procedure::Procedure;
use super::reader::StudyReader;
use super::remark::{Flag, LeftOut};
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;
use crate::study::{Column, Kind};
use rules::{DailyChecks, Findings, LEAST_REPLICATES, PredictionInterval, RECOVERY};

const OPTIONAL: &[Column] = &[Column::Level, Column::SampleId, Column::Units];

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::ReportingLevel,
    title: "Reporting-level confirmation",
    notice: "For drinking-water methods that ask a lab to confirm its minimum reporting level. It \
             is required only where the method says so.",
    source: "EPA's prediction interval of results, within 50 to 150%",
    headings: Some(Headings {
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
        ..Form::USUAL
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

fn assess(reader: &mut StudyReader<'_>) -> Findings {
    let mut results = reader.results(Kind::Spike);
    let level = reader.one_level(&mut results, None);
    let count = Count::new(results.len(), LEAST_REPLICATES);
    let mut found = Findings {
        count,
        level,
        daily: None,
        unusable: None,
        interval: None,
    };
    if let Some(level) = level {
        reader.show_recoveries(&results, level.as_f64(), 0.0);
        found.daily = daily(reader, level);
        let spikes = usable(reader, &results);
        found.unusable = spikes.err();
        found.interval = spikes.ok().flatten().map(|spikes| PredictionInterval {
            spikes,
            level,
            results: numbers(&results),
        });
    }
    found
}

fn daily(reader: &mut StudyReader<'_>, level: Decimal) -> Option<DailyChecks> {
    let mut checks = reader.results(Kind::Check);
    reader.leave_out(&mut checks, |check| {
        (check.level > Some(level)).then_some(LeftOut::AboveReportingLevel)
    });
    checks.sort_by_key(|check| check.day);
    let spike = |check: &Analysis<'_>| check.level.unwrap_or(level).as_f64();
    for check in &checks {
        reader.show_recoveries(&[*check], spike(check), 0.0);
    }
    let recovery = |check: &Analysis<'_>| check.recovery(spike(check), 0.0).unwrap_or(0.0);
    let outside = reader.flag(&checks, |check| {
        (!RECOVERY.holds(recovery(check))).then_some(Flag::RecoveryOutside(RECOVERY))
    });
    let latest = checks.last()?;
    Some(DailyChecks {
        latest: recovery(latest),
        latest_index: latest.index,
        latest_spike: spike(latest),
        outside,
        checks: checks.len(),
    })
}

//! The quarters, and the spikes and blanks that are due.

use crate::Day;
use crate::evaluation::{Due, Finding, Prerequisite, Quarter, Task};
use crate::procedures::reader::StudyReader;
use crate::procedures::revision2::findings::DatedMdl;
use crate::procedures::revision2::form::{INTERVAL, answer_for, note_key};
use crate::procedures::revision2::monitor::{LimitMonitor, Retirements};
use crate::procedures::revision2::rules::design::LEAST_RESULTS;
use crate::procedures::revision2::rules::quarters::{
    InstrumentQuarter, QuarterAnswers, QuarterContext, Quarters,
};
use crate::procedures::revision2::rules::stage::{OnTime, SpikesAhead};
use crate::procedures::revision2::rules::window::SelectedResults;
use crate::study::set_limit::SetLimit;
use crate::study::{Kind, Study};

pub(super) struct Schedule<'a> {
    pub(super) quarters: Option<Quarters<'a>>,
    pub(super) on_time: Option<OnTime>,
    pub(super) spikes_ahead: Option<SpikesAhead>,
    pub(super) due: Vec<Due>,
    pub(super) before_adopting: Vec<Prerequisite>,
}

/// `verified` is given only in a verification.
pub(super) fn read<'a>(
    reader: &mut StudyReader<'a>,
    data: &SelectedResults<'a>,
    verified: Option<&LimitMonitor<'_>>,
) -> Schedule<'a> {
    let (study, as_of) = (reader.study, reader.as_of);
    reader.valid_months = study.chosen(&INTERVAL);
    let (limit, retirements) = (
        verified.map(|monitor| monitor.limit),
        Retirements::of(study),
    );
    let context = QuarterContext {
        data,
        verifying: verified.is_some(),
        from: limit.map(|limit| first_day(&limit, as_of)),
        initial_mdl_date: limit
            .filter(|limit| !limit.was_verification())
            .map(|limit| limit.worked_out),
        retired: &|instrument| retirements.by(as_of, instrument),
        sample_days: study
            .of_kind(Kind::Sample)
            .filter_map(|(_, row)| study.day_of(row))
            .collect(),
        answers_for: &|quarter| answers_for(study, quarter),
    };
    let quarters = context.judge();
    let binding = || {
        quarters
            .iter()
            .filter(|_| verified.is_some())
            .flat_map(Quarters::all)
    };
    let mut due: Vec<_> = binding().filter_map(|quarter| quarter.due(as_of)).collect();
    let undated = limit
        .filter(|limit| !limit.is_dated())
        .map(|_| Prerequisite::DateOfExistingMdl);
    let before_adopting = binding()
        .filter_map(InstrumentQuarter::prerequisite)
        .chain(undated)
        .collect();

    let ahead = verified
        .and_then(LimitMonitor::due)
        .filter(|_| !data.blanks_only && !reader.is_adopting);
    let spikes_ahead = ahead
        .map(|due| SpikesAhead::count(&data.spikes, due))
        .filter(|ahead| !ahead.is_met());
    due.extend(spikes_ahead.iter().map(|ahead| Due {
        by: ahead.due,
        task: Task::SpikesToVerify(ahead.left),
    }));
    // Blanks come with every batch, so they are asked for only once the verification is near.
    let near =
        verified.filter(|monitor| monitor.is_verification_near(as_of) && !reader.is_adopting);
    if let (Some(by), left @ 1..) = (
        near.and_then(LimitMonitor::due),
        LEAST_RESULTS.saturating_sub(data.blanks.len()),
    ) {
        let task = Task::BlanksToVerify(left);
        due.push(Due { by, task });
    }
    Schedule {
        quarters,
        // A verification is done on the day that it is worked out, whenever it takes effect.
        on_time: verified.map(|monitor| OnTime {
            due: monitor.due(),
            as_of: as_of.min(reader.today),
        }),
        spikes_ahead,
        due,
        before_adopting,
    }
}

/// Quarters count from the MDL's date, or from the first row if a typed MDL is older than every
/// row.
fn first_day(limit: &SetLimit<'_>, as_of: Day) -> Day {
    let study = limit.study;
    if limit.record.is_some() {
        return limit.worked_out;
    }
    let first = study
        .measurements
        .iter()
        .filter_map(|row| study.day_of(row))
        .min();
    first.unwrap_or(as_of).min(as_of).max(limit.worked_out)
}

fn answers_for<'a>(study: &'a Study, quarter: &Quarter) -> QuarterAnswers<'a> {
    QuarterAnswers {
        answer: answer_for(study, quarter),
        note: study.typed(&note_key(quarter)).trim(),
    }
}

pub(super) fn mdl_history(reader: &StudyReader<'_>) -> Vec<DatedMdl> {
    let limits = reader.study.set_limits().into_iter();
    limits
        .filter(|limit| limit.effective <= reader.as_of)
        .filter_map(|limit| {
            Some(DatedMdl {
                effective: limit.effective,
                mdl: limit.comparable().first()?.mdl()?,
            })
        })
        .collect()
}

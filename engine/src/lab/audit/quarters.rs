//! The quarters of the period, each judged by the level, method and limit that it was run under.
//!
//! An evaluation counts its quarters from the latest limit, and has none once that must be
//! redetermined. So the test is evaluated on the day before each new limit and each restart.

use super::audited_test::AuditedTest;
use crate::catalogue::LimitSource;
use crate::evaluate::evaluate_anew;
use crate::evaluation::QuarterSummary;
use crate::limits::Timeline;
use crate::{Day, ProcedureId};

pub(super) fn of(test: &AuditedTest<'_>, today: Day) -> Vec<QuarterSummary> {
    let mut all: Vec<QuarterSummary> = vec![];
    for day in last_days(test) {
        for mut found in judged_on(test, day, today) {
            if found.is_running && day < test.period.to {
                found.spikes = format!("{} done, part of a quarter", found.done);
            }
            all.retain(|other| other.quarter != found.quarter);
            all.push(found);
        }
    }
    all.retain(|found| found.quarter.start >= test.period.from.quarter_start());
    all.sort_by_key(|found| found.quarter.start);
    all
}

/// Lists, in order, each day after which the quarters count afresh or stop counting.
fn last_days(test: &AuditedTest<'_>) -> Vec<Day> {
    let (study, period) = (&test.study, test.period);
    let limits = study.set_limits().into_iter().map(|limit| limit.worked_out);
    let starts = limits.chain(test.sources().into_iter().filter_map(|source| source.from));
    let starts = starts.filter(|start| (period.from..=period.to).contains(start));
    let mut days: Vec<_> = starts
        .map(|start| start.plus_days(-1))
        .chain([period.to])
        .collect();

    let timeline = Timeline::of(study);
    let restarts = days
        .iter()
        .filter_map(|day| timeline.on(*day).limit?.restart);
    let restarts = restarts.filter(|restart| restart.since >= period.from);
    days.extend(
        restarts
            .map(|restart| restart.since.plus_days(-1))
            .collect::<Vec<_>>(),
    );
    days.sort();
    days.dedup();
    days
}

/// The quarters go by the results as they now are, which a signed record does not.
fn judged_on(test: &AuditedTest<'_>, day: Day, today: Day) -> Vec<QuarterSummary> {
    let mut then = test.study.as_it_stood_on(day).without_results_after(day);
    let has_quarters = then
        .determined_by(day)
        .is_some_and(|limit| limit.is_of_revision_2());
    if !has_quarters || then.test().source_on(day) != LimitSource::OwnStudy {
        return vec![];
    }
    then.procedure = ProcedureId::Revision2;
    let on = |day| {
        evaluate_anew(&then, day, std::iter::empty())
            .guidance
            .quarters
    };
    let mut found = on(day);
    // On its last day a quarter is still running, so one that has since ended is judged a day later.
    let next = day.plus_days(1);
    if next <= today && next == next.quarter_start() {
        found.extend(
            on(next)
                .into_iter()
                .filter(|found| found.quarter.start == day.quarter_start()),
        );
    }
    found
}

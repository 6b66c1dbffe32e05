//! 3(c)(i): when the share of failed spikes is judged, and sends a study back to the start.

use super::spikes::{FailedSpikes, failure};
use super::window::edge;
use crate::Day;
use crate::procedures::analysis::Analysis;

/// Ours: a limit is due, and its verification judged, from this many days before its date.
const DAYS_AHEAD: i32 = 60;

pub(crate) fn is_near(due: Day, day: Day) -> bool {
    day >= due.plus_days(-DAYS_AHEAD)
}

/// Since when too many of the `spikes`, none later than `day`, have failed. A failure that counted
/// when they were first judged is not cured by growing old.
pub(crate) fn too_many_failed(spikes: &[&Analysis<'_>], due: Option<Day>, day: Day) -> Option<Day> {
    let first_judged = due.map_or(day, |due| due.plus_days(-DAYS_AHEAD).min(day));
    [first_judged, day].into_iter().find_map(|end| {
        let counted = || {
            spikes
                .iter()
                .copied()
                .filter(|spike| spike.day >= Some(edge(end)))
        };
        let last = counted()
            .filter(|spike| failure(spike).is_some())
            .filter_map(|spike| spike.day)
            .max()?;
        FailedSpikes::need_a_new_study(counted()).then_some(last.max(first_judged))
    })
}

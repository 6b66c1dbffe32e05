//! 3(c)(i): when the share of failed spikes is judged, and sends a study back to the start.

use super::quarters::SPIKES_A_QUARTER;
use super::spikes::{FailedSpikes, failure};
use super::window::oldest_day;
use crate::Day;
use crate::procedures::analysis::Analysis;
use crate::text::same_name;

/// By the app's own choice, a limit is due, and its verification judged, from this many days before
/// its date.
const DAYS_AHEAD: i32 = 60;

pub(crate) fn is_due_soon(due: Day, day: Day) -> bool {
    day >= due.plus_days(-DAYS_AHEAD)
}

/// Since when too many of the `spikes`, oldest first and none later than `day`, have failed.
///
/// The app's own reading: a share that is too high when it is first judged is not cured by a
/// failure growing old, nor by running more spikes than 3(a) asks for.
pub(crate) fn too_many_failed(spikes: &[&Analysis<'_>], due: Option<Day>, day: Day) -> Option<Day> {
    let first_judged = due.map_or(day, |due| due.plus_days(-DAYS_AHEAD).min(day));
    let from = |end| {
        spikes
            .iter()
            .copied()
            .filter(move |spike| spike.day >= Some(oldest_day(end)))
    };
    let (then, later): (Vec<&Analysis<'_>>, Vec<_>) =
        from(first_judged).partition(|spike| spike.day <= Some(first_judged));
    let routine = later.iter().enumerate().filter(|(place, spike)| {
        let quarter = |spike: &Analysis<'_>| spike.day.map(Day::quarter_start);
        let is_fellow = |other: &&&Analysis<'_>| {
            quarter(other) == quarter(spike) && same_name(other.instrument, spike.instrument)
        };
        failure(spike).is_some()
            || later[..*place]
                .iter()
                .filter(is_fellow)
                .nth(SPIKES_A_QUARTER - 1)
                .is_none()
    });
    let with_routine = then.iter().copied().chain(routine.map(|(_, spike)| *spike));
    if FailedSpikes::need_a_new_study(then.iter().copied())
        && FailedSpikes::need_a_new_study(with_routine)
    {
        return Some(first_judged);
    }
    let last = from(day)
        .filter(|spike| failure(spike).is_some())
        .filter_map(|spike| spike.day)
        .max()?;
    FailedSpikes::need_a_new_study(from(day)).then_some(last.max(first_judged))
}

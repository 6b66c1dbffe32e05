//! A past month is reported with the method and the units that its test had then.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::assess;
use super::findings::Month;
use crate::Day;
use crate::study::label::Label;
use crate::study::{Kind, Study};

/// Gives the tests as they stood in the month that begins on `start`.
pub fn tests_in(studies: &[Arc<Study>], start: Day) -> Vec<Arc<Study>> {
    let then = |study: &Arc<Study>| match eve_of_next_change(study, start) {
        Some(day) => Arc::new(study.as_it_stood_on(day)),
        None => study.clone(),
    };
    studies.iter().map(then).collect()
}

/// The months are sorted by point, and then oldest first. Each is in the units of its own time.
pub fn months(test: &Study, today: Day) -> Vec<Month> {
    let mut earlier = BTreeMap::new();
    let as_it_was = |month: Month| {
        let Some(day) = eve_of_next_change(test, month.start) else {
            return month;
        };
        let then = earlier
            .entry(day)
            .or_insert_with(|| assess::months(&test.as_it_stood_on(day), today));
        let same = then
            .iter()
            .find(|other| (other.start, &other.point) == (month.start, &month.point));
        same.cloned().unwrap_or(month)
    };
    assess::months(test, today)
        .into_iter()
        .map(as_it_was)
        .collect()
}

/// Finds the last day with the month's method and units, if either has changed since. A sample may
/// be analyzed after its month has ended, and the month lasts until then.
fn eve_of_next_change(study: &Study, start: Day) -> Option<Day> {
    let end = start.plus_months(1).plus_days(-1);
    let mut later = study.events();
    later.retain(|event| {
        event.on > end
            && event
                .change_of(Label::Method)
                .or(event.change_of(Label::Units))
                .is_some()
    });
    if later.is_empty() {
        return None;
    }
    let samples = study.of_kind(Kind::Sample).map(|(_, row)| row);
    let last_analyzed = samples
        .filter(|row| assess::collected(study, row).map(Day::month_start) == Some(start))
        .filter_map(|row| study.day_of(row))
        .max();
    let days = later.iter().map(|event| event.on);
    days.filter(|day| Some(*day) > last_analyzed)
        .min()
        .map(|day| day.plus_days(-1))
}

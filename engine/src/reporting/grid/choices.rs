//! The months and the sampling points that the grid can be turned to.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::Day;
use crate::reporting::Influent;
use crate::reporting::assess::collected;
use crate::reporting::flows::PointAndDay;
use crate::reporting::former_points::FormerPoints;
use crate::reporting::permit_table::known_points;
use crate::reporting::sheet::months_with_samples;
use crate::study::{Column, Kind, Study};
use crate::text::same_name;

/// A lab that has named no other point starts with these.
const USUAL_POINTS: [&str; 2] = ["Effluent", "Influent"];
/// A new user can go back this far to catch up, before any month has samples.
const MONTHS_BACK: i32 = 24;

/// Lists each month's first day, newest first.
pub fn months_to_offer(studies: &[Arc<Study>], today: Day) -> Vec<Day> {
    let mut starts = BTreeSet::from_iter(months_with_samples(studies));
    starts.extend((0..=MONTHS_BACK).map(|back| today.month_start().plus_months(-back)));
    starts.into_iter().rev().collect()
}

/// Until the user chooses, the grid shows the latest month that has results.
pub fn usual_month(studies: &[Arc<Study>], today: Day) -> Day {
    let mut starts = months_with_samples(studies).into_iter();
    starts
        .find(|start| *start <= today)
        .unwrap_or(today.month_start())
}

/// Every lab has a tab for these from the start.
pub fn is_usual_point(point: &str) -> bool {
    USUAL_POINTS.iter().any(|usual| same_name(usual, point))
}

/// Yields the month and the point of each new sample. `study` is as an import plans it, when its
/// new rows have no ids yet.
pub fn imported_samples(study: &Study) -> impl Iterator<Item = (Day, &str)> {
    let new = study.of_kind(Kind::Sample).filter(|(_, row)| row.id == 0);
    new.filter_map(|(_, row)| Some((collected(study, row)?.month_start(), row.get(Column::Point))))
}

/// A point is not stored by itself. It exists once a sample, a permit or a flow names it, so a
/// mistyped name goes away with its last result. The first point is the one to show first.
pub fn points_to_offer(studies: &[Arc<Study>], record: &Study, start: Day) -> Vec<String> {
    let (mut points, mut sampled) = (known_points(studies), Vec::new());
    let (mut has_named, mut has_unnamed) = (false, false);
    for study in studies {
        let rows = study.of_kind(Kind::Sample).map(|(_, row)| row);
        for row in rows.filter(|row| !row.get(Column::Result).is_empty()) {
            let point = row.get(Column::Point);
            has_named |= !point.is_empty();
            has_unnamed |= point.is_empty();
            if collected(study, row).is_none_or(|day| day.month_start() == start) {
                add_once(&mut sampled, point);
            }
        }
    }
    let has_only_unnamed = has_unnamed && !has_named;
    for at in record
        .fields
        .keys()
        .filter_map(|key| PointAndDay::from_key(key))
    {
        if at.day.month_start() == start {
            add_once(&mut points, &capitalized(&at.point));
        }
    }
    let renamed = FormerPoints::of(record, studies);
    let usual_points = USUAL_POINTS.map(|usual| renamed.present_name(usual).unwrap_or(usual));
    let is_usual = |point: &str| usual_points.iter().any(|usual| same_name(usual, point));
    if !has_only_unnamed
        && points
            .iter()
            .all(|point| point.is_empty() || is_usual(point))
    {
        for usual in usual_points {
            add_once(&mut points, usual);
        }
    }
    let is_sampled = |point: &str| sampled.iter().any(|own| same_name(own, point));
    points.retain(|point| !point.is_empty() || has_only_unnamed || is_sampled(""));
    let influent = Influent::of(record);
    points.sort_by_key(|point| {
        let is_stray = point.is_empty()
            && sampled
                .iter()
                .any(|own| !own.is_empty() && !influent.may_be(own));
        (is_stray, influent.may_be(point), !point.is_empty())
    });
    points
}

fn add_once(points: &mut Vec<String>, point: &str) {
    if !points
        .iter()
        .any(|known| known == point || same_name(known, point))
    {
        points.push(point.into());
    }
}

/// A flow's key holds its point in lower case.
fn capitalized(point: &str) -> String {
    let mut letters = point.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

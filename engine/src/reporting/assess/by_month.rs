//! Sorting each point's results into days, and its days into months.

use std::collections::BTreeSet;

use super::remarks;
use crate::Day;
use crate::evaluation::Standing;
use crate::procedures::reader::StudyReader;
use crate::reporting::findings::{Month, SampleRow};
use crate::reporting::form::{NotAFlow, read_flow};
use crate::reporting::permit::Permit;
use crate::reporting::permits::{NewPoint, Permits};
use crate::reporting::remark::{Cause, Remark};
use crate::reporting::rules::codes::Compliance;
use crate::reporting::rules::figures::FigureId;
use crate::reporting::rules::months::{AveragingPeriod, DayResults, Withheld};
use crate::reporting::rules::plausible::UsualFlow;
use crate::reporting::rules::points::Influent;
use crate::reporting::rules::qualify::SampleNote;
use crate::reporting::rules::removal::InfluentAverage;
use crate::study::Column;

/// Builds each point's months. It also adds a note to each row whose flow is missing or in doubt.
pub(super) fn of(
    reader: &mut StudyReader<'_>,
    permits: &Permits,
    points: &[&str],
    new_points: &[NewPoint],
    rows: &mut [SampleRow<'_>],
) -> Vec<Month> {
    let is_unsettled = reader.is_date_order_open()
        || reader
            .study
            .unsettled
            .iter()
            .any(|what| what.holds_up(true));
    let without_points: Vec<_> = rows.iter().filter_map(lack_of_point).collect();
    let mut months = Vec::new();
    for &point in points {
        let mut own: Vec<_> = rows.iter_mut().filter(|row| row.point == point).collect();
        own.sort_by_key(|row| row.collected);
        let mut of_every_month = Vec::from_iter(is_unsettled.then(|| Cause::Unsettled.into()));
        let undated = own.first().filter(|row| row.collected.is_none());
        of_every_month.extend(undated.map(|row| remarks::on_row(row, Cause::Undated)));
        let mut days = days(reader, &mut own, !of_every_month.is_empty());
        let is_new = new_points.iter().any(|asked| asked.point == point);
        of_every_month.extend(is_new.then(|| Cause::NewPoint.into()));
        let mut strays = without_points.clone();
        strays.retain(|stray| !point.is_empty() && hold_day(&mut days, stray.day));

        // A week may belong to a month that has no results of its own.
        let starts: BTreeSet<_> = days
            .iter()
            .flat_map(|daily| [-6, 0, 6].map(|days| daily.day.plus_days(days).month_start()))
            .collect();

        for start in starts {
            let permit = permits.at(point, start, points.len() == 1);
            if let Some(mut month) = month(reader, point, start, permit, &days) {
                let is_own =
                    |stray: &&Remark| month.days.iter().any(|own| Some(own.day) == stray.day);
                month.remarks = of_every_month
                    .iter()
                    .chain(strays.iter().filter(is_own))
                    .cloned()
                    .collect();
                remarks::of_rows(&mut month, &mut own);
                months.push(month);
            }
        }
    }
    give_influents(&mut months, &permits.influent, points);
    remarks::of_months(reader.study, &mut months);
    for row in rows {
        if row
            .assessed
            .is_some_and(|read| !row.notes.is_empty() || read.outcome() > Some(Compliance::Met))
        {
            reader.rows[row.index].standing = Standing::Flagged;
        }
    }
    months
}

fn lack_of_point(row: &SampleRow<'_>) -> Option<Remark> {
    remarks::lacks_point(row).then(|| remarks::on_row(row, Cause::NoPoint))
}

/// Holds the day of a result that names no point, at a point that has results in the same month.
/// Returns whether it did.
fn hold_day(days: &mut Vec<DayResults>, day: Option<Day>) -> bool {
    let in_month = |day: &Day| {
        let first = days.partition_point(|own| own.day < day.month_start());
        days.get(first)
            .is_some_and(|own| own.day.month_start() == day.month_start())
    };
    let Some(day) = day.filter(in_month) else {
        return false;
    };
    match days.binary_search_by_key(&day, |daily| daily.day) {
        Ok(place) => days[place].is_held = true,
        Err(place) => days.insert(
            place,
            DayResults {
                day,
                samples: vec![],
                is_held: true,
                flow: None,
            },
        ),
    }
    true
}

/// Gives the influent's average to each month that has a percent removal.
fn give_influents(months: &mut [Month], influent: &Influent, points: &[&str]) {
    let found = influent.among(points.iter().copied());
    for place in 0..months.len() {
        let month = &months[place];
        let source = found.filter(|found| *found != month.point);
        let average = source.ok_or(Withheld::NoInfluent).and_then(|point| {
            let same = months
                .iter()
                .find(|own| own.point == point && own.start == month.start);
            let average = same.map_or(Ok(None), Month::average);
            let amount = average.map_err(|_| Withheld::InfluentHeld)?;
            Ok(InfluentAverage {
                point: point.into(),
                amount: amount.ok_or(Withheld::NoInfluentResults)?,
            })
        });
        let is_sampled = !matches!(
            average,
            Err(Withheld::NoInfluent | Withheld::NoInfluentResults)
        );
        let is_usual = is_sampled
            && FigureId::PercentRemoval.can_be_limited(month.terms.averaging, &month.units)
            && influent.is_effluent(&month.point, points);
        let is_limited = month.limit(FigureId::PercentRemoval).is_some();
        months[place].influent = (is_usual || is_limited).then_some(average);
    }
}

/// `rows` must be those of one point, in order of collection.
fn days(
    reader: &StudyReader<'_>,
    rows: &mut [&mut SampleRow<'_>],
    is_all_held: bool,
) -> Vec<DayResults> {
    let mut days = Vec::new();
    for rows in rows.chunk_by_mut(|a, b| a.collected == b.collected) {
        let Some(day) = rows[0].collected else {
            continue;
        };
        let (mut flow, mut trouble) = (None, None);
        for row in rows.iter() {
            match read_flow(row.cells.get(Column::Flow), reader.comma) {
                Ok(None) => {}
                Ok(Some(own)) if flow.is_some_and(|other| other != own) => {
                    trouble = Some(SampleNote::FlowsDiffer);
                }
                Ok(Some(own)) => flow = Some(own),
                Err(NotAFlow) => trouble = Some(SampleNote::FlowUnreadable),
            }
        }
        for row in rows.iter_mut() {
            row.notes.extend(trouble);
        }
        let samples: Vec<_> = rows
            .iter()
            .filter_map(|row| Some(row.assessed?.sample))
            .collect();
        days.push(DayResults {
            day,
            is_held: is_all_held || samples.len() < rows.len(),
            samples,
            flow: flow.filter(|_| trouble.is_none()),
        });
    }
    if let Some(usual) = UsualFlow::of(days.iter().filter_map(|daily| daily.flow)) {
        let dated = rows.chunk_by_mut(|a, b| a.collected == b.collected);
        for (daily, rows) in days
            .iter()
            .zip(dated.filter(|rows| rows[0].collected.is_some()))
        {
            let unlikely = daily.flow.filter(|flow| usual.queries(*flow));
            let note = unlikely.map(|flow| SampleNote::FlowUnlikely {
                flow,
                usual: usual.0,
            });
            for row in rows {
                row.notes.extend(note);
            }
        }
    }
    days
}

fn month(
    reader: &StudyReader<'_>,
    point: &str,
    start: Day,
    permit: Permit,
    days: &[DayResults],
) -> Option<Month> {
    let terms = permit.terms(reader.units, reader.study.test().averaging());
    let spans = [AveragingPeriod::Week, AveragingPeriod::Month]
        .map(|period| period.spans(days, start, terms.week))
        .concat();
    let (first, last) = (
        spans.iter().map(|span| span.first).min()?,
        spans.iter().map(|span| span.last).max()?,
    );
    let days: Vec<_> = days
        .iter()
        .filter(|daily| (first..=last).contains(&daily.day))
        .cloned()
        .collect();
    Some(Month {
        test_id: reader.study.id.clone(),
        test_name: reader.study.name().into(),
        point: point.into(),
        start,
        units: reader.units.into(),
        permit,
        terms,
        days,
        influent: None,
        remarks: vec![],
    })
}

//! Sorting each point's results into days, and its days into months.

use std::collections::BTreeSet;

use super::samples;
use crate::Day;
use crate::evaluation::Standing;
use crate::procedures::reader::StudyReader;
use crate::reporting::findings::{DatedNote, Month, MonthCaveat, SampleRow};
use crate::reporting::form::{NotAFlow, read_flow};
use crate::reporting::permit::Permit;
use crate::reporting::permits::Permits;
use crate::reporting::rules::codes::Compliance;
use crate::reporting::rules::figures::FigureId;
use crate::reporting::rules::months::{AveragingPeriod, DayResults};
use crate::reporting::rules::qualify::{SampleNote, SampleResult};
use crate::study::{Column, Kind};
use crate::text::same_name;

/// Builds each point's months. It also adds a note to each row that lacks the flow for a load.
pub(super) fn of(
    reader: &mut StudyReader<'_>,
    permits: &Permits,
    points: &[&str],
    rows: &mut [SampleRow<'_>],
) -> Vec<Month> {
    let is_unsettled = reader.is_date_order_open()
        || reader
            .study
            .unsettled
            .iter()
            .any(|what| what.holds_up(true));
    let mut months = Vec::new();
    for &point in points {
        let mut own: Vec<_> = rows.iter_mut().filter(|row| row.point == point).collect();
        own.sort_by_key(|row| row.collected);
        let mut caveats = Vec::from_iter(is_unsettled.then_some(MonthCaveat::Unsettled));
        caveats.extend(
            own.first()
                .filter(|row| row.collected.is_none())
                .map(|_| MonthCaveat::Undated),
        );
        let days = days(reader, &mut own, !caveats.is_empty());
        caveats.extend(permits.question(point).map(|_| MonthCaveat::NewPoint));

        // A week may belong to a month that has no results of its own.
        let starts: BTreeSet<_> = days
            .iter()
            .flat_map(|daily| [-6, 0, 6].map(|days| daily.day.plus_days(days).month_start()))
            .collect();

        for start in starts {
            let permit = permits.at(point, start, points.len() == 1);
            if let Some(mut month) = month(reader, point, start, permit, &days) {
                month.caveats.extend_from_slice(&caveats);
                note_rows(&mut month, &mut own);
                months.push(month);
            }
        }
    }
    let named: Vec<_> = months
        .iter()
        .filter(|month| !month.point.is_empty())
        .map(|month| month.start)
        .collect();
    for month in &mut months {
        month.caveats.extend(
            (month.point.is_empty() && named.contains(&month.start))
                .then_some(MonthCaveat::Unnamed),
        );
    }
    for row in rows {
        if row
            .assessed
            .is_some_and(|read| !row.notes.is_empty() || read.outcome > Some(Compliance::Met))
        {
            reader.rows[row.index].standing = Standing::Flagged;
        }
    }
    months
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

    let mut caveats = Vec::new();
    for (_, row) in reader
        .study
        .of_kind(Kind::Sample)
        .filter(|(_, row)| row.is_excluded())
    {
        let day = samples::collected(reader.study, row).filter(|day| (first..=last).contains(day));
        caveats.extend(
            day.filter(|_| same_name(row.get(Column::Point), point))
                .map(MonthCaveat::Excluded),
        );
    }
    let samples = days.iter().flat_map(|daily| &daily.samples);
    let is_over_range = samples.clone().any(SampleResult::is_over_range);
    caveats.extend(is_over_range.then_some(MonthCaveat::OverRange));
    let loq = samples
        .filter_map(|sample| sample.undiluted.unwrap_or(sample.limits).loq)
        .max();
    let limit = FigureId::ALL
        .into_iter()
        .filter(|id| !id.is_load())
        .filter_map(|id| permit.limit(id, reader.units).ok()?)
        .min();
    caveats.extend(
        loq.zip(limit)
            .filter(|(loq, limit)| loq > limit)
            .map(|(loq, limit)| MonthCaveat::LoqAboveLimit { loq, limit }),
    );
    Some(Month {
        point: point.into(),
        start,
        units: reader.units.into(),
        permit,
        terms,
        days,
        caveats,
        held: vec![],
        notes: vec![],
    })
}

/// Notes missing flows at their rows, and copies the rows' notes to the month. `rows` must be those
/// of the month's point, in order of collection.
fn note_rows(month: &mut Month, rows: &mut [&mut SampleRow<'_>]) {
    let wants_loads = month.wants_loads();
    for daily in &month.days {
        let from = rows.partition_point(|row| row.collected < Some(daily.day));
        for row in rows[from..]
            .iter_mut()
            .take_while(|row| row.collected == Some(daily.day))
        {
            let is_named = |note: &SampleNote| {
                matches!(
                    note,
                    SampleNote::NoFlow | SampleNote::FlowUnreadable | SampleNote::FlowsDiffer
                )
            };
            if wants_loads && daily.flow.is_none() && !row.notes.iter().any(is_named) {
                row.notes.push(SampleNote::NoFlow);
            }
            month.notes.extend(row.notes.iter().map(|note| DatedNote {
                note: *note,
                day: daily.day,
            }));
            if row.assessed.is_none() && row.waits_for.is_none() {
                month.held.push(daily.day);
            }
        }
    }
}

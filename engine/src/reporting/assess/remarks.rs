//! Finds what must be known of each month, beyond its figures.

use super::samples::collected;
use crate::catalogue::Averaging;
use crate::procedures::problem::{RowProblem, SampleProblem};
use crate::reporting::findings::{Month, SampleRow};
use crate::reporting::remark::{Cause, Remark};
use crate::reporting::rules::figures::FigureId;
use crate::reporting::rules::months::Withheld;
use crate::reporting::rules::qualify::SampleNote;
use crate::study::{Column, Kind, Study};
use crate::text::same_name;

pub(super) fn on_row(row: &SampleRow<'_>, cause: Cause) -> Remark {
    Remark {
        cause,
        day: row.collected,
        row: Some(row.cells.id),
    }
}

pub(super) fn lacks_point(row: &SampleRow<'_>) -> bool {
    let problem = row.problem.as_ref();
    problem.is_some_and(|own| own.cause == RowProblem::Sample(SampleProblem::NoPoint))
}

/// Notes missing flows at their rows, and gives the month what its rows have to say. `rows` must be
/// those of the month's point, in order of collection.
pub(super) fn of_rows(month: &mut Month, rows: &mut [&mut SampleRow<'_>]) {
    let needs_flows = month.wants_loads() && month.terms.to_load.is_some();
    let is_averaged = month.terms.averaging != Averaging::Extremes;
    for daily in &month.days {
        let from = rows.partition_point(|row| row.collected < Some(daily.day));
        for row in rows[from..]
            .iter_mut()
            .take_while(|row| row.collected == Some(daily.day))
        {
            let is_explained = row.notes.iter().any(|note| note.withholds_loads());
            if needs_flows && daily.flow.is_none() && !is_explained && !lacks_point(row) {
                row.notes.push(SampleNote::NoFlow);
            }
            let held = match &row.problem {
                _ if lacks_point(row) => Some(Cause::NoPoint),
                Some(problem) => Some(Cause::Held(problem.clone())),
                None => row.waits_for.map(Cause::Missing),
            };
            let is_over_range = row.assessed.is_some_and(|read| read.sample.is_over_range());
            let causes = held
                .into_iter()
                .chain(row.notes.iter().copied().map(Cause::Result))
                .chain(is_over_range.then_some(Cause::OverRange))
                .chain((is_averaged && daily.samples.len() > 1).then_some(Cause::Averaged));
            month.remarks.extend(causes.map(|cause| on_row(row, cause)));
        }
    }
}

/// Adds the remarks that are about a whole month, or about rows that are in no figure.
pub(super) fn of_months(study: &Study, months: &mut [Month]) {
    let named = months.iter().filter(|month| !month.point.is_empty());
    let named: Vec<_> = named.map(|month| month.start).collect();
    let excluded = study.of_kind(Kind::Sample).map(|(_, row)| row);
    let excluded: Vec<_> = excluded
        .filter(|row| row.is_excluded())
        .filter_map(|row| Some((collected(study, row)?, row)))
        .collect();
    for month in months {
        let is_apart = month.point.is_empty()
            && named.contains(&month.start)
            && month.remarks.iter().all(|own| own.cause != Cause::NoPoint);
        let causes: Vec<_> = withheld(month)
            .chain(month.permit.problems(&month.units).map(Cause::Permit))
            .chain(is_apart.then_some(Cause::Unnamed))
            .chain(loq_above_limit(month))
            .collect();
        month.remarks.extend(causes.into_iter().map(Remark::from));
        let weeks = month.terms.week.of_month(month.start);
        for (day, row) in &excluded {
            let is_in_month =
                day.month_start() == month.start || weeks.iter().any(|week| week.contains(day));
            if is_in_month && same_name(row.get(Column::Point), &month.point) {
                month.remarks.push(Remark {
                    cause: Cause::Excluded,
                    day: Some(*day),
                    row: Some(row.id),
                });
            }
        }
    }
}

/// A held result and a missing flow are already remarked on at their days. Only a figure that is
/// limited, or a removal, can be withheld for another reason.
fn withheld(month: &Month) -> impl Iterator<Item = Cause> {
    month
        .figure_ids()
        .filter(|id| *id == FigureId::PercentRemoval || month.limit(*id).is_some())
        .filter_map(|id| month.candidates(id).err())
        .filter(|why| {
            !matches!(
                why,
                Withheld::HeldResult | Withheld::NoFlow | Withheld::InfluentHeld
            )
        })
        .map(Cause::Withheld)
}

fn loq_above_limit(month: &Month) -> Option<Cause> {
    let each = month
        .samples()
        .map(|sample| sample.undiluted.unwrap_or(sample.limits));
    let highest = each.max_by_key(|limits| limits.loq)?;
    let (loq, is_reporting_limit) = (highest.loq?, highest.is_reporting_limit());
    let limit = FigureId::ALL
        .into_iter()
        .filter(|id| id.is_concentration())
        .filter_map(|id| month.limit(id))
        .min()?;
    (loq > limit).then_some(Cause::LoqAboveLimit {
        loq,
        is_reporting_limit,
        limit,
    })
}

//! Rows that have no result, and rows that seem to have one though nobody has filled them in.

use super::doubt::{Doubt, ReviewContext, grouped, locations};
use crate::apply::{FoundResult, ParsedResult, ResultLocation, ResultReader};
use crate::cell_patterns::says_not_detected;
use crate::layout::{Grouping, Skip};
use crate::question::{Need, Topic};
use crate::role::{DATE, ID, RESULT, Role};
use mdl_engine::study::Kind;

/// An empty result may be how the file writes a non-detect.
pub(super) fn without_result(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let (mut not_detected, mut empty) = (Vec::new(), Vec::new());
    for (table, layout) in context.read_tables() {
        let (mut reader, is_alone) = (ResultReader::new(layout), layout.sources.len() == 1);
        let is_long = |it: &(usize, &crate::layout::Source)| {
            matches!(it.1.role, RESULT | Role::Series | Role::Raw)
        };
        for (order, source) in layout.sources.iter().enumerate().filter(is_long) {
            for place in layout.data.iter().copied() {
                let location = ResultLocation {
                    table,
                    source: order,
                    place,
                };
                let row = context.row(location);
                if !row.get(source.column).is_empty()
                    || !matches!(reader.read(source, &row), Err(Skip::NoResult))
                {
                    continue;
                }
                let is_named = [Role::Type, ID].iter().any(|it| {
                    source
                        .column_of(*it)
                        .is_some_and(|it| !row.get(it).is_empty())
                });
                match reader.kind(source, &row) {
                    Ok(_) if is_alone && row.filled().any(|cell| says_not_detected(cell.1)) => {
                        not_detected.push(location);
                    }
                    Ok(kind @ Kind::Blank) if is_named => {
                        empty.push((kind, location));
                    }
                    Ok(kind @ Kind::Spike)
                        if is_named && is_alone && layout.grouping == Grouping::Names =>
                    {
                        empty.push((kind, location));
                    }
                    _ => {}
                }
            }
        }
    }
    let said = context.doubt(Topic::EmptyNotDetected, not_detected, |rows| {
        format!("There is no result in {rows}, but a word for “not detected”. What is that?")
    });
    let said = said.map(|it| {
        it.or_non_detects("A non-detect")
            .or_keep("No result: leave it out")
            .needing(Need::Look)
    });
    let of_kind = |(kind, empty): (Kind, Vec<(Kind, ResultLocation)>)| {
        let doubt = context.doubt(
            Topic::Empty(kind),
            empty.iter().map(|it| it.1).collect(),
            |rows| {
                format!(
                    "A {} has no result in {rows}. What does that mean?",
                    kind.name()
                )
            },
        );
        Some(
            doubt?
                .or_keep("It was not measured: leave it out")
                .or_non_detects("It was not detected"),
        )
    };
    said.into_iter()
        .chain(grouped(empty, |it| it.0).into_iter().filter_map(of_kind))
        .collect()
}

/// Gives the equal results that end a column, if they lack the date or the reading that the rows
/// before them have.
fn ending<'a>(
    context: &ReviewContext<'_>,
    results: &[&'a FoundResult],
) -> Option<Vec<&'a FoundResult>> {
    let last = results.last()?;
    let (table, own) = (
        &context.tables[last.location.table],
        context.column(last.location),
    );
    let text = |result: &FoundResult, column| context.row(result.location).get(column);
    let same = results
        .iter()
        .rev()
        .take_while(|it| text(it, own) == text(last, own));
    let (used, unused) = results.split_at(results.len() - same.count());
    let reading = own
        .checked_sub(1)
        .filter(|it| table.roles[*it] == Role::Ignored);
    let mut inputs = table.sources[last.location.source]
        .column_of(DATE)
        .into_iter()
        .chain(reading);
    let is_input = |it: &usize| {
        used.len() >= 3
            && text(last, *it).is_empty()
            && used
                .iter()
                .rev()
                .take(20)
                .all(|used| !text(used, *it).is_empty())
    };
    let is_suspect = match last.value {
        ParsedResult::Number(number) => number == 0.0 || unused.len() > 1,
        ParsedResult::Unreadable => text(last, own).starts_with('#'),
        ParsedResult::NonDetect => false,
    };
    (is_suspect && inputs.any(|it| is_input(&it))).then(|| unused.to_vec())
}

/// The formulas in a form's unused rows give a number all the same: zero, or a curve's intercept.
pub(super) fn unfilled(context: &ReviewContext<'_>) -> Vec<Doubt> {
    // A form is drawn up by hand, and an export of thousands has no rows to spare.
    let is_form = |result: &&FoundResult| context.tables[result.location.table].data.len() <= 5000;
    let lists = context.studies().flat_map(|found| {
        grouped(found.in_use().take_while(is_form), |it| {
            (it.location.table, it.location.source)
        })
    });
    let found: Vec<_> = lists
        .filter_map(|list| ending(context, &list.1))
        .flatten()
        .collect();
    let are_errors = found.iter().all(|it| it.value == ParsedResult::Unreadable);
    let doubt = context.doubt(Topic::Unfilled, locations(found), |rows| {
        format!("The results in {rows} are all the same, and have no date or reading beside them. Are those rows not yet used?")
    });
    let doubt = doubt.map(|it| {
        it.or_leave_out("Yes: leave them out", Skip::Unused)
            .or_keep("No: they are measured values")
    });
    Vec::from_iter(doubt.map(|it| it.needing(if are_errors { Need::Look } else { Need::Answer })))
}

//! Rows that have no result, and rows that seem to have one though nobody has filled them in.

use super::context::{ReviewContext, grouped};
use super::doubt::Doubt;
use crate::apply::{FoundResult, ResultLocation, ResultReader};
use crate::cell_patterns::says_not_detected;
use crate::cell_patterns::says_signal;
use crate::layout::{Grouping, Skip};
use crate::question::Topic;
use crate::role::{DATE, ID, Role};
use mdl_engine::study::Kind;

/// An empty result may be how the file writes a non-detect.
pub(super) fn without_result(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let (mut not_detected, mut empty) = (Vec::new(), Vec::new());
    for (table, layout) in context.tables.iter().enumerate() {
        let (mut reader, is_alone) = (ResultReader::new(layout), layout.sources.len() == 1);
        // On a plant's sheet an empty cell is a day with no sample, and in an instrument's run it is no peak.
        let is_a_run = layout.headings.iter().any(|it| says_signal(it));
        let sources = layout.sources.iter().enumerate();
        for (order, source) in sources.filter(|it| !it.1.role.holds_one_kind()) {
            let names = [Role::Type, ID].map(|it| source.column_of(it));
            for (row, &place) in layout.rows(context.file).zip(&layout.data) {
                if !row.get(source.column).is_empty()
                    || reader.read(source, &row).err() != Some(Skip::NoResult)
                {
                    continue;
                }
                let at = ResultLocation {
                    table,
                    source: order,
                    place,
                };
                let is_named = names.iter().flatten().any(|it| !row.get(*it).is_empty());
                match reader.kind(source, &row) {
                    Ok(_) if is_alone && row.texts().any(says_not_detected) => {
                        not_detected.push(at);
                    }
                    _ if !is_named || layout.grouping != Grouping::Names => {}
                    Ok(Kind::Spike) if !is_alone => {}
                    Ok(kind) if kind != Kind::Sample || is_a_run => empty.push((kind, at)),
                    _ => {}
                }
            }
        }
    }
    let said = Doubt::new(context, Topic::EmptyNotDetected, not_detected, |rows| {
        format!("There is no result in {rows}, but a word for “not detected”. What is that?")
    });
    let said = said.or_non_detects("A non-detect").preselected();
    let mut doubts = vec![said.or_keep("No result: leave it out")];
    for (kind, empty) in grouped(empty, |it| it.0) {
        let (cells, name) = (empty.iter().map(|it| it.1), kind.name());
        let doubt = Doubt::new(context, Topic::Empty(kind), cells, |rows| {
            format!("A {name} has no result in {rows}. What does that mean?")
        });
        let doubt = doubt.or_keep("It was not measured: leave it out");
        doubts.push(doubt.or_non_detects("It was not detected"));
    }
    doubts
}

/// Gives the equal results that end a column, if they lack the date or the reading that the rows
/// before them have.
fn ending<'a>(context: &ReviewContext<'_>, all: &[&'a FoundResult]) -> Vec<&'a FoundResult> {
    let (last, text) = (all[all.len() - 1], |it, column| context.row(it).get(column));
    let own = context.source(last).column;
    let same = all
        .iter()
        .rev()
        .take_while(|it| text(it, own) == text(last, own));
    let (used, unused) = all.split_at(all.len() - same.count());
    let inputs = [context.source(last).column_of(DATE), own.checked_sub(1)];
    let is_input = |it: usize| {
        let mut before = used.iter().rev().take(20);
        used.len() >= 3 && text(last, it).is_empty() && before.all(|row| !text(row, it).is_empty())
    };
    let is_suspect = match last.number() {
        Some(number) => number == 0.0 || unused.len() > 1,
        None => text(last, own).starts_with('#'),
    };
    let is_unused = is_suspect && inputs.into_iter().flatten().any(is_input);
    if is_unused { unused.into() } else { vec![] }
}

/// The formulas in a form's unused rows give a number all the same: zero, or a curve's intercept.
pub(super) fn unfilled(context: &ReviewContext<'_>) -> Vec<Doubt> {
    // A form is drawn up by hand, and an export of thousands has no rows to spare.
    let is_form = |it: &&FoundResult| context.table(it).data.len() <= 5000;
    let list = |it: &&FoundResult| (it.location.table, it.location.source);
    let lists = context
        .studies()
        .flat_map(|it| grouped(it.in_use().take_while(is_form), list));
    let found: Vec<_> = lists.flat_map(|it| ending(context, &it.1)).collect();
    let are_errors = found.iter().all(|it| it.number().is_none());
    let doubt = Doubt::new(context, Topic::Unfilled, found, |rows| {
        format!(
            "The results in {rows} are all the same, and have no date or reading beside them. Are those rows not yet used?"
        )
    });
    let doubt = doubt
        .or_leave_out("Yes: leave them out", Skip::Unused)
        .or_keep("No: they are measured values");
    vec![if are_errors {
        doubt.preselected()
    } else {
        doubt
    }]
}

//! Rows of a form that nobody has filled in yet. Their formulas give a number all the same: zero, or a
//! curve's intercept. Such equal results make an MDL too low.

use std::ops::Range;

use super::doubt::{Doubt, ReviewContext, grouped, locations};
use crate::apply::{FoundResult, ParsedResult};
use crate::asking::Key;
use crate::cell_patterns::number;
use crate::layout::{DATE, Role, Skip};

/// This many rows before the end show what a row that is filled in looks like.
const USED: Range<usize> = 3..20;

/// The equal results that end a column, and a column that only the rows before them have filled in.
fn ending<'a>(
    context: &ReviewContext<'_>,
    results: &[&'a FoundResult],
) -> Option<(Vec<&'a FoundResult>, usize)> {
    let last = results.last()?;
    let (block, own) = (
        &context.blocks[last.location.block],
        context.column(last.location),
    );
    let text = |result: &FoundResult, column| context.row(result.location).get(column);
    let same = results.iter().rev();
    let same = same.take_while(|result| text(result, own) == text(last, own));
    let start = results.len() - same.count();
    let used = Some(&results[start.saturating_sub(USED.end)..start])
        .filter(|used| used.len() >= USED.start)?;
    let date = (0..own).rfind(|column| block.roles[*column] == DATE);
    // An absorbance rises with its own result, and not with another in its row.
    let rises_with_it = |column: usize| {
        let pair = |result: &&FoundResult| result.number().zip(number(text(result, column)));
        let mut pairs: Vec<_> = used.iter().filter_map(pair).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        block.roles[column] == Role::Ignored
            && pairs.is_sorted_by_key(|pair| pair.1)
            && pairs.first().map(|pair| pair.1) < pairs.last().map(|pair| pair.1)
    };
    let is_input = |column: &usize| {
        text(last, *column).is_empty()
            && used.iter().all(|result| !text(result, *column).is_empty())
            && (Some(*column) == date || rises_with_it(*column))
    };
    let input = (0..block.roles.len()).rfind(is_input)?;
    let mut unused = results[start..].to_vec();
    unused.retain(|result| text(result, input).is_empty());
    let is_suspect = match last.value {
        ParsedResult::Number(number) => number == 0.0 || unused.len() > 1,
        ParsedResult::Unreadable => text(last, own).starts_with('#'),
        ParsedResult::NonDetect => false,
    };
    is_suspect.then_some((unused, input))
}

pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut found = Vec::new();
    // A form is drawn up by hand, and an export of thousands has no rows to spare.
    let is_form = |result: &&FoundResult| {
        let block = &context.blocks[result.location.block];
        !block.is_transposed && block.data.len() <= 5000
    };
    for study in context.studies() {
        let results = study.in_use().take_while(is_form);
        for (_, results) in grouped(results, |result| {
            (result.location.block, result.location.source)
        }) {
            found.extend(ending(context, &results));
        }
    }
    let Some((first, input)) = found.first() else {
        return vec![];
    };
    let results = || found.iter().flat_map(|found| found.0.iter().copied());
    let (location, all) = (first[0].location, locations(results()));
    let text = format!(
        "The result is {} in {}, with nothing under {}. Are those rows not yet used?",
        context.row(location).get(context.column(location)),
        context.rows(&locations(first.iter().copied())),
        context.blocks[location.block].column_name(*input),
    );
    let are_errors = results().all(|result| result.value == ParsedResult::Unreadable);
    vec![
        Doubt::new(Key::of_file("unfilled"), text)
            .safe_if(are_errors)
            .or_leave_out("Yes: leave them out", &all, Skip::Unused)
            .or_keep("No: they are measured values"),
    ]
}

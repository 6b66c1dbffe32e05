//! Rows of a form that nobody has filled in yet. Their formulas give a number all the same: zero, or a
//! curve's intercept. Such equal results make an MDL too low.

use std::ops::Range;

use super::doubt::{Doubt, ReviewContext, grouped, spots};
use crate::apply::{Taken, Value};
use crate::asking::Key;
use crate::cell_patterns::number;
use crate::layout::{DATE, Role, Skip};

/// So many rows show what one that is filled in has.
const USED: Range<usize> = 3..20;

/// The equal results that end a column, and a column that only the rows before them have filled in.
fn ending<'a>(seen: &ReviewContext<'_>, results: &[&'a Taken]) -> Option<(Vec<&'a Taken>, usize)> {
    let last = results.last()?;
    let (block, own) = (&seen.blocks[last.spot.block], seen.column(last.spot));
    let text = |taken: &Taken, column| seen.row(taken.spot).get(column);
    let same = results.iter().rev();
    let same = same.take_while(|taken| text(taken, own) == text(last, own));
    let start = results.len() - same.count();
    let used = Some(&results[start.saturating_sub(USED.end)..start])
        .filter(|used| used.len() >= USED.start)?;
    let date = (0..own).rfind(|column| block.roles[*column] == DATE);
    // An absorbance rises with its own result, and not with another in its row.
    let rises_with_it = |column: usize| {
        let pair = |taken: &&Taken| taken.number().zip(number(text(taken, column)));
        let mut pairs: Vec<_> = used.iter().filter_map(pair).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        block.roles[column] == Role::Ignored
            && pairs.is_sorted_by_key(|pair| pair.1)
            && pairs.first().map(|pair| pair.1) < pairs.last().map(|pair| pair.1)
    };
    let is_input = |column: &usize| {
        text(last, *column).is_empty()
            && used.iter().all(|taken| !text(taken, *column).is_empty())
            && (Some(*column) == date || rises_with_it(*column))
    };
    let input = (0..block.roles.len()).rfind(is_input)?;
    let mut unused = results[start..].to_vec();
    unused.retain(|taken| text(taken, input).is_empty());
    let is_suspect = match last.value {
        Value::Number(number) => number == 0.0 || unused.len() > 1,
        Value::Unreadable => text(last, own).starts_with('#'),
        Value::NonDetect => false,
    };
    is_suspect.then_some((unused, input))
}

pub(super) fn all(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut found = Vec::new();
    // A form is drawn up by hand, and an export of thousands has no rows to spare.
    let is_form = |taken: &&Taken| {
        let block = &seen.blocks[taken.spot.block];
        !block.is_turned && block.data.len() <= 5000
    };
    for study in seen.studies() {
        let results = study.in_use().take_while(is_form);
        for (_, results) in grouped(results, |taken| (taken.spot.block, taken.spot.source)) {
            found.extend(ending(seen, &results));
        }
    }
    let Some((first, input)) = found.first() else {
        return vec![];
    };
    let results = || found.iter().flat_map(|found| found.0.iter().copied());
    let (spot, all) = (first[0].spot, spots(results()));
    let text = format!(
        "The result is {} in {}, with nothing under {}. Are those rows not yet used?",
        seen.row(spot).get(seen.column(spot)),
        seen.rows(&spots(first.iter().copied())),
        seen.blocks[spot.block].column_name(*input),
    );
    let are_errors = results().all(|taken| taken.value == Value::Unreadable);
    vec![
        Doubt::new(Key::of_file("unfilled"), text)
            .safe_if(are_errors)
            .or_leave_out("Yes: leave them out", &all, Skip::Unused)
            .or_keep("No: they are measured values"),
    ]
}

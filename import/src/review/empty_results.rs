//! Spikes and blanks that have no result.

use super::doubt::{Doubt, LayoutChange, ReviewContext};
use crate::apply::{ResultLocation, ResultReader};
use crate::asking::Key;
use crate::cell_patterns::{is_value, mentions, says_not_detected};
use crate::layout::{Classification, Lookup, RESULT, Role, Skip};
use mdl_engine::study::Kind;

/// A table's empty results, by what their rows say.
#[derive(Default)]
struct EmptyResults {
    not_detected: Vec<ResultLocation>,
    blanks: Vec<ResultLocation>,
    spikes: Vec<ResultLocation>,
}

fn empty_results(context: &ReviewContext<'_>, table: usize) -> EmptyResults {
    let (block, mut empty) = (&context.blocks[table], EmptyResults::default());
    let (mut reader, is_labelled) = (
        ResultReader::new(block),
        matches!(block.classification, Classification::By(..)),
    );
    let skipped = context.outcome.skipped[table]
        .iter()
        .filter(|row| row.why == Skip::NoResult);
    let places = if block.sources.len() == 1 {
        skipped.map(|row| row.place).collect()
    } else {
        block.data.clone()
    };
    for (order, source) in block
        .sources
        .iter()
        .enumerate()
        .filter(|found| matches!(found.1.role, RESULT | Role::Series | Role::Raw))
    {
        let is_used = context
            .results()
            .any(|result| (result.location.block, result.location.source) == (table, order));
        for location in places.iter().map(|place| ResultLocation {
            block: table,
            source: order,
            place: *place,
        }) {
            let row = context.row(location);
            if row.filled().len() < 2
                || !source.reading(&row).text.is_empty()
                || !matches!(reader.read(source, &row), Err(Skip::NoResult))
            {
                continue;
            }
            let is_alone = block.sources.len() == 1;
            match reader.kind(source, &row) {
                Ok(_) if is_alone && row.filled().any(|cell| says_not_detected(cell.1)) => {
                    empty.not_detected.push(location);
                }
                Ok(Kind::Blank)
                    if is_labelled
                        && (is_used || is_alone)
                        && (is_alone || !matches!(source.lookup(Role::Type), Lookup::Above(_))) =>
                {
                    empty.blanks.push(location);
                }
                Ok(Kind::Spike) if is_labelled && is_alone => empty.spikes.push(location),
                _ => {}
            }
        }
    }
    empty
}

/// An empty result may be how the file writes a non-detect, or stand in another column.
pub(super) fn without_result(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (table, block) in context.tables() {
        let EmptyResults {
            not_detected,
            blanks,
            spikes,
        } = empty_results(context, table);
        let key = |name| Key::of_layout(&block.signature, name);
        if !not_detected.is_empty() {
            let text = format!(
                "There is no result in {}, but a word for “not detected”. What is that?",
                context.rows(&not_detected)
            );
            doubts.push(
                Doubt::new(key("said-not-detected"), text)
                    .or_non_detects("A non-detect", &not_detected)
                    .or_keep("No result: leave it out"),
            );
        }
        if !blanks.is_empty() {
            let doubt = Doubt::new(
                key("empty-blanks"),
                format!(
                    "A blank has no result in {}. What does that mean?",
                    context.rows(&blanks)
                ),
            );
            doubts.push(
                doubt
                    .or_keep("It was not measured: leave it out")
                    .or_non_detects("It is a non-detect", &blanks),
            );
        }
        if !spikes.is_empty() {
            let mut doubt = Doubt::new(
                key("empty-spikes"),
                format!(
                    "A spike has no result in {}. What does that mean?",
                    context.rows(&spikes)
                ),
            );
            let holds_them = |column: &usize| {
                let texts = || {
                    spikes
                        .iter()
                        .map(|location| context.row(*location).get(*column))
                };
                block.roles[*column] != RESULT
                    && mentions(&block.headings[*column], "measured found result")
                    && texts().all(is_value)
            };
            if let Some(column) = (0..block.roles.len()).find(holds_them) {
                doubt = doubt.answer(
                    "elsewhere",
                    &format!("Its result is under {}", block.column_name(column)),
                    [LayoutChange::Raw(table, column)],
                );
            }
            doubts.push(
                doubt
                    .or_keep("It was not measured: leave it out")
                    .or_non_detects("It was not detected", &spikes),
            );
        }
    }
    doubts
}

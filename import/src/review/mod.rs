//! Step four: is the outcome plausible, whatever the headings said? Each doubt is a question, and
//! its answer changes the layout. A clean file raises none.

mod doubt;
mod empty;
mod flags;
mod independence;
mod looks;
mod matrix_spikes;
mod plausibility;
mod points;
mod samples;
mod skipped;
mod splits;
mod spread;
mod stand_ins;
mod strays;
mod surrogates;
mod unfilled;
mod unread;
mod unused;

use super::apply::{self, Outcome};
use super::asking::Asker;
use super::guess::Remarks;
use super::layout::Block;
use super::names::Analytes;
use super::read::{Refusal, SourceFile};
use doubt::{Doubt, ReviewContext};

/// Each sees the outcome as the answers before it have left it, so causes come before their symptoms.
const CHECKS: &[fn(&ReviewContext<'_>) -> Vec<Doubt>] = &[
    skipped::misplaced,
    looks::hidden,
    looks::struck,
    looks::uncalculated,
    unfilled::all,
    surrogates::all,
    skipped::unknown_kind,
    matrix_spikes::all,
    strays::all,
    skipped::like_results,
    empty::without_result,
    points::all,
    samples::flows,
    samples::tests,
    samples::non_detects,
    samples::dilutions,
    flags::all,
    stand_ins::words,
    stand_ins::codes,
    stand_ins::limits,
    plausibility::low_namesakes,
    splits::all,
    stand_ins::repeated,
    independence::pooled,
    independence::one_sample,
    independence::twice,
    stand_ins::zeros,
    plausibility::mistyped_level,
    plausibility::two_clusters,
    plausibility::sizes,
    plausibility::high_blanks,
    unread::all,
];

/// Applies the layout, asks what is in doubt, and gives the outcome under the answers. A question
/// that has none yet takes its likeliest.
pub(super) fn layout(
    book: &SourceFile,
    blocks: &mut [Block],
    remarks: &[Remarks],
    asker: &mut Asker<'_>,
) -> Result<Outcome, Refusal> {
    let tests = &asker.request.analytes;
    let analytes = Analytes::new(tests);
    let mut outcome = apply::layout(book, blocks, &analytes)?;
    for check in CHECKS {
        let mut changes = Vec::new();
        for mut doubt in check(&ReviewContext {
            book,
            blocks,
            remarks,
            outcome: &outcome,
            tests,
        }) {
            let options: Vec<_> = doubt
                .answers
                .iter()
                .map(|answer| (answer.0.as_str(), answer.1.as_str()))
                .collect();
            let likeliest = options
                .iter()
                .position(|option| option.0 == doubt.likeliest)
                .unwrap_or(0);
            let chosen = asker.ask(&doubt.key, doubt.need, &doubt.text, &options, likeliest);
            changes.append(&mut doubt.answers[chosen].2);
        }
        if !changes.is_empty() {
            for change in changes {
                change.make(blocks, book);
            }
            drop(outcome);
            outcome = apply::layout(book, blocks, &analytes)?;
        }
    }
    let seen = ReviewContext {
        book,
        blocks,
        remarks,
        outcome: &outcome,
        tests,
    };
    looks::footnotes(&seen)
        .chain(outcome.notes.iter().cloned())
        .for_each(|note| asker.note(note));
    Ok(outcome)
}

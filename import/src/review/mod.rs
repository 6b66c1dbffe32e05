//! Step four: is the outcome plausible, whatever the headings said? Each doubt is a question, and
//! its answer changes the layout. A clean file raises none.

mod cell_formatting;
mod doubt;
mod empty_results;
mod flags;
mod independence;
mod matrix_spikes;
mod placeholder_values;
mod plausibility;
mod samples;
mod sampling_points;
mod skipped;
mod splitting_columns;
mod stray_blanks;
mod summary_stats;
mod surrogates;
mod unfilled_rows;
mod unread_numbers;
mod unused_columns;

use super::apply::{self, Outcome};
use super::asking::Asker;
use super::guess::TableRemarks;
use super::layout::Block;
use super::names::Analytes;
use super::read::{Refusal, SourceFile};
use doubt::{Doubt, ReviewContext};

/// Each sees the outcome as the answers before it have left it, so causes come before their symptoms.
const CHECKS: &[fn(&ReviewContext<'_>) -> Vec<Doubt>] = &[
    skipped::misplaced,
    cell_formatting::hidden,
    cell_formatting::struck,
    cell_formatting::uncalculated,
    unfilled_rows::all,
    surrogates::all,
    skipped::unknown_kind,
    matrix_spikes::all,
    stray_blanks::all,
    skipped::like_results,
    empty_results::without_result,
    sampling_points::all,
    samples::flows,
    samples::non_detects,
    samples::dilutions,
    flags::all,
    placeholder_values::words,
    placeholder_values::codes,
    placeholder_values::limits,
    plausibility::low_namesakes,
    splitting_columns::all,
    placeholder_values::repeated,
    independence::pooled,
    independence::one_sample,
    independence::twice,
    placeholder_values::zeros,
    plausibility::mistyped_level,
    plausibility::two_clusters,
    plausibility::sizes,
    unread_numbers::all,
];

/// Applies the layout, asks what is in doubt, and gives the outcome under the answers. A question
/// that has none yet takes its likeliest.
pub(super) fn layout(
    file: &SourceFile,
    blocks: &mut [Block],
    remarks: &[TableRemarks],
    asker: &mut Asker<'_>,
) -> Result<Outcome, Refusal> {
    let request = asker.request;
    let analytes = Analytes::new(&request.analytes);
    let mut outcome = apply::layout(file, blocks, &analytes)?;
    for check in CHECKS {
        let mut changes = Vec::new();
        for mut doubt in check(&ReviewContext {
            file,
            blocks,
            remarks,
            outcome: &outcome,
            our_limits: &request.our_limits,
        }) {
            let options: Vec<_> = doubt
                .answers
                .iter()
                .map(|answer| (answer.value.as_str(), answer.wording.as_str()))
                .collect();
            let likeliest = options
                .iter()
                .position(|option| option.0 == doubt.likeliest)
                .unwrap_or(0);
            let chosen = asker.ask(&doubt.key, doubt.need, &doubt.text, &options, likeliest);
            changes.append(&mut doubt.answers[chosen].changes);
        }
        if !changes.is_empty() {
            for change in changes {
                change.make(blocks, file);
            }
            drop(outcome);
            outcome = apply::layout(file, blocks, &analytes)?;
        }
    }
    let context = ReviewContext {
        file,
        blocks,
        remarks,
        outcome: &outcome,
        our_limits: &request.our_limits,
    };
    cell_formatting::footnotes(&context)
        .chain(outcome.notes.iter().cloned())
        .for_each(|note| asker.note(note));
    Ok(outcome)
}

//! Step four: is there anything in the file that changes what a result means, or where it goes? Each
//! doubt is a question, and its answer is an exception in the layout. Whether a result is plausible
//! is the study's question, and not the import's.

mod cell_formatting;
mod context;
mod doubt;
mod empty_results;
mod flags;
mod other_results;
mod placeholder_values;
mod pooling;
mod repeats;
mod samples;
mod sampling_points;
mod unused_columns;

use crate::apply::{self, Outcome};
use crate::asker::Asker;
use crate::layout::TableLayout;
use crate::names::Analytes;
use crate::read::{Refusal, SourceFile};
use context::ReviewContext;
use doubt::Doubt;

/// Each sees the outcome as the answers before it have left it, so causes come before their symptoms.
const CHECKS: &[fn(&ReviewContext<'_>) -> Vec<Doubt>] = &[
    cell_formatting::too_wide,
    cell_formatting::marked,
    empty_results::unfilled,
    other_results::surrogates,
    other_results::matrix_spikes,
    empty_results::without_result,
    sampling_points::all,
    flags::all,
    placeholder_values::words_and_codes,
    samples::flows,
    samples::dilutions,
    placeholder_values::limits,
    flags::marks,
    placeholder_values::repeated,
    pooling::second_block,
    pooling::parts,
    repeats::one_sample,
    repeats::twice,
    placeholder_values::zeros,
    other_results::mistyped_level,
];

/// Applies the layout, asks what is in doubt, and gives the outcome under the answers.
pub(super) fn layout(
    file: &SourceFile,
    tables: &mut [TableLayout],
    asker: &mut Asker<'_>,
) -> Result<Outcome, Refusal> {
    let request = asker.request;
    let analytes = Analytes::new(&request.analytes);
    let mut outcome = apply::layout(file, tables, &analytes)?;
    for check in CHECKS {
        let doubts = check(&ReviewContext {
            file,
            tables,
            outcome: &outcome,
            request,
        });
        let changes: Vec<_> = doubts
            .into_iter()
            .flat_map(|doubt| doubt.ask(asker))
            .collect();
        if !changes.is_empty() {
            for change in changes {
                change.make(tables, file);
            }
            drop(outcome);
            outcome = apply::layout(file, tables, &analytes)?;
        }
    }
    let context = ReviewContext {
        file,
        tables,
        outcome: &outcome,
        request,
    };
    for note in cell_formatting::footnotes(&context)
        .iter()
        .chain(&outcome.notes)
    {
        asker.note(note);
    }
    Ok(outcome)
}

//! A query on results that look like a slip, with the ways to answer it.

use leptos::prelude::*;
use mdl_engine::evaluation::Query;

use super::reason::ReasonDialog;
use crate::state::Editor;

/// `study` is the id of the study that has the queried results.
#[component]
pub(crate) fn QueryNotice(
    study: String,
    /// This says what is queried, and names the results as the screen does.
    sentence: String,
    query: Query,
    #[prop(into)] on_correct: Callback<()>,
) -> impl IntoView {
    let editor: Editor = expect_context();
    let is_confirming = RwSignal::new(false);
    let (correct, confirm, title) = match query.rows.len() {
        1 => (
            "Correct the number",
            "Confirm it as typed",
            "Confirm that this result is right",
        ),
        _ => (
            "Go to the first",
            "Confirm them as typed",
            "Confirm that these results are right",
        ),
    };
    let (study, query) = (StoredValue::new(study), StoredValue::new(query));
    let sentence = StoredValue::new(sentence);
    let sentence = move || sentence.get_value();
    let on_reason = move |note: String| {
        is_confirming.set(false);
        editor.change(|lab| lab.confirm(&study.read_value(), &query.read_value(), &note));
    };
    view! {
        <div class="open-query" data-query>
            <p>
                {sentence()} " "
                <button type="button" class="link" on:click=move |_| on_correct.run(())>
                    {correct}
                </button> " "
                <button type="button" class="link" on:click=move |_| is_confirming.set(true)>
                    {confirm}
                </button>
            </p>
        </div>
        <Show when=move || is_confirming.get()>
            <ReasonDialog
                title
                action="Confirm"
                on_reason
                on_cancel=move || is_confirming.set(false)
            >
                <p>{sentence()}</p>
                <p>
                    "Check the bench sheet first. Your reason is printed beside the result, and the result still counts."
                </p>
            </ReasonDialog>
        </Show>
    }
}

//! A change to the header, or to a result that an adopted record used, waits for the user's answer.

use leptos::prelude::*;
use mdl_engine::lab::Lab;
use mdl_engine::words::more;

use crate::components::{HeaderChangeDialog, Keyed, Paragraphs, ReasonDialog};
use crate::state::{Editor, Records};

const CHANGES_LISTED: usize = 5;

#[component]
pub(super) fn CorrectionDialogs() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let held =
        move || records.watch(|lab| lab.held().filter(|_| lab.held_change().is_none()).cloned());
    view! {
        <Keyed value=move || records.watch(Lab::held_change) let:held>
            <HeaderChangeDialog
                study=held.study
                change=held.change
                on_close=move || editor.change(Lab::discard_draft)
            />
        </Keyed>
        <Keyed value=held let:_>
            <CorrectionReasonDialog />
        </Keyed>
    }
}

#[component]
fn CorrectionReasonDialog() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let (name, changes) = records.peek(|lab| {
        let draft = lab.held()?;
        Some((
            lab.study(&draft.study).name().to_owned(),
            lab.changes_in(draft),
        ))
    })?;
    let mut lines: Vec<_> = changes
        .iter()
        .take(CHANGES_LISTED)
        .map(ToString::to_string)
        .collect();
    lines.extend(
        (changes.len() > CHANGES_LISTED)
            .then(|| format!("and {}", more(changes.len() - CHANGES_LISTED, "change"))),
    );
    let about = format!(
        "An adopted limit of {name} rests on this. Its record keeps its figures, and will say that this was corrected later."
    );
    Some(view! {
        <ReasonDialog
            title="Why is this result being changed?"
            action="Save correction"
            on_reason=move |why: String| editor.change(|lab| lab.finish_because(&why))
            on_cancel=move || editor.change(Lab::discard_draft)
        >
            <div class="notes">
                <Paragraphs of=lines />
            </div>
            <p>{about}</p>
        </ReasonDialog>
    })
}

//! Picking a file, and the dialog that says what was found in it.

mod cells;
mod destinations;
mod lab_file;
mod preview;
mod questions;

use leptos::prelude::*;
use mdl_engine::words::count;
use mdl_import::preview::Need;

use super::dialog::Dialog;
use super::redraw::Keyed;
use crate::browser::{dom, events};
use crate::state::Importer;
use crate::state::importer::DIALOG;
use lab_file::{AboutLabFile, LabFileButtons};
use preview::ImportPreview;

pub(crate) const IMPORTED_FILES: &str = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.json";

#[component]
pub(crate) fn FilePicker(label: &'static str, accept: &'static str) -> impl IntoView {
    let importer: Importer = expect_context();
    let pick = move |event| importer.files(events::take_files(&event));
    view! {
        <label class="button">
            {label}<input type="file" accept=accept multiple on:change=pick />
        </label>
    }
}

#[component]
pub(crate) fn ImportButton() -> impl IntoView {
    view! { <FilePicker label="Import file" accept=IMPORTED_FILES /> }
}

#[component]
pub(crate) fn ImportDialog() -> impl IntoView {
    let importer: Importer = expect_context();
    let dialog = importer.dialog;
    let lab_file = move || dialog.read().lab_file.clone();
    let title = move || dialog.with(|dialog| dialog.name.clone().filter(|_| dialog.is_in_view()));
    let has_cells =
        move || dialog.with(|dialog| dialog.preview.is_some() || dialog.grid_view.is_some());
    let status = move || match (
        dialog.read().progress.clone(),
        dialog.read().open_questions(),
    ) {
        (progress, open @ 1..) if progress.is_empty() => {
            format!("Answer {} first.", count(open, "question"))
        }
        (progress, _) => progress,
    };
    // The count is absent until it is known, so that 0 always means that Import can go ahead.
    let open_questions = move || {
        dialog.with(|dialog| {
            dialog
                .preview
                .as_ref()
                .map(|_| dialog.open_questions().to_string())
        })
    };
    view! {
        <Keyed value=title let:title>
            <Dialog
                id=DIALOG
                title
                is_wide=Signal::derive(has_cells)
                on_submit=move || importer.accept()
                on_cancel=move || importer.cancel()
                attr:data-questions=open_questions
            >
                {move || lab_file().map(|offered| view! { <AboutLabFile offered /> })}
                <Show when=has_cells>
                    <ImportPreview />
                </Show>
                <div class="actions">
                    <p class="progress" role="status">
                        {status}
                    </p>
                    <button type="button" on:click=move |_| importer.cancel()>
                        "Cancel"
                    </button>
                    {move || {
                        lab_file()
                            .map(|offered| {
                                view! { <LabFileButtons offered /> }
                            })
                    }}
                    <Show when=move || !dialog.read().plan.tables.is_empty()>
                        <AcceptButton />
                    </Show>
                </div>
            </Dialog>
        </Keyed>
    }
}

#[component]
fn AcceptButton() -> impl IntoView {
    let dialog = expect_context::<Importer>().dialog;
    let is_held = move || !dialog.read().can_import();
    let open = dialog
        .read_untracked()
        .questions()
        .position(|question| question.need == Need::Answer);
    dom::focus_soon(open.map_or("accept".into(), |place| questions::answer_id(place, 0)));
    view! {
        <button type="submit" class="primary" id="accept" disabled=is_held>
            "Import"
        </button>
    }
}

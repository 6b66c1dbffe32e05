//! Picking a file, and the dialog that says what was found in it.

mod destinations;
mod grid;
mod lab_file;
mod meanings;
mod pickers;
mod pointing;
mod preview;
mod questions;
mod sheets;

use leptos::prelude::*;
use mdl_engine::words::count;

use super::dialog::Dialog;
use super::redraw::Keyed;
use crate::browser::events;
use crate::state::Importer;
use crate::state::importer::{DIALOG, DialogState};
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
    let has_preview = move || dialog.read().preview.is_some();
    let has_cells = Memo::new(move |_| has_preview() || importer.grid_view.read().is_some());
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
                is_wide=has_cells
                on_submit=move || importer.accept()
                on_cancel=move || importer.cancel()
                attr:data-questions=open_questions
            >
                {move || lab_file().map(|offered| view! { <AboutLabFile offered /> })}
                <Show when=move || has_cells.get()>
                    <ImportPreview />
                </Show>
                <div class="actions">
                    <p class="progress" role="status">
                        {move || status(&dialog.read())}
                    </p>
                    // A quick file is read before the dialog opens. The focus would then start in
                    // its cells, as if the user were selecting there, and no question would be shown.
                    <button type="button" autofocus on:click=move |_| importer.cancel()>
                        "Cancel"
                    </button>
                    {move || {
                        lab_file()
                            .map(|offered| {
                                view! { <LabFileButtons offered /> }
                            })
                    }}
                    <Show when=has_preview>
                        <button
                            type="submit"
                            class="primary"
                            id=questions::ACCEPT
                            disabled=move || !dialog.read().can_import()
                        >
                            "Import"
                        </button>
                    </Show>
                </div>
            </Dialog>
        </Keyed>
    }
}

/// Says what the last step did, and what is left to do.
fn status(dialog: &DialogState) -> String {
    if !dialog.progress.is_empty() {
        return dialog.progress.clone();
    }
    let next = match dialog.open_questions() {
        0 => dialog.found.clone(),
        open => format!("Answer {} first.", count(open, "question")),
    };
    format!("{} {next}", dialog.last_step).trim().into()
}

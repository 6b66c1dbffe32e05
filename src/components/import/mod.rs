//! Picking a file, and the dialog that says what was found in it.

mod lab_file;
mod preview;

use leptos::prelude::*;

use super::dialog::Dialog;
use super::flow::Keyed;
use crate::browser::{dom, events};
use crate::state::Importer;
use crate::state::importer::DIALOG;
use lab_file::{AboutLabFile, LabFileButtons};
use preview::ImportPreview;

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
    view! { <FilePicker label="Import file" accept=".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.json" /> }
}

#[component]
pub(crate) fn ImportDialog() -> impl IntoView {
    let importer: Importer = expect_context();
    let shown = importer.shown;
    let lab_file = move || shown.read().lab_file.clone();
    view! {
        <Keyed value=move || shown.read().name.clone() let:title>
            <Dialog
                id=DIALOG
                title
                on_submit=move || importer.accept()
                on_cancel=move || importer.cancel()
            >
                {move || lab_file().map(|offered| view! { <AboutLabFile offered /> })}
                <Show when=move || shown.read().preview.is_some()>
                    <ImportPreview />
                </Show>
                <div class="actions">
                    <p class="progress" role="status">
                        {move || shown.read().progress.clone()}
                    </p>
                    <button type="button" on:click=move |_| importer.cancel()>
                        "Cancel"
                    </button>
                    {move || {
                        lab_file()
                            .map(|offered| {
                                view! { <LabFileButtons is_lab_empty=offered.here == 0 /> }
                            })
                    }}
                    <Show when=move || !shown.read().landings.is_empty()>
                        <AcceptButton />
                    </Show>
                </div>
            </Dialog>
        </Keyed>
    }
}

#[component]
fn AcceptButton() -> impl IntoView {
    dom::focus_soon("accept".into());
    view! {
        <button type="submit" class="primary" id="accept">
            "Import"
        </button>
    }
}

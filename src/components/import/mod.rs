//! Picking a file, and the dialog that says what was found in it.

mod preview;

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::words::count;

use super::dialog::Dialog;
use super::flow::Keyed;
use crate::browser::{dom, events};
use crate::state::importer::DIALOG;
use crate::state::{Importer, Records};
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
    let in_lab_file = move || shown.read().lab_file.as_ref().map(|studies| studies.len());
    view! {
        <Keyed value=move || shown.read().name.clone() let:title>
            <Dialog
                id=DIALOG
                title
                on_submit=move || importer.accept()
                on_cancel=move || importer.cancel()
            >
                <Keyed value=in_lab_file let:studies>
                    <AboutLabFile studies />
                </Keyed>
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
                    <Show when=move || in_lab_file().is_some()>
                        <LabFileButtons />
                    </Show>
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

#[component]
fn AboutLabFile(studies: usize) -> impl IntoView {
    let choice = match expect_context::<Records>().count() {
        0 => String::new(),
        here => format!(
            " This browser holds {here}. Merge keeps everything from both; Replace keeps only the \
             file's."
        ),
    };
    let about = format!("This lab file holds {}.{choice}", count(studies, "study"));
    view! { <p>{about}</p> }
}

#[component]
fn LabFileButtons() -> impl IntoView {
    let importer: Importer = expect_context();
    let replace = move |_| importer.replace_with_lab_file();
    match expect_context::<Records>().count() {
        0 => Either::Left(view! {
            <button type="button" class="primary" on:click=replace>
                "Open"
            </button>
        }),
        _ => Either::Right(view! {
            <div class="actions">
                <button type="button" on:click=replace>
                    "Replace"
                </button>
                <button type="button" class="primary" on:click=move |_| importer.merge_lab_file()>
                    "Merge"
                </button>
            </div>
        }),
    }
}

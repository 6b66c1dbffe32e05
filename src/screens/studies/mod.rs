//! Studies: the lab's list, what is due, and the lab file.

mod due;
mod link;
mod list;

use leptos::prelude::*;
use mdl_engine::evaluation::Status;

use crate::browser::notes::Note;
use crate::components::{Badge, Card, FilePicker, ImportButton};
use crate::paper::PrintButton;
use crate::state::{Downloads, Editor, Listings, Records, Saver};
use due::WhatIsDue;
use list::StudyList;

#[component]
pub(crate) fn Studies() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let downloads: Downloads = expect_context();
    let listings = expect_context::<Listings>().all();
    view! {
        <div class="stack">
            <div class="toolbar">
                <button type="button" class="primary" on:click=move |_| editor.new_study()>
                    "New study"
                </button>
                <div class="actions">
                    <ImportButton />
                    <button type="button" on:click=move |_| downloads.summary_csv()>
                        "Export summary CSV"
                    </button>
                    <PrintButton />
                </div>
            </div>
            <LabFile />
            {move || {
                view! {
                    <WhatIsDue
                        listings=listings.get().unwrap_or_default()
                        today=records.today.get()
                    />
                }
            }}
            <Card title="All studies">
                <StudyList listings />
            </Card>
        </div>
    }
}

#[component]
fn LabFile() -> impl IntoView {
    let saver: Saver = expect_context();
    let downloads: Downloads = expect_context();
    let state = move || {
        let (status, text) = match (
            saver.changed_since_file.get(),
            Note::FileSaved.get().as_str(),
        ) {
            (false, "") => return None,
            (true, "") => (Status::Advice, "No lab file has been saved yet".into()),
            (true, saved) => (
                Status::Advice,
                format!("There are changes since the lab file of {saved}"),
            ),
            (false, saved) => (
                Status::Pass,
                format!("No changes since the lab file of {saved}"),
            ),
        };
        Some(view! { <Badge status text /> })
    };
    view! {
        <div class="card lab-file">
            <div>
                {state}
                <p class="muted">
                    "The lab file is your record: it holds every study, and opens on any computer. "
                    "A browser can clear its own storage."
                </p>
            </div>
            <div class="actions">
                <FilePicker label="Open lab file" accept=".json" />
                <button type="button" on:click=move |_| downloads.lab_file()>
                    "Save lab file"
                </button>
            </div>
        </div>
    }
}

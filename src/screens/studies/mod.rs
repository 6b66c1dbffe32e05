//! Studies: the lab's list, what is due, and the lab file.

mod adopt_together;
mod archive;
mod due;
mod join;
mod lab_file;
mod list;
mod selection;

use leptos::prelude::*;

use crate::components::{Card, HistoryButton, ImportButton};
use crate::paper::PrintButton;
use crate::state::{Downloads, Editor, Listings, Loaded, Records, Route};
use archive::ArchiveCard;
use due::WhatIsDue;
use join::DoubledTests;
use lab_file::LabFileCard;
use list::{ExampleList, StudyList};

#[component]
pub(crate) fn StudiesScreen() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let downloads: Downloads = expect_context();
    let listings = expect_context::<Listings>().all();
    // What acts on the whole lab waits until all of a large one has been read.
    let is_loading = move || records.loaded.get() < Loaded::All;
    view! {
        <div class="stack">
            <div class="toolbar">
                <button type="button" class="primary" on:click=move |_| editor.new_study()>
                    "New study"
                </button>
                <div class="actions" inert=is_loading>
                    <HistoryButton route=Route::LabHistory />
                    <ImportButton />
                    <button type="button" on:click=move |_| downloads.summary_csv()>
                        "Export summary CSV"
                    </button>
                    <PrintButton />
                </div>
            </div>
            <div inert=is_loading>
                <LabFileCard />
            </div>
            <Show when=move || !is_loading()>
                <DoubledTests />
            </Show>
            {move || {
                view! {
                    <WhatIsDue
                        listings=listings.get().filter(|_| !is_loading()).unwrap_or_default()
                        today=records.today.get()
                    />
                }
            }}
            <Card title="All studies">
                <StudyList listings />
                <Show when=is_loading>
                    <p class="muted">"Opening the other studies…"</p>
                </Show>
            </Card>
            <ExampleList listings />
            <ArchiveCard />
        </div>
    }
}

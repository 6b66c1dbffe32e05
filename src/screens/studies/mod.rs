//! Studies: the lab's list, what is due, and the lab file.

mod adopt_together;
mod archive;
mod due;
mod join;
mod lab_file;
mod list;
mod row;
mod selection;

use leptos::prelude::*;
use mdl_engine::lab::Lab;

use crate::components::{HistoryButton, ImportButton};
use crate::paper::PrintButton;
use crate::state::{Downloads, Editor, Listings, Loaded, Records, Route};
use archive::ArchiveCard;
use due::WhatIsDue;
use join::DoubledTests;
pub(crate) use lab_file::LAB_FILE_ID;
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
    // Until there is something to keep in a lab file, the main thing to do is to start a study.
    let is_empty = Memo::new(move |_| records.watch_entries(Lab::is_empty));
    view! {
        <div class="stack">
            <div class="toolbar">
                <button type="button" class:primary=is_empty on:click=move |_| editor.new_study()>
                    "New study"
                </button>
                <div class="tools" inert=is_loading>
                    <HistoryButton route=Route::LabHistory />
                    <ImportButton />
                    <button type="button" on:click=move |_| downloads.summary_csv()>
                        "Export summary CSV"
                    </button>
                    <PrintButton />
                </div>
            </div>
            <div class="studies-screen">
                <div class="stack">
                    <Show when=move || !is_loading()>
                        <DoubledTests />
                    </Show>
                    <section class="card">
                        <StudyList listings />
                        <Show when=is_loading>
                            <p class="muted">"Opening the other studies…"</p>
                        </Show>
                    </section>
                    <ExampleList listings />
                    <ArchiveCard />
                </div>
                <div class="stack" inert=is_loading>
                    <LabFileCard is_empty />
                    {move || {
                        view! {
                            <WhatIsDue
                                listings=listings
                                    .get()
                                    .filter(|_| !is_loading())
                                    .unwrap_or_default()
                                today=records.today.get()
                            />
                        }
                    }}
                </div>
            </div>
        </div>
    }
}

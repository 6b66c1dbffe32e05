//! The lab file: where the record is, and the ways to keep it.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;

use crate::components::{Badge, FilePicker};
use crate::state::{Downloads, How, Whereabouts};

fn in_full(place: Whereabouts) -> (Status, String) {
    match place {
        Whereabouts::BrowserOnly(None) => (
            Status::Advice,
            "Only in this browser: there is no lab file yet".into(),
        ),
        Whereabouts::BrowserOnly(Some(How::Downloaded(when))) => (
            Status::Advice,
            format!("Changes since the download of {when} are only in this browser"),
        ),
        Whereabouts::BrowserOnly(Some(How::Opened(name))) => (
            Status::Advice,
            format!("Changes since {name} was opened are only in this browser"),
        ),
        Whereabouts::File(How::Downloaded(when)) => (
            Status::Needed,
            format!("Downloaded {when}. Check that the file is where you keep it"),
        ),
        Whereabouts::File(How::Opened(name)) => {
            (Status::Pass, format!("No changes since {name} was opened"))
        }
    }
}

#[component]
pub(super) fn LabFile() -> impl IntoView {
    let downloads: Downloads = expect_context();
    let whereabouts = Whereabouts::follow();
    let state = move || {
        whereabouts
            .get()
            .map(in_full)
            .map(|(status, text)| view! { <Badge status text /> })
    };
    view! {
        <div class="card lab-file">
            <div>
                {state}
                <p class="muted">
                    "The lab file is your record, since a browser can clear its own storage."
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

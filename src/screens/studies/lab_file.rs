//! The lab file: where the record is, and the ways to keep it.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;

use crate::browser::handle::KeepingSupport;
use crate::components::{Badge, FilePicker};
use crate::state::{Downloads, How, Importer, Keeper, SaveStatus};

fn save_status_badge(save_status: SaveStatus) -> impl IntoView {
    let (status, text) = match save_status {
        SaveStatus::BrowserOnly(None) => (
            Status::Advice,
            "Only in this browser: there is no lab file yet".into(),
        ),
        SaveStatus::BrowserOnly(Some(How::Downloaded(when))) => (
            Status::Advice,
            format!("Changes since the download of {when} are only in this browser"),
        ),
        SaveStatus::BrowserOnly(Some(How::Opened(name))) => (
            Status::Advice,
            format!("Changes since {name} was opened are only in this browser"),
        ),
        SaveStatus::File(How::Downloaded(when)) => (
            Status::Needed,
            format!("Downloaded {when}. Check that the file is where you keep it"),
        ),
        SaveStatus::File(How::Opened(name)) => {
            (Status::Pass, format!("No changes since {name} was opened"))
        }
        SaveStatus::HalfTyped(name) | SaveStatus::OnItsWay(name) => (
            Status::Needed,
            format!("The latest entry is on its way to {name}"),
        ),
        SaveStatus::HeldUp(name) => (Status::Fail, format!("Entries are not reaching {name}")),
        SaveStatus::Kept {
            name,
            read_back_at: at,
        } => (
            Status::Pass,
            format!("Every entry is in {name}, as of {at}"),
        ),
    };
    view! { <Badge status text /> }
}

#[component]
pub(super) fn LabFileCard() -> impl IntoView {
    let downloads: Downloads = expect_context();
    let keeper: Keeper = expect_context();
    let importer: Importer = expect_context();
    let save_status = SaveStatus::follow();
    let state = move || save_status.get().map(save_status_badge);
    let is_kept = move || keeper.kept.read().is_some();
    let advice = move || match (is_kept(), KeepingSupport::here()) {
        (true, _) => {
            "It stays current by itself. On another PC, choose “Keep in an existing file” and pick the same one."
        }
        (false, KeepingSupport::Supported) => {
            "A browser can clear its own storage, so keep the lab in a file. It then stays current by itself, \
            and on a shared drive several PCs can use it."
        }
        (false, KeepingSupport::PlainHttp) => {
            "This page came over plain HTTP, and browsers let only an HTTPS page keep a file current. Ask for an \
            https:// address, or use “Download for offline use” under Help and open your lab file there. Until then, \
            save a lab file after each visit."
        }
        (false, KeepingSupport::NotInThisBrowser) => {
            "This browser cannot keep a file current by itself, as Chrome and Edge can. Save a lab file after \
            each visit. To share the work, open another PC's file and merge it."
        }
    };
    view! {
        <div class="card lab-file">
            <div>{state}<p class="muted">{advice}</p></div>
            <div class="actions">
                <Show when=move || {
                    !is_kept() && KeepingSupport::here() == KeepingSupport::Supported
                }>
                    <button type="button" on:click=move |_| keeper.keep_in_new_file()>
                        "Keep in a new file"
                    </button>
                    <button type="button" on:click=move |_| importer.keep_in_existing_file()>
                        "Keep in an existing file"
                    </button>
                </Show>
                <Show when=is_kept>
                    <button type="button" on:click=move |_| keeper.keep(None)>
                        "Stop using this file"
                    </button>
                </Show>
                <FilePicker label="Open lab file" accept=".json" />
                <button type="button" on:click=move |_| downloads.lab_file()>
                    "Save lab file"
                </button>
            </div>
        </div>
    }
}

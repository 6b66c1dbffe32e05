//! The lab file: where the record is, and the ways to keep it.

use leptos::either::EitherOf3;
use leptos::prelude::*;
use mdl_engine::evaluation::Status;

use crate::browser::handle::KeepingSupport;
use crate::components::{Badge, FilePicker};
use crate::state::{Downloads, How, Importer, Keeper, SaveStatus};

pub(crate) const LAB_FILE_ID: &str = "lab-file";

fn save_status_badge(save_status: SaveStatus) -> impl IntoView {
    let (status, text) = match save_status {
        SaveStatus::BrowserOnly(None) => (
            Status::Advice,
            "Your records are only in this browser".into(),
        ),
        SaveStatus::BrowserOnly(Some(How::Downloaded(when))) => (
            Status::Advice,
            format!("Changes since your last download ({when}) are only in this browser"),
        ),
        SaveStatus::BrowserOnly(Some(How::Opened(name))) => (
            Status::Advice,
            format!("Changes since {name} was opened are only in this browser"),
        ),
        SaveStatus::File(How::Downloaded(when)) => (
            Status::Needed,
            format!("Downloaded {when}. Move the file to a safe place"),
        ),
        SaveStatus::File(How::Opened(name)) => {
            (Status::Pass, format!("No changes since {name} was opened"))
        }
        SaveStatus::HalfTyped(name) | SaveStatus::OnItsWay(name) => (
            Status::Needed,
            format!("The latest entry is not yet in {name}"),
        ),
        SaveStatus::HeldUp(name) => (
            Status::Fail,
            format!("New entries are not being saved to {name}"),
        ),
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

fn advice(is_kept: bool, support: KeepingSupport) -> &'static str {
    match (is_kept, support) {
        (true, _) => {
            "The file stays up to date by itself. To share it, choose “Keep in an existing file” on the other PC, \
            and pick this file."
        }
        (false, KeepingSupport::Supported) => {
            "A browser can erase what it stores, so keep all of your records in one file too. Pick a folder once, \
            and the file stays up to date by itself."
        }
        (false, KeepingSupport::PlainHttp) => {
            "Save a lab file after each visit. This page came over plain HTTP, so the browser cannot keep the file \
            up to date. To fix that, ask for an https:// address, or use “Download for offline use” under Help."
        }
        (false, KeepingSupport::NotInThisBrowser) => {
            "A browser can erase what it stores, so save all of your records as a lab file after each visit. \
            Chrome and Edge can keep the file up to date for you, but this browser cannot."
        }
    }
}

/// One way to keep the lab is recommended, and the others are listed under it.
#[component]
pub(super) fn LabFileCard(is_empty: Memo<bool>) -> impl IntoView {
    let downloads: Downloads = expect_context();
    let keeper: Keeper = expect_context();
    let importer: Importer = expect_context();
    let save_status = SaveStatus::follow();
    let is_kept = Memo::new(move |_| keeper.kept.read().is_some());
    let can_keep = KeepingSupport::here() == KeepingSupport::Supported;
    let is_main = move || !is_empty.get();
    let recommended = move || match (is_kept.get(), can_keep) {
        (true, _) => EitherOf3::A(()),
        (false, true) => EitherOf3::B(view! {
            <button type="button" class:primary=is_main on:click=move |_| keeper.keep_in_new_file()>
                "Keep in a new file"
            </button>
        }),
        (false, false) => EitherOf3::C(view! {
            <button type="button" class:primary=is_main on:click=move |_| downloads.lab_file()>
                "Save lab file"
            </button>
        }),
    };
    view! {
        <section id=LAB_FILE_ID class="card" tabindex="-1">
            <h2>"Lab file"</h2>
            <p>{move || save_status.get().map(save_status_badge)}</p>
            <p>{move || advice(is_kept.get(), KeepingSupport::here())}</p>
            {recommended}
            <ul class="as-links">
                <Show when=move || can_keep && !is_kept.get()>
                    <OtherWay purpose="Share the file that another PC keeps.">
                        <button type="button" on:click=move |_| importer.keep_in_existing_file()>
                            "Keep in an existing file"
                        </button>
                    </OtherWay>
                </Show>
                <Show when=move || can_keep || is_kept.get()>
                    <OtherWay purpose="Download a backup copy now.">
                        <button type="button" on:click=move |_| downloads.lab_file()>
                            "Save lab file"
                        </button>
                    </OtherWay>
                </Show>
                <OtherWay purpose="Bring in a backup, or another PC's work.">
                    <FilePicker label="Open lab file" accept=".json" />
                </OtherWay>
                <Show when=move || is_kept.get()>
                    <OtherWay purpose="Save new entries only in this browser.">
                        <button type="button" on:click=move |_| keeper.keep(None)>
                            "Stop using this file"
                        </button>
                    </OtherWay>
                </Show>
            </ul>
        </section>
    }
}

#[component]
fn OtherWay(purpose: &'static str, children: Children) -> impl IntoView {
    view! { <li>{children()} <p class="muted">{purpose}</p></li> }
}

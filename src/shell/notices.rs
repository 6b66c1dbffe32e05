//! The state of saving, warnings, and what was just done.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;
use mdl_engine::lab::Lab;
use mdl_engine::words::count;

use crate::components::{Badge, Keyed};
use crate::state::{Downloads, Editor, Messages, Records, Route, Saver, Saving};

#[component]
pub(super) fn SavingState() -> impl IntoView {
    let records: Records = expect_context();
    let saver: Saver = expect_context();
    let state = Memo::new(move |_| match saver.state.get() {
        Saving::Failed(_) => Some((Status::Fail, "Not saved")),
        Saving::Busy => Some((Status::Needed, "Saving")),
        Saving::Saved if records.watch(|lab| lab.studies().len() > 0) => {
            Some((Status::Pass, "Saved in this browser"))
        }
        Saving::Saved | Saving::Loading => None,
    });
    view! {
        {move || state.get().map(|(status, text)| view! { <Badge status text /> })}
        <Show when=move || state.read().is_some() && saver.changed_since_file.get()>
            <a href=Route::Studies.address()>"Not yet in a lab file"</a>
        </Show>
    }
}

#[component]
fn Banner(text: String, children: Children) -> impl IntoView {
    view! {
        <div class="banner">
            <p>{text}</p>
            {children()}
        </div>
    }
}

#[component]
pub(super) fn StorageWarning() -> impl IntoView {
    let saver: Saver = expect_context();
    let downloads: Downloads = expect_context();
    let warning = move || match saver.state.get() {
        Saving::Failed(why) => Some(format!(
            "Your work is not being saved, because {why}. The calculator still works: save a lab \
             file before you close it."
        )),
        _ => None,
    };
    view! {
        <Keyed value=warning let:text>
            <Banner text>
                <button type="button" on:click=move |_| downloads.lab_file()>
                    "Save lab file"
                </button>
            </Banner>
        </Keyed>
    }
}

/// It comes back after it is dismissed if more is found.
#[component]
pub(super) fn UnreadableWarning() -> impl IntoView {
    let records: Records = expect_context();
    let saver: Saver = expect_context();
    let downloads: Downloads = expect_context();
    let (dismissed, dismiss) = signal(0);
    let warning = move || {
        records.changed.track();
        let found = saver.unreadable();
        let why = &found
            .first()
            .filter(|_| found.len() != dismissed.get())?
            .why;
        let studies = count(found.len(), "stored study");
        Some(format!(
            "{studies} in this browser cannot be read, and is left untouched. It {why}."
        ))
    };
    view! {
        <Keyed value=warning let:text>
            <Banner text>
                <button type="button" on:click=move |_| downloads.unreadable_records()>
                    "Download it"
                </button>
                <button type="button" on:click=move |_| dismiss.set(saver.unreadable().len())>
                    "Dismiss"
                </button>
            </Banner>
        </Keyed>
    }
}

#[component]
pub(super) fn Problem() -> impl IntoView {
    let Messages { problem, .. } = expect_context();
    view! {
        <Keyed value=move || problem.get() let:text>
            <Banner text>
                <button type="button" on:click=move |_| problem.set(None)>
                    "Dismiss"
                </button>
            </Banner>
        </Keyed>
    }
}

#[component]
pub(super) fn Toasts() -> impl IntoView {
    let messages: Messages = expect_context();
    let editor: Editor = expect_context();
    let undo = move || {
        view! {
            <button type="button" on:click=move |_| editor.change(Lab::undo_last)>
                "Undo"
            </button>
        }
    };
    view! {
        <div class="toasts" aria-live="polite">
            <Keyed value=move || messages.toast.get() let:toast>
                <div class="toast">
                    <p>{toast.text}</p>
                    {toast.undoable.then(undo)}
                    <button type="button" on:click=move |_| messages.close_toast()>
                        "Close"
                    </button>
                </div>
            </Keyed>
        </div>
    }
}

//! The state of saving, warnings, and what was just done.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;
use mdl_engine::lab::Lab;
use mdl_engine::words::count;
use mdl_storage::{Failure, Saving};

use crate::browser::dom;
use crate::components::{Badge, Keyed};
use crate::screens::LAB_FILE_ID;
use crate::state::{Downloads, Editor, Messages, Records, Route, SaveStatus, Saver, UndoAction};

#[component]
pub(super) fn SavingState() -> impl IntoView {
    let records: Records = expect_context();
    let saver: Saver = expect_context();
    let state = Memo::new(move |_| match saver.page.saving.get() {
        Saving::Failed(_) => Some((Status::Fail, "Not saved")),
        _ if records.watch(Lab::is_empty) => None,
        Saving::Busy => Some((Status::Needed, "Saving")),
        Saving::Saved => Some((Status::Pass, "Saved in this browser")),
    });
    let save_status = SaveStatus::follow();
    // On a narrow screen the lab file is under the list of studies, which may be long.
    let show_lab_file = |_| dom::focus_soon(LAB_FILE_ID.into());
    view! {
        {move || state.get().map(|(status, text)| view! { <Badge status text /> })}
        {move || {
            save_status
                .get()
                .map(|place| {
                    view! {
                        <a href=Route::Studies.address() on:click=show_lab_file>
                            {place.briefly()}
                        </a>
                    }
                })
        }}
    }
}

#[component]
pub(super) fn Banner(
    #[prop(into)] text: String,
    /// Nothing has failed.
    #[prop(optional)]
    is_advice: bool,
    children: Children,
) -> impl IntoView {
    view! {
        <div class="banner" class:advice=is_advice>
            <p>{text}</p>
            {children()}
        </div>
    }
}

#[component]
pub(super) fn StorageWarning() -> impl IntoView {
    let saver: Saver = expect_context();
    let downloads: Downloads = expect_context();
    let warning = move || match saver.page.saving.get() {
        Saving::Failed(Failure(why)) => Some(format!(
            "Your work is not being saved, because {why}. You can go on working, but save a lab \
             file before you close this page."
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
    let unreadable = expect_context::<Saver>().page.unreadable;
    let (dismissed, dismiss) = signal(0);
    let warning = move || {
        let found = unreadable.read();
        let why = &found
            .first()
            .filter(|_| found.len() != dismissed.get())?
            .why;
        let studies = count(found.len(), "stored study");
        Some(format!(
            "{studies} in this browser cannot be read, and was left untouched. It {why}. Download it to keep a copy."
        ))
    };
    let download = move |_| {
        let found = unreadable.get_untracked().into_iter();
        let texts: Vec<_> = found.map(|study| study.text).collect();
        Downloads::unreadable_records(&texts);
    };
    view! {
        <Keyed value=warning let:text>
            <Banner text>
                <button type="button" on:click=download>
                    "Download it"
                </button>
                <button
                    type="button"
                    on:click=move |_| dismiss.set(unreadable.read_untracked().len())
                >
                    "Dismiss"
                </button>
            </Banner>
        </Keyed>
    }
}

#[component]
pub(super) fn Damage() -> impl IntoView {
    let Messages { damage, .. } = expect_context();
    view! {
        <Keyed value=move || damage.get() let:text>
            <div data-altered="">
                <Banner text>
                    <button type="button" on:click=move |_| damage.set(None)>
                        "Dismiss"
                    </button>
                </Banner>
            </div>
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
    let offer = move |reversal: UndoAction| {
        let name = match reversal {
            UndoAction::TakeBack { .. } => "Take back the import",
            UndoAction::Redo(_) => "Redo",
            _ => "Undo",
        };
        view! {
            <button type="button" on:click=move |_| editor.reverse(reversal.clone())>
                {name}
            </button>
        }
    };
    view! {
        <div class="toasts" aria-live="polite">
            <Keyed value=move || messages.toast.get() let:toast>
                <div class="toast">
                    <p>{toast.text}</p>
                    {toast.reversal.map(offer)}
                    <button type="button" on:click=move |_| messages.close_toast()>
                        "Close"
                    </button>
                </div>
            </Keyed>
        </div>
    }
}

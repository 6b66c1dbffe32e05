//! History: who changed what, when, from what and why, in the open study or in the whole lab.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;

use crate::components::{Badge, HistoryTable, Keyed, TextInput};
use crate::paper::PrintButton;
use crate::state::{HistoryList, HistoryPage, Navigation, OpenStudy, Records, Route};

#[component]
pub(crate) fn HistoryScreen(is_of_lab: bool) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let records: Records = expect_context();
    let open: OpenStudy = expect_context();
    let list: HistoryList = expect_context();
    list.reset_limit();
    let study = move || (!is_of_lab).then(|| open.id.get());
    let (back, back_name) = if is_of_lab {
        (Route::Studies, "Back to Studies")
    } else {
        (Route::Worksheet, "Back to the worksheet")
    };
    let title = move || match study() {
        Some(_) => format!("History of {}", open.study.read().name()),
        None => "History of the lab".into(),
    };
    let fingerprint = move || {
        let fingerprint = records.watch(|lab| lab.fingerprint(study().as_deref()))?;
        Some(format!(
            "A fingerprint is a short code for an entry. Each printout has one at its foot, so you can find here what the record held at the time. The latest entry's fingerprint is {fingerprint}."
        ))
    };
    view! {
        <div class="stack">
            <div class="toolbar">
                <button type="button" on:click=move |_| navigation.go(back)>
                    {back_name}
                </button>
                <PrintButton attr:class="primary" />
            </div>
            <section class="card">
                <h2>{title}</h2>
                <p class="muted">{fingerprint}</p>
                <div class="field tick">
                    <label>
                        <input
                            type="checkbox"
                            prop:checked=move || !list.with_routine.get()
                            on:change=move |event| {
                                list.with_routine.set(!event_target_checked(&event));
                            }
                        />
                        "Hide entries that only filled in empty cells"
                    </label>
                </div>
                <FindFingerprint />
                <Keyed value=move || Some(list.of(study().as_deref())) let:listed>
                    <HistoryEntries listed is_of_lab />
                </Keyed>
            </section>
        </div>
    }
}

/// Searches the whole lab, since a printout's entry may be far down the list or of another test.
#[component]
fn FindFingerprint() -> impl IntoView {
    const DIGITS: usize = 12;
    let records: Records = expect_context();
    let text = RwSignal::new(String::new());
    let found = move || {
        let text = text.get();
        let is_whole = text.chars().filter(char::is_ascii_alphanumeric).count() >= DIGITS;
        is_whole.then(|| records.watch_entries(|lab| lab.entries_with_fingerprints(&text)))
    };
    let outcome = |events: Vec<_>| {
        if events.is_empty() {
            let text = "No entry has this fingerprint. Check how you typed it, and that this PC has the lab's latest entries.";
            return view! { <Badge status=Status::Fail text /> }.into_any();
        }
        view! {
            <Badge status=Status::Pass text="Found. The printout was made after this entry." />
            <HistoryTable events is_of_lab=true />
        }
        .into_any()
    };
    view! {
        <div class="find-fingerprint">
            <TextInput
                id="fingerprint"
                label="Find a fingerprint"
                text
                placeholder="0000-0000-0000"
            />
            <div role="status">
                <Keyed value=found children=outcome />
            </div>
        </div>
    }
}

#[component]
fn HistoryEntries(listed: HistoryPage, is_of_lab: bool) -> impl IntoView {
    let list: HistoryList = expect_context();
    let (caption, has_more) = (listed.caption(), listed.events.len() < listed.total);
    view! {
        <HistoryTable events=listed.events is_of_lab has_actions=true />
        <div class="under-grid">
            <p class="muted">{caption}</p>
            <Show when=move || has_more>
                <button type="button" on:click=move |_| list.show_more()>
                    "Show more"
                </button>
            </Show>
        </div>
    }
}

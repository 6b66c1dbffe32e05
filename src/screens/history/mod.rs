//! History: who changed what, when, from what and why, in the open study or in the whole lab.

use leptos::prelude::*;

use crate::components::{HistoryTable, Keyed};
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
            "Today's fingerprint is {fingerprint}. Each printout carries one, to compare."
        ))
    };
    view! {
        <div class="stack">
            <div class="toolbar">
                <button type="button" on:click=move |_| navigation.go(back)>
                    {back_name}
                </button>
                <div class="actions">
                    <PrintButton />
                </div>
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
                        "Leave out what only filled in empty cells"
                    </label>
                </div>
                <Keyed value=move || Some(list.of(study().as_deref())) let:listed>
                    <HistoryEntries listed is_of_lab />
                </Keyed>
            </section>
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

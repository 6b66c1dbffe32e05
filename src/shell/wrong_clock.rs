//! The warning that this PC's date is before the lab's latest entry.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::lab::LatestEntry;

use super::notices::Banner;
use crate::browser::notes::Note;
use crate::components::Keyed;
use crate::state::Records;

#[component]
pub(super) fn ClockWarning() -> impl IntoView {
    let records: Records = expect_context();
    // One entry from a clock that ran ahead would otherwise warn every PC until that day comes.
    let excused = RwSignal::new(Note::EntryAheadOfClock.get());
    let ahead = move || {
        let today = records.today.get();
        let latest = records.watch_entries(|lab| lab.entry_after(today))?;
        (latest.stamp.at != *excused.read()).then_some((today, latest))
    };
    let banner = move |(today, LatestEntry { day, stamp }): (Day, LatestEntry)| {
        let by = match stamp.by.as_str() {
            "" => String::new(),
            name => format!(" by {name}"),
        };
        let text = format!(
            "This PC's clock says {}. That is before the lab's latest entry, made{by} on {}. If the clock is wrong, \
             set it before you enter results, because they take their dates from it.",
            today.in_words(),
            day.in_words(),
        );
        let excuse = move |_| {
            Note::EntryAheadOfClock.set(&stamp.at);
            excused.set(stamp.at.clone());
        };
        view! {
            <Banner text>
                <button type="button" on:click=excuse>
                    "This clock is right"
                </button>
            </Banner>
        }
    };
    view! { <Keyed value=ahead children=banner /> }
}

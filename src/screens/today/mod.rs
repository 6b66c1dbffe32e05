//! Today is the daily log, with a row for each test.

mod audit;
mod day;
mod entries;
mod keys;
mod test_row;

use leptos::prelude::*;

use crate::components::{Card, GetStarted};
use crate::state::{Navigation, Records, Route};
use audit::AuditPackCard;
use day::{DayBar, LogDay};
use test_row::TestRow;

/// Tests are shown a page at a time, since a commercial lab may have thousands.
const PAGE: usize = 40;

#[component]
pub(crate) fn TodayScreen() -> impl IntoView {
    let records: Records = expect_context();
    let tests = Memo::new(move |_| {
        records.watch_entries(|lab| {
            let tests = lab.studies().filter(|study| study.is_on_today());
            tests.map(|study| study.id.clone()).collect::<Vec<_>>()
        })
    });
    view! {
        <Show when=move || !tests.read().is_empty() fallback=NoTests>
            <DailyLog tests />
        </Show>
    }
}

#[component]
fn NoTests() -> impl IntoView {
    view! {
        <div class="help">
            <Card title="Your bench log">
                <p>
                    "Today has a row for each of your plant's tests: its limit, a box for the day's blank, and what is due. "
                    "Tick your tests to begin, or open the lab file from another PC."
                </p>
                <GetStarted />
            </Card>
        </div>
    }
}

#[component]
fn DailyLog(tests: Memo<Vec<String>>) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let (log_day, shown) = (LogDay::new(), RwSignal::new(PAGE));
    let in_view = move || {
        let mut tests = tests.get();
        tests.truncate(shown.get());
        tests
    };
    view! {
        <div class="stack">
            <div class="toolbar">
                <DayBar log_day />
                <button type="button" on:click=move |_| navigation.go(Route::SetUp)>
                    "Add or remove tests"
                </button>
            </div>
            <div class="card bench" on:keydown=move |event| keys::move_focus(&event, log_day)>
                <div class="test headings" aria-hidden="true">
                    <p>"Test"</p>
                    <p>"Limit in force"</p>
                    <p>"Blank"</p>
                    <p>"Spike"</p>
                    <p>"Recent blanks"</p>
                    <p>"Due"</p>
                </div>
                <For each=in_view key=String::clone let:id>
                    <TestRow id log_day />
                </For>
                <p class="muted">
                    "Enter goes to the next test. To correct a result, type over it under its box. To remove it, empty it."
                </p>
                <button
                    type="button"
                    hidden=move || tests.read().len() <= shown.get()
                    on:click=move |_| *shown.write() += PAGE
                >
                    "Show more"
                </button>
            </div>
            <AuditPackCard />
        </div>
    }
}

//! Today is the daily log, with a row for each test that takes blanks.

mod analyst;
mod audit;
mod day;
mod entries;
mod keys;
mod test_row;

use leptos::prelude::*;
use mdl_engine::words::{a_few, list};

use crate::components::{Card, GetStarted, ImportButton, UndoButton};
use crate::paper::PrintButton;
use crate::state::{Navigation, Records, ReportMonth, Route, TodayForm};
use analyst::{Analyst, AnalystInput};
use audit::AuditPackCard;
use day::{DayBar, LogDay};
use test_row::TestRow;

/// Tests are shown a page at a time, since a commercial lab may have thousands.
const PAGE: usize = 40;

#[component]
pub(crate) fn TodayScreen() -> impl IntoView {
    let records: Records = expect_context();
    let has_tests =
        move || records.watch_entries(|lab| lab.studies().any(|study| study.is_on_today()));
    view! {
        <Show when=has_tests fallback=NoTests>
            <DailyLog />
        </Show>
    }
}

#[component]
fn NoTests() -> impl IntoView {
    view! {
        <div class="nothing-yet">
            <Card title="Your bench log">
                <p>
                    "Today has a row for each of your plant's tests: its MDL or reporting limit, a box for the day's blank, and what is due. "
                    "Set up your lab to begin, or open the lab file from another PC."
                </p>
                <GetStarted is_main=true />
            </Card>
        </div>
    }
}

#[derive(Clone, Default, PartialEq)]
struct TestsOnToday {
    /// These are the ids of the tests that take blanks.
    rows: Vec<String>,
    /// These are the names of the rest.
    others: Vec<String>,
}

#[component]
fn DailyLog() -> impl IntoView {
    let records: Records = expect_context();
    let navigation: Navigation = expect_context();
    let log_day = LogDay::new();
    Analyst::provide();
    expect_context::<TodayForm>().prints_bench_sheet.set(false);
    let tests = Memo::new(move |_| {
        let day = log_day.get().unwrap_or(records.today.get());
        let mut tests = TestsOnToday::default();
        records.watch_entries(|lab| {
            for study in lab.studies().filter(|study| study.is_on_today()) {
                if study.has_row_on(day) {
                    tests.rows.push(study.id.clone());
                } else {
                    tests.others.push(study.name().into());
                }
            }
        });
        tests
    });
    let has_rows = move || !tests.read().rows.is_empty();
    view! {
        <div class="stack">
            <div class="toolbar">
                <DayBar log_day />
                <Show when=has_rows>
                    <AnalystInput />
                </Show>
                <div class="tools">
                    <UndoButton />
                    <Show when=has_rows>
                        <PrintButton label="Print bench sheet" is_bench_sheet=true />
                    </Show>
                    <ImportButton />
                    <button type="button" on:click=move |_| navigation.go(Route::SetUp)>
                        "Add or remove tests"
                    </button>
                </div>
            </div>
            <Show when=has_rows fallback=move || view! { <NoBlanks tests /> }>
                <Rows tests log_day />
            </Show>
            <AuditPackCard />
        </div>
    }
}

fn names_of_others(tests: Memo<TestsOnToday>) -> String {
    list(&a_few(tests.get().others.into_iter()))
}

#[component]
fn NoBlanks(tests: Memo<TestsOnToday>) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let months: ReportMonth = expect_context();
    let enter = move |_| {
        months.choose_this_month();
        navigation.go(Route::MonthSheet);
    };
    view! {
        <Card title="Nothing is due">
            <p>
                "You run no blanks or spikes for " {move || names_of_others(tests)}
                ". Type your sample results under Report results, or import a contract lab's report."
            </p>
            <div class="actions">
                <button type="button" class="primary" on:click=enter>
                    "Enter sample results"
                </button>
            </div>
        </Card>
    }
}

#[component]
fn Rows(tests: Memo<TestsOnToday>, log_day: LogDay) -> impl IntoView {
    let months: ReportMonth = expect_context();
    let shown = RwSignal::new(PAGE);
    let in_view = move || {
        let mut rows = tests.get().rows;
        rows.truncate(shown.get());
        rows
    };
    view! {
        <div class="card bench" on:keydown=move |event| keys::move_focus(&event, log_day)>
            <div class="test headings" aria-hidden="true">
                <p>"Test"</p>
                <p>
                    {move || {
                        if log_day.is_today() {
                            "Current MDL and LOQ"
                        } else {
                            "MDL and LOQ on that day"
                        }
                    }}
                </p>
                <p>"Blank"</p>
                <p>"Spike"</p>
                <p>"Recent blanks"</p>
                <p>"Due"</p>
            </div>
            <For each=in_view key=String::clone let:id>
                <TestRow id log_day />
            </For>
            <div class="foot muted">
                <p>
                    "Press Enter to go to the next test. To correct or remove a result, change it under its box. Click a spike level for its recipe."
                </p>
                <Show when=move || !tests.read().others.is_empty()>
                    <p>
                        "You run no blanks for " {move || names_of_others(tests)} ". "
                        <a
                            href=Route::MonthSheet.address()
                            on:click=move |_| months.choose_this_month()
                        >
                            "Enter sample results"
                        </a>
                    </p>
                </Show>
            </div>
            <button
                type="button"
                hidden=move || tests.read().rows.len() <= shown.get()
                on:click=move |_| *shown.write() += PAGE
            >
                "Show more"
            </button>
        </div>
    }
}

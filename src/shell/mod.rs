//! What surrounds every screen: the navigation, the state of saving, and messages.

mod cell_editing;
mod correction;
mod entering_as;
mod global_events;
mod kept_file;
mod mdl_change;
mod notices;
mod to_settle;
mod wrong_clock;

use leptos::prelude::*;

use crate::components::{ImportDialog, Keyed};
use crate::screens::{
    HelpScreen, HistoryScreen, MonthSheetScreen, RecordScreen, ResultsScreen, SetUpScreen,
    StudiesScreen, TodayScreen, WorksheetScreen,
};
use crate::state::{Loaded, Navigation, Records, Route};
use correction::CorrectionDialogs;
use entering_as::{EnteringAs, WhoIsEntering};
use kept_file::{KeptFileWarning, RepairReport};
use notices::{Damage, Problem, SavingState, StorageWarning, Toasts, UnreadableWarning};
use to_settle::ToSettle;
use wrong_clock::ClockWarning;

#[component]
pub(crate) fn Shell() -> impl IntoView {
    let navigation: Navigation = expect_context();
    let records: Records = expect_context();
    global_events::listen();
    cell_editing::listen();
    let is_open = move || match navigation.route.get() {
        Route::Worksheet | Route::Record(_) | Route::Studies => {
            records.loaded.get() >= Loaded::OpenStudy
        }
        _ => records.loaded.get() == Loaded::All,
    };
    view! {
        <header>
            <h1>"MDL Calculator"</h1>
            <nav>
                <NavLink route=Route::Today name="Today" />
                <NavLink route=Route::Worksheet name="Worksheet" />
                <NavLink route=Route::Studies name="Studies" />
                <NavLink route=Route::MonthSheet name="Report results" />
                <NavLink route=Route::Help name="Help" />
            </nav>
            <div id="saving">
                <SavingState />
            </div>
            <EnteringAs />
        </header>
        <main>
            <div role="alert">
                <StorageWarning />
                <KeptFileWarning />
                <UnreadableWarning />
                <ClockWarning />
                <Problem />
                <Damage />
                <RepairReport />
            </div>
            <WhoIsEntering />
            <ToSettle />
            <Show when=is_open fallback=|| view! { <p class="muted">"Opening your studies…"</p> }>
                <Keyed value=move || Some(navigation.route.get()) let:route>
                    <Screen route />
                </Keyed>
            </Show>
            <ImportDialog />
            <CorrectionDialogs />
            <Toasts />
        </main>
    }
}

#[component]
fn NavLink(route: Route, name: &'static str) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let current = move || {
        let place = match navigation.route.get() {
            Route::SetUp => Route::Today,
            Route::Results => Route::MonthSheet,
            other => other,
        };
        (place == route).then_some("page")
    };
    view! {
        <a href=route.address() aria-current=current>
            {name}
        </a>
    }
}

#[component]
fn Screen(route: Route) -> impl IntoView {
    match route {
        Route::Today => view! { <TodayScreen /> }.into_any(),
        Route::SetUp => view! { <SetUpScreen /> }.into_any(),
        Route::Worksheet => view! { <WorksheetScreen /> }.into_any(),
        Route::Studies => view! { <StudiesScreen /> }.into_any(),
        Route::Results => view! { <ResultsScreen /> }.into_any(),
        Route::MonthSheet => view! { <MonthSheetScreen /> }.into_any(),
        Route::Help => view! { <HelpScreen /> }.into_any(),
        Route::Record(place) => view! { <RecordScreen place /> }.into_any(),
        Route::History | Route::LabHistory => {
            view! { <HistoryScreen is_of_lab=route == Route::LabHistory /> }.into_any()
        }
    }
}

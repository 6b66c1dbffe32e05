//! What surrounds every screen: the navigation, the state of saving, and messages.

mod anywhere;
mod correction;
mod entering_as;
mod notices;
mod to_settle;

use leptos::prelude::*;

use crate::components::{ImportDialog, Keyed};
use crate::screens::{
    Help, History, MonthSheet, Record, Results, SetUp, Studies, Today, Worksheet,
};
use crate::state::{Loaded, Navigation, Records, Route};
use correction::Correction;
use entering_as::EnteringAs;
use notices::{
    Damage, KeptFileWarning, Problem, SavingState, StorageWarning, Toasts, UnreadableWarning,
};
use to_settle::ToSettle;

#[component]
pub(crate) fn Shell() -> impl IntoView {
    let navigation: Navigation = expect_context();
    let records: Records = expect_context();
    anywhere::listen();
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
                <AnswerTarget route=Route::Today name="Today" />
                <AnswerTarget route=Route::Worksheet name="Worksheet" />
                <AnswerTarget route=Route::Studies name="Studies" />
                <AnswerTarget route=Route::Results name="Report results" />
                <AnswerTarget route=Route::Help name="Help" />
            </nav>
            <EnteringAs />
            <div id="saving">
                <SavingState />
            </div>
        </header>
        <main>
            <div role="alert">
                <StorageWarning />
                <KeptFileWarning />
                <UnreadableWarning />
                <Problem />
                <Damage />
            </div>
            <ToSettle />
            <Show when=is_open fallback=|| view! { <p class="muted">"Opening your studies…"</p> }>
                <Keyed value=move || Some(navigation.route.get()) let:route>
                    <Screen route />
                </Keyed>
            </Show>
            <ImportDialog />
            <Correction />
            <Toasts />
        </main>
    }
}

#[component]
fn AnswerTarget(route: Route, name: &'static str) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let current = move || {
        let place = match navigation.route.get() {
            Route::SetUp => Route::Today,
            Route::MonthSheet => Route::Results,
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
        Route::Today => view! { <Today /> }.into_any(),
        Route::SetUp => view! { <SetUp /> }.into_any(),
        Route::Worksheet => view! { <Worksheet /> }.into_any(),
        Route::Studies => view! { <Studies /> }.into_any(),
        Route::Results => view! { <Results /> }.into_any(),
        Route::MonthSheet => view! { <MonthSheet /> }.into_any(),
        Route::Help => view! { <Help /> }.into_any(),
        Route::Record(place) => view! { <Record place /> }.into_any(),
        Route::History | Route::LabHistory => {
            view! { <History is_of_lab=route == Route::LabHistory /> }.into_any()
        }
    }
}

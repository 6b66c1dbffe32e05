//! The worksheet: the open study's form beside its result.

mod adopt;
mod adopted_limits;
mod advice;
mod checks;
mod details;
mod earlier_mdl;
mod events;
mod examples;
mod figures;
mod lines;
mod proposal;
mod second_study;
mod settings;
mod source_dialog;
mod summary;
mod test_settings;
mod toolbar;

use std::sync::Arc;

use leptos::prelude::*;

use mdl_engine::ProcedureId;
use mdl_engine::procedures::Procedure;
use mdl_engine::procedures::form::{Form, Grid};
use mdl_engine::study::{COMMA, DATE_ORDER};
use mdl_engine::study::{Field, Kind, Study};

use crate::components::{Card, ExampleNotice, Fields, GetStarted, Grids, Keyed};
use crate::state::{OpenStudy, Records};
use adopted_limits::AdoptedLimits;
use advice::OpenAdvice;
use details::ResultDetails;
use events::EventList;
use second_study::SecondStudyNotice;
use settings::{SettingsSection, WantedField};
use summary::Summary;
use test_settings::{SourceOffer, TestSettings};
use toolbar::Toolbar;

#[component]
pub(crate) fn WorksheetScreen() -> impl IntoView {
    let open: OpenStudy = expect_context();
    OpenAdvice::provide();
    let sheet = move || Some((open.id.get(), Procedure::of(&open.study.read())));
    view! {
        <div>
            <Toolbar />
            <ProcedureNotice />
            <Keyed value=sheet let((_, procedure))>
                <StudyForm form=procedure.form />
            </Keyed>
        </div>
    }
}

/// Says who needs the procedure.
#[component]
fn ProcedureNotice() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let records: Records = expect_context();
    // The open study does not count, so that its first keystroke does not move the page.
    let is_first_visit = move || {
        records.watch_entries(|lab| {
            let is_other = |study: &Arc<Study>| study.id != *open.id.read() || study.was_set_up();
            !lab.own_studies().any(is_other) && !lab.study(&open.id.read()).is_example()
        })
    };

    view! {
        <div class="notice">
            <p>{move || open.procedure.get().notice}</p>

            <ExampleNotice />
            <SecondStudyNotice />
            <Show when=is_first_visit>
                <GetStarted />
            </Show>
        </div>
    }
}

#[component]
fn StudyForm(form: &'static Form) -> impl IntoView {
    static ANSWERED_ONLY: [&Field; 2] = [&COMMA.field, &DATE_ORDER.field];
    let open: OpenStudy = expect_context();
    provide_context(WantedField(RwSignal::new(None)));
    // A one-column list, such as Appendix C's, stands beside the header so that all of it is in
    // view.
    let is_one_column = Memo::new(move |_| {
        let is_narrow =
            |grid: &Grid| grid.rows > 0 && grid.columns_in_use(&open.study.read()).len() == 1;
        form.inputs.is_empty() && form.grids.first().is_some_and(is_narrow)
    });
    let has_two_lists = form.grids.iter().filter(|grid| grid.rows > 0).count() == 2;
    let has_lines = untrack(|| {
        !open
            .procedure
            .get()
            .lines(&open.evaluation.read())
            .is_empty()
    });
    let has_lists = move || {
        let study = open.study.read();
        open.procedure.get().id != ProcedureId::NoStudy
            || study.test().takes_blanks()
            || study.has(Kind::Blank)
    };
    let answered = ANSWERED_ONLY.chunks(1).map(|fields| {
        view! {
            <Show when=move || !open.study.read().get(fields[0]).is_empty()>
                <Fields fields />
            </Show>
        }
    });
    view! {
        <div
            class="columns"
            class:one-column-list=move || is_one_column.get()
            class:two-lists=has_two_lists
            class:has-lines=has_lines
        >
            <div class="entries">
                <Card title="Study">
                    <Fields fields=form.header />
                    <Fields fields=form.inputs />
                </Card>
                <Show when=has_lists>
                    <Grids form />
                </Show>
            </div>
            <div class="outcome">
                <Summary />
                <SourceOffer />
                <ResultDetails />
                <AdoptedLimits />
            </div>
            <div class="card settings">
                <TestSettings />
                <EventList />
                {form
                    .sections
                    .iter()
                    .map(|section| view! { <SettingsSection section /> })
                    .collect_view()}
                {answered.collect_view()}
            </div>
        </div>
    }
}

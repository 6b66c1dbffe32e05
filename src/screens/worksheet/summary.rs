//! What stays in view however long the list is: the test, its limit, the verdict and the next action.

use leptos::prelude::*;
use mdl_engine::ProcedureId;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::evaluation::{Evaluation, Prerequisite, Status, Verdict};
use mdl_engine::procedures::switch_procedure;
use mdl_engine::study::field::{ANALYTE, EXISTING_DATE, EXISTING_MDL};

use super::adopt::Adopt;
use super::advice::RepeatButton;
use super::earlier_mdl::EarlierMdlButton;
use super::figures::Figures;
use super::settings::WantedField;
use super::source_dialog::ChangeSourceButton;
use crate::browser::dom;
use crate::components::{Keyed, LimitInForce, VerdictBox};
use crate::state::{Editor, Navigation, OpenStudy, Route};

#[component]
pub(super) fn Summary() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let is_forecast = open.part(Evaluation::is_forecast);
    let has_limit = open.part(|evaluation| evaluation.guidance.in_force.limit.is_some());
    let is_repeat = open.part(Evaluation::repeats_limit_in_force);
    let figures = open.part(Evaluation::headlines);
    let title = move || match open.study.read().get(&ANALYTE) {
        "" => "Result".to_owned(),
        name => name.to_owned(),
    };
    let standing = move || {
        let is_provisional = open.evaluation.read().guidance.provisional;
        match (is_forecast.get(), is_provisional) {
            _ if figures.read().is_empty() => "",
            (true, true) => "Early forecast, too rough to rely on",
            (true, false) => "Forecast from your results so far",
            (false, true) => "Not final yet",
            (false, false) => "",
        }
    };
    let is_unsound = move || open.evaluation.read().verdict_status() != Status::Pass;
    view! {
        <section class="card summary" class:has-limit=move || has_limit.get()>
            <h2>{title}</h2>
            <LimitInForce />
            <div class="pinned">
                <div class="lead" hidden=move || is_repeat.get()>
                    <p class="provisional">{standing}</p>
                    <dl class="headlines" class:unsound=is_unsound>
                        <Figures figures />
                    </dl>
                </div>
                <VerdictBox />
            </div>
            <div class="next">
                <WithoutStudyButton />
                <RepeatButton is_main=true />
                <OfferButton />
                <CurrentMdlButton />
                <Adopt />
                <EarlierMdlButton />
            </div>
        </section>
    }
}

/// A lab that has an MDL already need not run a study for one. This leads to its next empty box.
#[component]
fn CurrentMdlButton() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let WantedField(wanted) = expect_context();
    let offer = open.part(move |evaluation| {
        let (study, guidance) = (open.study.read(), &evaluation.guidance);
        if guidance
            .before_adopting
            .contains(&Prerequisite::DateOfExistingMdl)
        {
            return Some((EXISTING_DATE.key, "Enter the MDL's date"));
        }
        let is_offered = study.procedure == ProcedureId::Revision2
            && guidance.in_force.source == LimitSource::OwnStudy
            && evaluation.verdict == Verdict::Incomplete
            && study.adopted.is_empty()
            && study.get(&EXISTING_MDL).is_empty();
        is_offered.then_some((EXISTING_MDL.key, "Have an MDL already? Type it in"))
    });
    let go = move |key: &'static str| {
        wanted.set(Some(key));
        dom::focus_soon(key.into());
    };
    view! {
        <Keyed value=move || offer.get() let((key, label))>
            <button type="button" class="link" on:click=move |_| go(key)>
                {label}
            </button>
        </Keyed>
    }
}

/// Going on to another procedure is the main thing to do once this one has nothing more to give.
#[component]
fn OfferButton() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let is_main = open.part(move |evaluation| {
        evaluation.verdict_status() == Status::Pass
            && open.procedure.get().id != ProcedureId::NoStudy
    });
    let go_on =
        move |procedure| editor.edit_with_name(move |study| switch_procedure(study, procedure));
    view! {
        <Keyed value=move || open.evaluation.read().guidance.offer let(offer)>
            <button
                type="button"
                class:primary=move || is_main.get()
                on:click=move |_| go_on(offer.procedure)
            >
                {offer.label}
            </button>
        </Keyed>
    }
}

/// A test with no study leads to its results, or to the limit that it still lacks.
#[component]
fn WithoutStudyButton() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let navigation: Navigation = expect_context();
    let source = open.part(|evaluation| evaluation.guidance.in_force.source);
    let lacks_limit = open.part(|evaluation| evaluation.guidance.in_force.limit.is_none());
    let label = move || match source.get() {
        _ if open.procedure.get().id != ProcedureId::NoStudy => None,
        LimitSource::OwnStudy => Some("Change where its limits come from"),
        LimitSource::Fixed if lacks_limit.get() => Some("Enter a reporting limit"),
        _ => None,
    };
    view! {
        <Keyed value=label let:label>
            <ChangeSourceButton label is_main=true />
        </Keyed>
        <Show when=move || open.procedure.get().id == ProcedureId::NoStudy && label().is_none()>
            <button type="button" class="primary" on:click=move |_| navigation.go(Route::Results)>
                "Enter its results"
            </button>
            <Show when=move || source.get() == LimitSource::Fixed>
                <ChangeSourceButton label="Change the reporting limit" />
            </Show>
        </Show>
    }
}

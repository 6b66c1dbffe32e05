//! What stays in view however long the list is: the test, its limit, the verdict and the next action.

use leptos::prelude::*;
use mdl_engine::evaluation::{Evaluation, Status};
use mdl_engine::procedures::switch_procedure;
use mdl_engine::study::field::ANALYTE;

use super::adopt::Adopt;
use super::figures::{Figures, figures_where};
use crate::components::{Keyed, LimitInForce, VerdictBox};
use crate::state::{Editor, OpenStudy};

#[component]
pub(super) fn Summary() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let is_forecast = open.part(Evaluation::is_forecast);
    let has_limit = open.part(|evaluation| evaluation.guidance.in_force.limit.is_some());
    let is_repeat = open.part(Evaluation::repeats_limit_in_force);
    let figures = figures_where(|figure, _| figure.headline);
    let title = move || match open.study.read().get(&ANALYTE) {
        "" => "Result".to_owned(),
        name => name.to_owned(),
    };
    let standing = move || {
        let is_provisional = open.evaluation.read().guidance.provisional;
        match (is_forecast.get(), is_provisional) {
            _ if figures.read().is_empty() => "",
            (true, true) => "Provisional forecast from today's data",
            (true, false) => "Forecast from today's data",
            (false, true) => "Provisional",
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
                <OfferButton />
                <Adopt />
            </div>
        </section>
    }
}

/// Going on to another procedure is the main thing to do once this one has nothing more to give.
#[component]
fn OfferButton() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let is_main = open.part(|evaluation| evaluation.verdict_status() == Status::Pass);
    let go_on = move |procedure| editor.edit(|study| switch_procedure(study, procedure));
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

//! What stays in view however long the list is: the test, its limit, the verdict and the next action.

use leptos::prelude::*;
use mdl_engine::evaluation::{Evaluation, Status};
use mdl_engine::study::field::ANALYTE;

use super::adopt::Adopt;
use super::figures::{Figures, figures_where};
use crate::components::{LimitInForce, VerdictBox};
use crate::state::OpenStudy;

#[component]
pub(super) fn Summary() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let is_forecast = open.part(Evaluation::is_forecast);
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
        <section class="card summary" class:forecast=move || is_forecast.get()>
            <h2>{title}</h2>
            <LimitInForce />
            <div class="lead">
                <p class="provisional">{standing}</p>
                <dl class="headlines" class:unsound=is_unsound>
                    <Figures figures />
                </dl>
                <Adopt />
            </div>
            <VerdictBox />
        </section>
    }
}

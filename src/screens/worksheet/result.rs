//! The open study's evaluation, as it follows each keystroke.

use leptos::prelude::*;
use mdl_engine::evaluation::{Check, Evaluation, Figure, Status, Verdict};
use mdl_engine::order::Sort;

use super::adopt::Adopt;
use crate::components::{
    Badge, EachInPlace, Fold, OpenChange, PlotFigure, Questions, TitledTable, VerdictBox,
};
use crate::state::OpenStudy;

fn figures(evaluation: &Evaluation, wanted: fn(&Figure) -> bool) -> Vec<Figure> {
    evaluation
        .figures
        .iter()
        .filter(|figure| wanted(figure))
        .cloned()
        .collect()
}

fn has_working(figure: &Figure) -> bool {
    !figure.working.is_empty()
}

#[component]
pub(super) fn ResultCard() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let plots = open.part(|evaluation| evaluation.plots.clone());
    let tables = open.part(|evaluation| evaluation.tables.clone());
    let others = open.part(|evaluation| figures(evaluation, |figure| !figure.headline));
    let is_forecast = open.part(Evaluation::is_forecast);
    let plot = |plot| view! { <PlotFigure plot /> };
    let table = |table| view! { <TitledTable table /> };
    view! {
        <section class="card" class:forecast=move || is_forecast.get()>
            <h2>
                {move || if is_forecast.get() { "Forecast from today's data" } else { "Result" }}
            </h2>
            <Headlines />
            <VerdictBox />
            <OpenChange />
            <Questions />
            <Adopt />
            <div>{move || plots.get().into_iter().map(plot).collect_view()}</div>
            <dl class="figures">
                <Figures figures=others />
            </dl>
            <div>{move || tables.get().into_iter().map(table).collect_view()}</div>
            <Show when=move || !open.evaluation.read().checks.is_empty()>
                <Checks />
            </Show>
            <Show when=move || open.evaluation.read().figures.iter().any(has_working)>
                <Fold title="Show the calculation">
                    <Calculation />
                </Fold>
            </Show>
        </section>
    }
}

#[component]
fn Headlines() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let figures = open.part(|evaluation| figures(evaluation, |figure| figure.headline));
    let is_provisional =
        move || open.evaluation.read().guidance.provisional && !figures.read().is_empty();
    let is_unsound = move || open.evaluation.read().verdict != Verdict::Reportable;
    view! {
        <div>
            <Show when=is_provisional>
                <p class="provisional">"Provisional"</p>
            </Show>
            <dl class="headlines" class:unsound=is_unsound>
                <Figures figures />
            </dl>
        </div>
    }
}

#[component]
fn Figures(figures: Memo<Vec<Figure>>) -> impl IntoView {
    view! {
        <EachInPlace items=figures let:figure>
            <div>
                <dt>{move || figure.read().label.clone()}</dt>
                <dd
                    data-figure=move || figure.read().key.clone()
                    data-value=move || figure.read().value.to_string()
                >
                    {move || figure.read().text.clone()}
                    " "
                    <small>{move || figure.read().unit.clone()}</small>
                </dd>
            </div>
        </EachInPlace>
    }
}

/// Failures first, and then what else needs attention.
#[component]
fn Checks() -> impl IntoView {
    let checks = expect_context::<OpenStudy>().part(|evaluation| {
        let mut checks = evaluation.checks.clone();
        checks.order_by(|check| match check.status {
            Status::Fail => 0,
            Status::Needed | Status::Advice => 1,
            Status::Pass | Status::NotRun => 2,
        });
        checks
    });
    view! {
        <div class="checks">
            <h3>"Checks"</h3>
            <EachInPlace items=checks let:check>
                <CheckLine check />
            </EachInPlace>
        </div>
    }
}

#[component]
fn CheckLine(check: ReadSignal<Check>) -> impl IntoView {
    let status = Memo::new(move |_| check.read().status);
    let source = move || match status.get() {
        Status::NotRun => String::new(),
        _ => check.read().source.clone(),
    };
    view! {
        <div
            class="check"
            data-check=move || check.read().key.clone()
            data-status=move || status.get().name()
        >
            {move || view! { <Badge status=status.get() text=status.get().word() /> }}
            <p>
                <b>{move || check.read().label.clone()}</b>
                " "
                <span>{move || check.read().sentence()}</span>
                " "
                <cite>{source}</cite>
            </p>
        </div>
    }
}

#[component]
fn Calculation() -> impl IntoView {
    let steps = expect_context::<OpenStudy>().part(|evaluation| figures(evaluation, has_working));
    let step = |figure: Figure| {
        view! {
            <li>
                <b>{figure.label.clone()}</b>
                {format!(": {} = ", figure.working)}
                <b>{figure.with_unit()}</b>
            </li>
        }
    };
    view! { <ol class="steps">{move || steps.get().into_iter().map(step).collect_view()}</ol> }
}

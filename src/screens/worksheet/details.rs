//! Shows the figures, checks, plots and tables behind the verdict, and follows each keystroke.

use leptos::prelude::*;
use mdl_engine::ProcedureId;
use mdl_engine::evaluation::{Figure, Status};

use super::advice::{AdvicePanel, OpenAdvice};
use super::checks::Checks;
use super::figures::{Figures, figures_where};
use super::lines::Lines;
use crate::components::{
    Badge, EachInPlace, ExplainChangeButton, Fold, PlotFigure, Questions, TitledTable,
};
use crate::state::OpenStudy;

fn has_working(figure: &Figure) -> bool {
    !figure.working.is_empty()
}

#[component]
pub(super) fn ResultDetails() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let lines = open.part(move |evaluation| open.procedure.get().lines(evaluation));
    let advice: OpenAdvice = expect_context();
    let plots = open.part(move |evaluation| {
        let plots = evaluation.plots.iter().cloned();
        plots.map(|plot| advice.mark(plot)).collect()
    });
    let tables = open.part(|evaluation| evaluation.tables.clone());
    let warnings = open.part(|evaluation| {
        let news = evaluation
            .guidance
            .warnings
            .iter()
            .filter(|warning| warning.is_missed_by_checks());
        news.map(ToString::to_string).collect::<Vec<_>>()
    });
    let key = figures_where(|figure, keys| keys.contains(&figure.key.as_str()));
    let others = figures_where(|figure, keys| !keys.contains(&figure.key.as_str()));
    let is_empty = move || {
        open.procedure.get().id == ProcedureId::NoStudy
            && open.evaluation.read().guidance.questions.is_empty()
    };
    let warning = |text: String| view! { <Badge status=Status::Advice text /> };
    let plot = |plot| view! { <PlotFigure plot /> };
    let table = |table| view! { <TitledTable table /> };
    view! {
        <div class="card details" hidden=is_empty>
            <Lines lines />
            <ExplainChangeButton />
            <Questions />
            <AdvicePanel is_leading=true />
            <div class="warnings">
                {move || warnings.get().into_iter().map(warning).collect_view()}
            </div>
            <dl class="figures key-figures">
                <Figures figures=key />
            </dl>
            <Checks />
            <div>
                <EachInPlace items=plots children=plot />
            </div>
            <AdvicePanel is_leading=false />
            <dl class="figures">
                <Figures figures=others />
            </dl>
            <div>{move || tables.get().into_iter().map(table).collect_view()}</div>
            <Show when=move || open.evaluation.read().figures.iter().any(has_working)>
                <Fold title="Show the calculation">
                    <Calculation />
                </Fold>
            </Show>
        </div>
    }
}

#[component]
fn Calculation() -> impl IntoView {
    let steps = expect_context::<OpenStudy>().part(|evaluation| {
        let steps = evaluation
            .figures
            .iter()
            .filter(|figure| has_working(figure));
        steps.cloned().collect::<Vec<_>>()
    });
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

//! Why the open study's MDL is high, what to run next, and how to make the spike.

use leptos::prelude::*;
use mdl_engine::advice::{Advice, Diagnosis, NextSpike, SpikeRecipe};
use mdl_engine::evaluation::{Plot, Status};
use mdl_engine::procedures::spiking::NoRecipe;
use mdl_engine::study::field;

use super::figures::Figures;
use crate::browser::dom;
use crate::components::{
    Badge, BenchChecks, Causes, EachInPlace, Keyed, PlotFigure, RecipeSteps, StockDialog, part_of,
};
use crate::state::{Editor, Messages, OpenStudy, Records, UndoAction};

const CURVE_WIDTH: f64 = 310.0;

/// The advice on the open study, which the worksheet's parts take from context.
#[derive(Clone, Copy)]
pub(super) struct OpenAdvice(Memo<Advice>);

impl OpenAdvice {
    pub(super) fn provide() {
        let open: OpenStudy = expect_context();
        let Records { today, .. } = expect_context();
        let advice =
            open.part(move |evaluation| Advice::of(&open.study.read(), evaluation, today.get()));
        provide_context(Self(advice));
    }

    fn diagnosis(self) -> Signal<Option<Diagnosis>> {
        Signal::derive(move || self.0.read().diagnosis.clone())
    }

    fn is_high(self) -> bool {
        self.0
            .read()
            .diagnosis
            .as_ref()
            .is_some_and(|found| found.is_high)
    }

    fn needs_new_level(self) -> bool {
        self.0
            .read()
            .next_spike
            .as_ref()
            .is_some_and(NextSpike::is_needed)
    }

    pub(super) fn mark(self, plot: Plot) -> Plot {
        match &self.0.read().diagnosis {
            Some(found) => found.mark(plot),
            None => plot,
        }
    }
}

/// The advice has two places. The cause takes the leading one when the MDL is too high, and the
/// next spike does when the present level will not do.
#[component]
pub(super) fn AdvicePanel(is_leading: bool) -> impl IntoView {
    let advice: OpenAdvice = expect_context();
    let has_diagnosis =
        move || advice.0.read().diagnosis.is_some() && advice.is_high() == is_leading;
    let is_place_of_spike = move || advice.needs_new_level() == is_leading;
    let has_next_spike = move || is_place_of_spike() && advice.0.read().next_spike.is_some();
    let has_recipe = move || is_place_of_spike() && advice.0.read().recipe.is_some();
    view! {
        <Show when=move || has_diagnosis() || has_next_spike() || has_recipe()>
            <div class="guidance" class:leading=is_leading>
                <Show when=has_diagnosis>
                    <DiagnosisSection />
                </Show>
                <Show when=has_next_spike>
                    <NextSpikeSection />
                </Show>
                <Show when=has_recipe>
                    <RecipeSection />
                </Show>
                <p class="about" hidden=move || !has_diagnosis() && !has_next_spike()>
                    "This is MDL Calculator's own advice. It changes no figure, and this panel is not printed."
                </p>
            </div>
        </Show>
    }
}

#[component]
fn DiagnosisSection() -> impl IntoView {
    let advice: OpenAdvice = expect_context();
    let diagnosis = advice.diagnosis();
    let heading = part_of(diagnosis, Diagnosis::heading);
    let what_sets_it = part_of(diagnosis, Diagnosis::what_sets_the_mdl);
    let has_checks = part_of(diagnosis, |found| !found.bench_checks().is_empty());
    let has_cause = part_of(diagnosis, |found| found.is_high || !found.causes.is_empty());
    let title = move || {
        let text = heading.get();
        if has_cause.get() {
            view! { <Badge status=Status::Advice text /> }.into_any()
        } else {
            text.into_any()
        }
    };
    view! {
        <section>
            <h3>{title}</h3>
            <Causes diagnosis />
            <p>{move || what_sets_it.get()}</p>
            <Show when=move || has_checks.get()>
                <h4>"Check at the bench"</h4>
                <BenchChecks diagnosis />
            </Show>
        </section>
    }
}

#[component]
fn NextSpikeSection() -> impl IntoView {
    let advice: OpenAdvice = expect_context();
    let next = Signal::derive(move || advice.0.read().next_spike.clone());
    let heading = part_of(next, NextSpike::heading);
    let figures = part_of(next, NextSpike::figures);
    let paragraphs = part_of(next, NextSpike::paragraphs);
    let curves = part_of(next, |next| Vec::from_iter(next.curve()));
    view! {
        <section class="next-spike">
            <div>
                <h3>{move || heading.get()}</h3>
                <dl class="figures">
                    <Figures figures />
                </dl>
                <EachInPlace items=paragraphs let:text>
                    <p>{move || text.get()}</p>
                </EachInPlace>
                <RepeatButton is_main=false />
            </div>
            <EachInPlace items=curves let:plot>
                <PlotFigure plot width=CURVE_WIDTH />
            </EachInPlace>
        </section>
    }
}

/// The button is the main one, beside the verdict, when a new level is all that the study needs.
#[component]
pub(super) fn RepeatButton(is_main: bool) -> impl IntoView {
    let advice: OpenAdvice = expect_context();
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let messages: Messages = expect_context();
    let Records { today, .. } = expect_context();
    let has_failed = open.part(|evaluation| evaluation.verdict_status() == Status::Fail);
    let label = move || {
        let is_the_cure = advice.needs_new_level() && has_failed.get();
        let next = advice.0.read().next_spike.clone()?;
        (next.can_start() && is_the_cure == is_main).then(|| next.action())
    };
    let start = move |_| {
        let next = editor
            .finish()
            .then(|| advice.0.read_untracked().next_spike.clone());
        let Some(next) = next.flatten() else { return };
        let before = open.id.get_untracked();
        match editor.change(|lab| lab.repeat_study(&before, next.level, today.get_untracked())) {
            Err(why) => return messages.warn(why.to_string()),
            Ok(id) if id == before => editor.say_edited(next.started()),
            Ok(id) => {
                open.open(id.clone());
                messages.say_with_undo(next.started(), UndoAction::Archive(id));
            }
        }
        dom::focus_soon(field::SPIKE.key.into());
    };
    view! {
        <Keyed value=label let:label>
            <button type="button" class:primary=is_main on:click=start>
                {label}
            </button>
        </Keyed>
    }
}

#[component]
fn RecipeSection() -> impl IntoView {
    let advice: OpenAdvice = expect_context();
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let is_open = RwSignal::new(false);
    let recipe = Memo::new(move |_| advice.0.read().recipe.clone());
    let heading = part_of(recipe.into(), SpikeRecipe::heading);
    let lot = part_of(recipe.into(), SpikeRecipe::lot_in_use);
    let with_stock = move || {
        recipe
            .get()
            .filter(|it| it.recipe != Err(NoRecipe::NoStock))
    };
    let action = move || match with_stock() {
        Some(_) => "Change the stock or lot",
        None => "Enter your stock to get a recipe",
    };
    let dialog = move || {
        let (id, recipe) = (open.id.get_untracked(), recipe.get_untracked()?);
        Some(view! { <StockDialog id recipe is_open /> })
    };
    view! {
        <section>
            <h3>{move || heading.get()}</h3>
            <Keyed value=with_stock let:recipe>
                <RecipeSteps recipe />
            </Keyed>
            <p>
                {move || lot.get().map(|lot| lot + " ")}
                <button type="button" class="link" on:click=move |_| is_open.set(editor.finish())>
                    {action}
                </button>
            </p>
        </section>
        <Show when=move || is_open.get()>{dialog()}</Show>
    }
}

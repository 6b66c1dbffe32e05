//! The open study's evaluation, as it follows each keystroke.

mod drawing;
pub(super) mod plot;

use leptos::prelude::*;

use super::adopted;
use super::state::app;
use super::widgets::{
    badge, card, fold, group, heading, keyed, live, nothing, select, status_of, text, titled_table, when,
};
use crate::evaluation::{Check, Evaluation, Figure, Question, Status, Verdict};
use crate::order;

/// Drawn again only when this part of the evaluation differs.
fn part<T: PartialEq + Send + Sync + 'static>(pick: fn(&Evaluation) -> T, draw: fn(&T) -> AnyView) -> AnyView {
    let picked = Memo::new(move |_| pick(&app().evaluation.read()));
    live(move || draw(&picked.read()))
}

pub(super) fn panel() -> AnyView {
    let children = vec![
        live(headlines),
        verdict(),
        questions(),
        adopted::adopt_button(),
        part(|evaluation| evaluation.plots.clone(), |plots| group("", plots.iter().map(plot::figure).collect())),
        live(|| figures("figures", app().evaluation.read().figures.iter().filter(|figure| !figure.headline))),
        part(|evaluation| evaluation.tables.clone(), |tables| group("", tables.iter().map(titled_table).collect())),
        part(
            |evaluation| {
                let mut checks = evaluation.checks.clone();
                order::sort_by_key(&mut checks, |check| {
                    (check.status != Status::Fail, matches!(check.status, Status::Pass | Status::NotRun))
                });
                checks
            },
            |checks| {
                if checks.is_empty() {
                    nothing()
                } else {
                    group("checks", [heading("Checks")].into_iter().chain(checks.iter().map(check)).collect())
                }
            },
        ),
        when(
            || app().evaluation.read().figures.iter().any(|figure| !figure.working.is_empty()),
            || fold("Show the calculation", false, || live(calculation)),
        ),
    ];
    card("Result", children)
}

fn headlines() -> AnyView {
    let evaluation = app().evaluation.get();
    let shown = || evaluation.figures.iter().filter(|figure| figure.headline);
    let provisional = if evaluation.guidance.provisional && shown().count() > 0 { "Provisional" } else { "" };
    let class = if evaluation.verdict == Verdict::Reportable { "headlines" } else { "headlines unsound" };
    group("", vec![text("provisional", provisional), figures(class, shown())])
}

fn figures<'a>(class: &'static str, figures: impl Iterator<Item = &'a Figure>) -> AnyView {
    let one = |figure: &Figure| {
        view! {
            <div>
                <dt>{figure.label.clone()}</dt>
                <dd data-figure=figure.key.clone() data-value=figure.value.to_string()>{figure.text.clone()}" "<small>{figure.unit.clone()}</small></dd>
            </div>
        }
    };
    view! { <dl class=class>{figures.map(one).collect::<Vec<_>>()}</dl> }.into_any()
}

/// The element stays while its words change, which is what makes a screen reader announce them.
pub(super) fn verdict() -> AnyView {
    let words = part(
        |evaluation| (evaluation.verdict, evaluation.heading.clone(), evaluation.findings.clone()),
        |(verdict, heading, findings)| {
            group(
                "",
                [badge(status_of(*verdict), heading)]
                    .into_iter()
                    .chain(findings.iter().map(|finding| text("", finding)))
                    .collect(),
            )
        },
    );
    view! { <div class="verdict" role="status" data-verdict=|| app().evaluation.read().verdict.name()>{words}</div> }
        .into_any()
}

pub(super) fn questions() -> AnyView {
    let count = Memo::new(|_| app().evaluation.read().guidance.questions.len());
    let one = |place: usize| {
        keyed(
            move || app().evaluation.read().guidance.questions.get(place).cloned(),
            move |found| found.map_or_else(nothing, |found| question(place, found)),
        )
    };
    group(
        "questions",
        vec![super::widgets::each(Box::new(move || (0..count.get()).collect()), std::sync::Arc::new(one))],
    )
}

fn question(place: usize, Question { key, text, answers }: Question) -> AnyView {
    let (id, stored) = (format!("question-{place}"), key.clone());
    let answer = Memo::new(move |_| app().study.read().typed(&stored).to_owned());
    if answers.is_empty() {
        let write = move |event| app().set_field(&key, &event_target_value(&event));
        return view! { <div class="field"><label for=id.clone()>{text}</label><input id=id autocomplete="off" prop:value=move || answer.get() on:input=write /></div> }.into_any();
    }
    let unanswered = answers.iter().all(|answer| !answer.0.is_empty()).then(|| (String::new(), "Choose…".into()));
    let options =
        unanswered.into_iter().chain(answers.into_iter().map(|(value, wording)| (value.into(), wording))).collect();
    select(id, &text, "", options, answer.into(), Box::new(move |value| app().set_field(&key, &value)))
}

fn check(check: &Check) -> AnyView {
    let source = if check.status == Status::NotRun { String::new() } else { check.source.clone() };
    view! {
        <div class="check" data-check=check.key.clone() data-status=check.status.name()>
            {badge(check.status, check.status.word())}
            <p><b>{check.label.clone()}</b>" "<span>{check.sentence()}</span>" "<cite>{source}</cite></p>
        </div>
    }
    .into_any()
}

fn calculation() -> AnyView {
    let step = |figure: &Figure| view! { <li><b>{figure.label.clone()}</b>{format!(": {} = ", figure.working)}<b>{figure.with_unit()}</b></li> };
    view! { <ol class="steps">{app().evaluation.read().figures.iter().filter(|figure| !figure.working.is_empty()).map(step).collect::<Vec<_>>()}</ol> }.into_any()
}

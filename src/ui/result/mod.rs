//! The open study's evaluation, as it follows each keystroke.

mod drawing;
pub(super) mod plot;

use std::sync::Arc;

use leptos::prelude::*;

use super::adopted;
use super::state::app;
use super::widgets::{
    badge, card, each, fold, follow, group, heading, keyed, live, nothing, select, status_of, text,
    titled_table, when,
};
use mdl_engine::evaluation::{Check, Evaluation, Figure, Question, Status, Verdict};

/// Drawn again only when this part of the evaluation differs.
fn part<T: PartialEq + Send + Sync + 'static>(
    pick: fn(&Evaluation) -> T,
    draw: fn(&T) -> AnyView,
) -> AnyView {
    let picked = Memo::new(move |_| pick(&app().evaluation.read()));
    live(move || draw(&picked.read()))
}

/// A child for each item, which stays on the page while the item changes. Laying out new ones takes most of a frame.
fn each_part<T: Clone + PartialEq + Send + Sync + 'static>(
    pick: fn(&Evaluation) -> Vec<T>,
    draw: fn(ReadSignal<Option<T>>) -> AnyView,
) -> AnyView {
    let picked = Memo::new(move |_| pick(&app().evaluation.read()));
    let count = Memo::new(move |_| picked.read().len());
    let one = move |place: usize| draw(follow(move || picked.read().get(place).cloned()));
    each(Box::new(move || (0..count.get()).collect()), Arc::new(one))
}

/// Text that follows an item.
fn of<T: Send + Sync + 'static>(
    item: ReadSignal<Option<T>>,
    text: fn(&T) -> String,
) -> Box<dyn Fn() -> String + Send> {
    Box::new(move || item.read().as_ref().map(text).unwrap_or_default())
}

pub(super) fn panel() -> AnyView {
    let others = each_part(|evaluation| figures(evaluation, false), figure);
    let children = vec![
        headlines(),
        verdict(),
        questions(),
        adopted::adopt_button(),
        part(
            |evaluation| evaluation.plots.clone(),
            |plots| group("", plots.iter().map(plot::figure).collect()),
        ),
        view! { <dl class="figures">{others}</dl> }.into_any(),
        part(
            |evaluation| evaluation.tables.clone(),
            |tables| group("", tables.iter().map(titled_table).collect()),
        ),
        when(
            || !app().evaluation.read().checks.is_empty(),
            || {
                group(
                    "checks",
                    vec![heading("Checks"), each_part(failures_first, check)],
                )
            },
        ),
        when(
            || {
                app()
                    .evaluation
                    .read()
                    .figures
                    .iter()
                    .any(|figure| !figure.working.is_empty())
            },
            || fold("Show the calculation", false, || live(calculation)),
        ),
    ];
    card("Result", children)
}

fn headlines() -> AnyView {
    let provisional = when(
        || {
            app().evaluation.with(|now| {
                now.guidance.provisional && now.figures.iter().any(|figure| figure.headline)
            })
        },
        || text("provisional", "Provisional"),
    );
    let class = || {
        if app().evaluation.read().verdict == Verdict::Reportable {
            "headlines"
        } else {
            "headlines unsound"
        }
    };
    let shown = each_part(|evaluation| figures(evaluation, true), figure);
    group(
        "",
        vec![
            provisional,
            view! { <dl class=class>{shown}</dl> }.into_any(),
        ],
    )
}

fn figures(evaluation: &Evaluation, headline: bool) -> Vec<Figure> {
    evaluation
        .figures
        .iter()
        .filter(|figure| figure.headline == headline)
        .cloned()
        .collect()
}

fn figure(figure: ReadSignal<Option<Figure>>) -> AnyView {
    view! {
        <div>
            <dt>{of(figure, |figure| figure.label.clone())}</dt>
            <dd data-figure=of(figure, |figure| figure.key.clone()) data-value=of(figure, |figure| figure.value.to_string())>
                {of(figure, |figure| figure.text.clone())}" "<small>{of(figure, |figure| figure.unit.clone())}</small>
            </dd>
        </div>
    }
    .into_any()
}

/// The element stays while its words change, which is what makes a screen reader announce them.
pub(super) fn verdict() -> AnyView {
    let words = part(
        |evaluation| {
            (
                evaluation.verdict,
                evaluation.heading.clone(),
                evaluation.findings.clone(),
            )
        },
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
            move || {
                app()
                    .evaluation
                    .read()
                    .guidance
                    .questions
                    .get(place)
                    .cloned()
            },
            move |found| found.map_or_else(nothing, |found| question(place, found)),
        )
    };
    group(
        "questions",
        vec![each(
            Box::new(move || (0..count.get()).collect()),
            Arc::new(one),
        )],
    )
}

fn question(place: usize, Question { key, text, answers }: Question) -> AnyView {
    let (id, stored) = (format!("question-{place}"), key.clone());
    let answer = Memo::new(move |_| app().study.read().typed(&stored).to_owned());
    if answers.is_empty() {
        let write = move |event| app().set_field(&key, &event_target_value(&event));
        return view! { <div class="field"><label for=id.clone()>{text}</label><input id=id autocomplete="off" prop:value=move || answer.get() on:input=write /></div> }.into_any();
    }
    let unanswered = answers
        .iter()
        .all(|answer| !answer.0.is_empty())
        .then(|| (String::new(), "Choose…".into()));
    let options = unanswered
        .into_iter()
        .chain(
            answers
                .into_iter()
                .map(|(value, wording)| (value.into(), wording)),
        )
        .collect();
    select(
        id,
        &text,
        "",
        options,
        answer.into(),
        Box::new(move |value| app().set_field(&key, &value)),
    )
}

fn failures_first(evaluation: &Evaluation) -> Vec<Check> {
    let mut checks = evaluation.checks.clone();
    checks.sort_by_key(|check| {
        (
            check.status != Status::Fail,
            matches!(check.status, Status::Pass | Status::NotRun),
        )
    });
    checks
}

fn check(check: ReadSignal<Option<Check>>) -> AnyView {
    let status = keyed(
        move || check.read().as_ref().map(|check| check.status),
        |status| status.map_or_else(nothing, |status| badge(status, status.word())),
    );
    let source = of(check, |check| {
        if check.status == Status::NotRun {
            String::new()
        } else {
            check.source.clone()
        }
    });
    view! {
        <div class="check" data-check=of(check, |check| check.key.clone()) data-status=of(check, |check| check.status.name().into())>
            {status}
            <p><b>{of(check, |check| check.label.clone())}</b>" "<span>{of(check, Check::sentence)}</span>" "<cite>{source}</cite></p>
        </div>
    }
    .into_any()
}

fn calculation() -> AnyView {
    let step = |figure: &Figure| view! { <li><b>{figure.label.clone()}</b>{format!(": {} = ", figure.working)}<b>{figure.with_unit()}</b></li> };
    view! { <ol class="steps">{app().evaluation.read().figures.iter().filter(|figure| !figure.working.is_empty()).map(step).collect::<Vec<_>>()}</ol> }.into_any()
}

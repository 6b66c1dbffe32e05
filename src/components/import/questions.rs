//! What the import asks, and what can be changed unasked. Each keeps its element while its answer
//! changes, and so keeps the focus.

use leptos::prelude::*;
use mdl_import::preview::{AnswerOption, Need, Question};

use crate::components::controls::Select;
use crate::components::redraw::{ForRange, Keyed};
use crate::state::Importer;

pub(super) fn answer_id(question: usize, answer: usize) -> String {
    format!("import-answer-{question}-{answer}")
}

/// Draws each of `all` afresh only when more than its answer has changed.
fn each(
    all: Memo<Vec<Question>>,
    draw: impl Fn(usize, Question, Memo<Question>) -> AnyView + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let one = move |place: usize| {
        let now = Memo::new(move |_| all.read().get(place).cloned().unwrap_or_default());
        let unanswered = move || {
            Some(Question {
                chosen: String::new(),
                need: Need::Nothing,
                ..now.get()
            })
        };
        view! { <Keyed value=unanswered children=move |question| draw(place, question, now) /> }
    };
    view! { <ForRange each=move || 0..all.read().len() children=one /> }
}

#[component]
pub(super) fn Questions(questions: Memo<Vec<Question>>) -> impl IntoView {
    let importer: Importer = expect_context();
    let draw = move |place: usize, question: Question, now: Memo<Question>| {
        let answer = |(order, AnswerOption { value, wording }): (usize, AnswerOption)| {
            let own = value.clone();
            let is_chosen = move || now.with(|now| now.need != Need::Answer && now.chosen == own);
            // A click also confirms an answer that is preselected.
            let choose = move |_| importer.answer(&now.read_untracked().key.clone(), value.clone());
            view! {
                <label>
                    <input
                        type="radio"
                        id=answer_id(place, order)
                        name=format!("answer-{place}")
                        prop:checked=is_chosen
                        on:click=choose
                    />
                    {wording}
                </label>
            }
        };
        let hint = move || {
            now.with(|now| match now.need {
                Need::Answer if !now.chosen.is_empty() && now.options.len() > 1 => {
                    format!("Likeliest, and shown below: {}", now.wording())
                }
                _ => now.example.clone(),
            })
        };
        let need = move || match now.read().need {
            Need::Answer => Some("required"),
            Need::Look => Some("preselected"),
            Need::Nothing => None,
        };
        view! {
            <fieldset data-question=need>
                <legend>{question.label}</legend>
                {question.options.into_iter().enumerate().map(answer).collect_view()}
                <small>{hint}</small>
            </fieldset>
        }
        .into_any()
    };
    view! { <div class="asked">{each(questions, draw)}</div> }
}

#[component]
pub(super) fn Pickers(name: &'static str, pickers: Memo<Vec<Question>>) -> impl IntoView {
    let draw = move |place: usize, picker: Question, now: Memo<Question>| {
        let chosen = Memo::new(move |_| now.read().chosen.clone()).into();
        view! { <Picker id=format!("import-{name}-{place}") picker chosen /> }.into_any()
    };
    view! { <div class="fields compact">{each(pickers, draw)}</div> }
}

#[component]
pub(super) fn Picker(id: String, picker: Question, chosen: Signal<String>) -> impl IntoView {
    let importer: Importer = expect_context();
    let Question {
        key,
        label,
        example,
        options,
        ..
    } = picker;
    let options = options
        .into_iter()
        .map(|option| (option.value, option.wording))
        .collect();
    view! {
        <Select
            id
            label
            hint=example
            options
            chosen
            on_choose=move |value| importer.answer(&key, value)
        />
    }
}

//! The verdict on the open study, and the questions that it waits for.

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::evaluation::{AnswerTarget, Evaluation, Query, Question, Status};

use super::badge::Badge;
use super::controls::Select;
use super::layout::Paragraphs;
use super::query::QueryNotice;
use super::redraw::{ForRange, Keyed};
use crate::state::{Editor, OpenStudy};

/// Further queries are marked at their rows, and come up here as these are answered.
const QUERIES_SHOWN: usize = 20;

/// The element stays while its words change, which is what makes a screen reader announce them.
#[component]
pub(crate) fn VerdictBox() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let verdict = open.part(|evaluation| evaluation.verdict);
    let badge = open.part(Evaluation::badge);
    let findings = open.part(|evaluation| evaluation.findings_besides_queries().to_vec());
    let queries = open.part(|evaluation| {
        let all = evaluation.guidance.queries.iter();
        all.take(QUERIES_SHOWN).cloned().collect::<Vec<_>>()
    });
    let notice = move |query: Query| {
        let first = query.rows[0].id;
        let on_correct = move || open.wanted_row.set(Some(first));
        view! { <QueryNotice study=open.id.get_untracked() sentence=query.to_string() query on_correct /> }
    };
    view! {
        <div
            class="verdict"
            class:wary=move || badge.read().status == Status::Advice
            role="status"
            tabindex="0"
            data-verdict=move || verdict.get().name()
        >
            <div>
                {move || view! { <Badge status=badge.get().status text=badge.get().text /> }}
                <ForRange each=move || 0..queries.read().len() let:place>
                    <Keyed value=move || queries.read().get(place).cloned() children=notice />
                </ForRange> {move || view! { <Paragraphs of=findings.get() /> }}
            </div>
        </div>
    }
}

/// Shows `questions`, or by default the open study's. `id` is the prefix of their inputs' ids.
#[component]
pub(crate) fn Questions(
    #[prop(optional)] questions: Option<Memo<Vec<Question>>>,
    #[prop(default = "question")] id: &'static str,
) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let questions =
        questions.unwrap_or_else(|| open.part(|evaluation| evaluation.guidance.questions.clone()));
    view! {
        <div class="questions">
            <ForRange each=move || 0..questions.read().len() let:place>
                <Keyed value=move || questions.read().get(place).cloned() let:question>
                    <QuestionField id=format!("{id}-{place}") question />
                </Keyed>
            </ForRange>
        </div>
    }
}

#[component]
fn QuestionField(id: String, question: Question) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let Question {
        target,
        text,
        answers,
    } = question;
    let target = StoredValue::new(target);
    let chosen = Memo::new(move |_| open.study.read().answer_in(&target.read_value()).to_owned());
    let on_choose = move |answer: String| {
        editor.edit_with_name(move |study| study.answer(&target.get_value(), &answer));
    };
    if let (AnswerTarget::Field(key), []) = (target.get_value(), answers.as_slice()) {
        return Either::Left(view! {
            <div class="field">
                <label for=id.clone()>{text}</label>
                <input
                    id=id
                    autocomplete="off"
                    prop:value=move || chosen.get()
                    on:input=move |event| {
                        editor.type_field(&key, &event_target_value(&event));
                    }
                />
            </div>
        });
    }
    let has_default = answers.iter().any(|(value, _)| value.is_empty());
    let unanswered = (!has_default).then(|| ("", "Choose…".into()));
    let options = unanswered
        .into_iter()
        .chain(answers)
        .map(|(value, wording)| (value.into(), wording))
        .collect();
    Either::Right(view! { <Select id label=text options chosen on_choose /> })
}

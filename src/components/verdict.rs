//! The verdict on the open study, and the questions that it waits for.

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::evaluation::{AnswerTarget, Question};

use super::badge::VerdictBadge;
use super::controls::Select;
use super::layout::Paragraphs;
use super::redraw::{ForRange, Keyed};
use crate::state::{Editor, OpenStudy};

/// The element stays while its words change, which is what makes a screen reader announce them.
#[component]
pub(crate) fn VerdictBox() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let verdict = open.part(|evaluation| evaluation.verdict);
    let heading = open.part(|evaluation| evaluation.heading.clone());
    let findings = open.part(|evaluation| evaluation.findings.clone());
    view! {
        <div class="verdict" role="status" tabindex="0" data-verdict=move || verdict.get().name()>
            <div>
                {move || view! { <VerdictBadge verdict=verdict.get() text=heading.get() /> }}
                {move || view! { <Paragraphs of=findings.get() /> }}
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
    let on_choose =
        move |answer: String| editor.edit(|study| study.answer(&target.get_value(), &answer));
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

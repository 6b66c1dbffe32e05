//! Choices that need no answer, each drawn as a list. One keeps its element while only its answer
//! changes, and so keeps the focus.

use leptos::prelude::*;
use mdl_import::question::{Need, Question};

use crate::components::controls::Select;
use crate::components::redraw::Keyed;
use crate::state::Importer;

/// Gives what stays the same of a question as it is answered.
pub(super) fn unanswered(question: Question) -> Question {
    Question {
        chosen: None,
        need: Need::Nothing,
        cells: vec![],
        ..question
    }
}

#[component]
pub(super) fn Picker(id: String, question: Memo<Option<Question>>) -> impl IntoView {
    let importer: Importer = expect_context();
    let draw = move |drawn: Question| {
        let wordings = drawn.options.iter().map(|option| option.wording.clone());
        let is_open = question
            .get_untracked()
            .is_some_and(|it| it.chosen.is_none());
        let options = (is_open.then(|| "Choose…".to_owned()).into_iter())
            .chain(wordings)
            .map(|wording| (wording.clone(), wording))
            .collect();
        let chosen = Signal::derive(move || {
            question
                .get()
                .map(|it| it.wording().to_owned())
                .unwrap_or_default()
        });
        let label = drawn.text.clone();
        let on_choose = move |wording: String| {
            if let Some(option) = drawn.options.iter().find(|it| it.wording == wording) {
                importer.answer(drawn.id.clone(), option.answer.clone(), &wording);
            }
        };
        view! { <Select id=id.clone() label options chosen on_choose /> }
    };
    view! { <Keyed value=move || question.get().map(unanswered) children=draw /> }
}

//! The boxes of a form's header and settings.

use leptos::prelude::*;

use crate::browser::dom;
use crate::ui::state::app;
use crate::ui::widgets::{group, select, when};
use mdl_engine::study::Field;
use mdl_engine::study::field::{self, Input, YES};

pub(in crate::ui) fn fields(fields: &'static [&'static Field]) -> AnyView {
    let one = |field: &&'static Field| {
        let field: &'static Field = field;
        when(
            move || (app().procedure.get().form.applies)(&app().study.read(), field),
            move || control(field),
        )
    };
    group("fields", fields.iter().map(one).collect())
}

fn control(field: &'static Field) -> AnyView {
    match field.input {
        Input::Choice(choices) => {
            let options = choices
                .iter()
                .map(|(value, wording)| ((*value).into(), (*wording).into()))
                .collect();
            let chosen = Memo::new(move |_| app().study.read().get(field).to_owned());
            select(
                field.key.into(),
                field.label,
                field.hint,
                options,
                chosen.into(),
                Box::new(move |value| app().set_field(field.key, &value)),
            )
        }
        Input::Tick => tick(field),
        _ => text_box(field),
    }
}

fn tick(field: &'static Field) -> AnyView {
    let toggle = move |event| {
        app().set_field(
            field.key,
            if event_target_checked(&event) {
                YES
            } else {
                ""
            },
        )
    };
    view! {
        <div class="field tick">
            <label><input type="checkbox" prop:checked=move || app().study.read().is_on(field) on:change=toggle />{field.label}</label>
            <small>{field.hint}</small>
        </div>
    }
    .into_any()
}

/// Always a text box: a phone's number pad has no minus sign or letters, and a date picker discards half-typed text.
fn text_box(field: &'static Field) -> AnyView {
    let typed = Memo::new(move |_| app().study.read().typed(field.key).to_owned());
    let problem = Memo::new(move |_| {
        let evaluation = app().evaluation.read();
        evaluation
            .guidance
            .field_problems
            .iter()
            .find(|problem| problem.0 == field.key)
            .map(|problem| problem.1.clone())
            .unwrap_or_default()
    });
    let placeholder = move || match field.input {
        Input::Date => "YYYY-MM-DD".into(),
        _ if field == &field::SPIKE => app()
            .evaluation
            .read()
            .find("spike-level")
            .map(|level| level.text.clone())
            .unwrap_or_default(),
        _ => String::from(field.default),
    };
    let note = format!("{}-note", field.key);
    view! {
        <div class=if field == &field::NOTES || field == &field::CALIBRATION { "field wide" } else { "field" }>
            <label for=field.key>{field.label}</label>
            <input
                id=field.key
                autocomplete="off"
                spellcheck="false"
                placeholder=placeholder
                aria-describedby=note.clone()
                on:keydown=move |event| if event.key() == "Enter" { dom::focus_next_input(field.key) }
                aria-invalid=move || (!problem.read().is_empty()).then_some("true")
                prop:value=move || typed.get()
                on:input=move |event| app().set_field(field.key, &event_target_value(&event))
            />
            <small id=note>{move || Some(problem.get()).filter(|problem| !problem.is_empty()).unwrap_or_else(|| field.hint.into())}</small>
        </div>
    }
    .into_any()
}

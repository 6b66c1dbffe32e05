//! The boxes of a form's header and settings.

use leptos::either::EitherOf3;
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_engine::study::Field;
use mdl_engine::study::field::{self, Input, YES};

use super::controls::Select;
use crate::browser::dom;
use crate::state::{Editor, OpenStudy, Records};

/// The year is optional, so an empty date box does not ask for one.
pub(crate) const DATE_PLACEHOLDER: &str = "Month/day";

/// Shows each field only while it applies, given the study's other choices.
#[component]
pub(crate) fn Fields(fields: &'static [&'static Field]) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let one = |&field: &&'static Field| {
        let applies = move || (open.procedure.get().form.applies)(&open.study.read(), field);
        view! {
            <Show when=applies>
                {match field.input {
                    Input::Choice(_) => EitherOf3::A(view! { <ChoiceField field /> }),
                    Input::Tick => EitherOf3::B(view! { <CheckboxField field /> }),
                    _ => EitherOf3::C(view! { <TextField field /> }),
                }}
            </Show>
        }
    };
    view! { <div class="fields">{fields.iter().map(one).collect_view()}</div> }
}

#[component]
fn ChoiceField(field: &'static Field) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let options = field
        .options()
        .iter()
        .map(|option| (option.stored.into(), option.wording.into()))
        .collect();
    let chosen = Memo::new(move |_| open.study.read().get(field).to_owned());
    let on_choose = move |value: String| editor.set_field(field.key, value);
    view! { <Select id=field.key label=field.label hint=field.hint options chosen on_choose /> }
}

#[component]
fn CheckboxField(field: &'static Field) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let toggle = move |event| {
        let text = if event_target_checked(&event) {
            YES
        } else {
            ""
        };
        editor.set_field(field.key, text.into());
    };
    view! {
        <div class="field tick">
            <label>
                <input
                    type="checkbox"
                    prop:checked=move || open.study.read().is_on(field)
                    on:change=toggle
                />
                {field.label}
            </label>
            <small>{field.hint}</small>
        </div>
    }
}

/// Numbers and dates use a text input too: a phone's number pad has no minus sign or letters, and a
/// date picker discards half-typed text.
#[component]
fn TextField(field: &'static Field) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let records: Records = expect_context();
    let typed = Memo::new(move |_| records.watch(|lab| lab.typed(&open.id.read(), field.key)));
    let problem = open.part(move |evaluation| {
        let mut problems = evaluation.guidance.field_problems.iter();
        problems
            .find(|fault| fault.key == field.key)
            .map(|fault| fault.problem.clone())
    });
    let placeholder = move || match field.input {
        Input::Date => DATE_PLACEHOLDER.into(),
        _ if field == &field::SPIKE => open.evaluation.read().spike_level().to_owned(),
        _ => field.default.to_owned(),
    };
    let move_on = move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            // Otherwise the same Enter would answer a dialog that leaving the field opens.
            event.prevent_default();
            dom::focus_among("input[id]", 1);
        }
    };
    let is_wide = field == &field::NOTES || field == &field::CALIBRATION;
    let note = format!("{}-note", field.key);
    view! {
        <div class="field" class:wide=is_wide>
            <label for=field.key>{field.label}</label>
            <input
                id=field.key
                autocomplete="off"
                spellcheck="false"
                placeholder=placeholder
                aria-describedby=note.clone()
                aria-invalid=move || problem.read().is_some().then_some("true")
                prop:value=move || typed.get()
                on:keydown=move_on
                on:input=move |event| editor.type_field(field.key, &event_target_value(&event))
            />
            <small id=note>{move || problem.get().unwrap_or_else(|| field.hint.into())}</small>
        </div>
    }
}

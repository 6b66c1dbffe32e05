//! The boxes of one test that is being set up.

use leptos::prelude::*;
use mdl_engine::catalogue;
use mdl_engine::daily_log::setup::{ProcedureFit, problems};
use mdl_engine::study::field::{self, Input};
use mdl_engine::study::{Field, Study, short_date};

use crate::components::DATE_PLACEHOLDER;
use crate::state::{Records, TodayForm};

pub(super) fn input_id(test: &str, key: &str) -> String {
    format!("{key}-{}", test.replace(' ', "_"))
}

/// `is_checking` is true once the user has tried to finish. Until then a half-typed box is no
/// mistake.
#[component]
pub(super) fn NewTestCard(name: String, is_checking: RwSignal<bool>) -> impl IntoView {
    let TodayForm { new_tests, .. } = expect_context();
    let Records { today, .. } = expect_context();
    let fit = ProcedureFit::of(&name);
    let method = catalogue::named(&name)
        .and_then(|usual| usual.methods.first())
        .map(String::as_str);
    let name = StoredValue::new(name);
    let is_this = move |test: &Study| test.name() == *name.read_value();
    let test = move || {
        new_tests
            .read()
            .iter()
            .find(|test| is_this(test))
            .cloned()
            .unwrap_or_default()
    };
    let one = move |field: &'static Field| {
        let id = input_id(&name.read_value(), field.key);
        let problem = move || {
            let found = is_checking.get().then(|| problems(&test(), today.get()))?;
            Some(
                found
                    .into_iter()
                    .find(|fault| fault.key == field.key)?
                    .problem,
            )
        };
        let set = move |text: &str| {
            if let Some(test) = new_tests.write().iter_mut().find(|test| is_this(test)) {
                test.set(field.key, text);
            }
        };
        let is_date = field.input == Input::Date;
        let add_year = move |event| {
            let day =
                short_date::complete(&event_target_value(&event), None, today.get_untracked());
            if let Some(day) = day.filter(|_| is_date) {
                set(&day.to_string());
            }
        };
        let (note, list) = (format!("{id}-note"), format!("{id}-list"));
        let offered = method.filter(|_| field == &field::METHOD);
        view! {
            <div class="field">
                <label for=id.clone()>{field.label}</label>
                <input
                    id=id
                    autocomplete="off"
                    list=offered.map(|_| list.clone())
                    placeholder=if is_date { DATE_PLACEHOLDER } else { "" }
                    aria-describedby=note.clone()
                    aria-invalid=move || problem().map(|_| "true")
                    prop:value=move || test().typed(field.key).to_owned()
                    on:input=move |event| set(&event_target_value(&event))
                    on:change=add_year
                />
                <small id=note>{problem}</small>
                <datalist id=list>
                    <option value=offered></option>
                </datalist>
            </div>
        }
    };
    view! {
        <section class="card" aria-label=name.get_value()>
            <h2>{name.get_value()}</h2>
            <p class="muted">{fit.about()}</p>
            <div class="fields">{fit.boxes().into_iter().map(one).collect_view()}</div>
        </section>
    }
}

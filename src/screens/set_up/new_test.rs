//! The boxes of one test that is being set up.

use leptos::prelude::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::daily_log::setup::{AskedField, NewTest};
use mdl_engine::study::field::{self, Input};
use mdl_engine::study::short_date;

use crate::components::{DATE_PLACEHOLDER, Select};
use crate::state::{Records, SetUpForm};

pub(super) fn input_id(test: &str, key: &str) -> String {
    format!("{key}-{}", test.replace('_', "__").replace(' ', "_"))
}

/// `is_checking` is true once the user has tried to finish. Until then a half-typed box is no
/// mistake.
#[component]
pub(super) fn NewTestCard(name: String, is_checking: RwSignal<bool>) -> impl IntoView {
    let SetUpForm { tests, .. } = expect_context();
    let Records { today, .. } = expect_context();
    let name = StoredValue::new(name);
    let test = Memo::new(move |_| {
        let name = name.get_value();
        let test = tests.read().get(&name).cloned();
        test.unwrap_or_else(|| NewTest::named(&name))
    });
    let change = move |change: &dyn Fn(&mut NewTest)| {
        if let Some(test) = tests.write().get_mut(&name.read_value()) {
            change(test);
        }
    };
    let faults = Memo::new(move |_| {
        let outcome = is_checking.get().then(|| test.read().study(today.get()));
        outcome.and_then(Result::err).unwrap_or_default()
    });
    let one = move |AskedField { field, hint }| {
        let id = input_id(&name.read_value(), field.key);
        let problem = move || {
            let faults = faults.read();
            let fault = faults.iter().find(|fault| fault.key == field.key)?;
            Some(fault.problem.clone())
        };
        let set = move |text: &str| change(&|test| test.set(field.key, text));
        let is_date = field.input == Input::Date;
        let add_year = move |event| {
            let day =
                short_date::complete(&event_target_value(&event), None, today.get_untracked());
            if let Some(day) = day.filter(|_| is_date) {
                set(&day.to_string());
            }
        };
        let (note, list) = (format!("{id}-note"), format!("{id}-list"));
        let methods = test.read_untracked().usual_methods().iter();
        let offered = methods.filter(|_| field == &field::METHOD);
        let offered = offered.map(|method| view! { <option value=method.as_str()></option> });
        view! {
            <div class="field" class:starts-a-line=field == &field::EXISTING_MDL>
                <label for=id.clone()>{field.label}</label>
                <input
                    id=id
                    autocomplete="off"
                    list=(field == &field::METHOD).then(|| list.clone())
                    placeholder=if is_date { DATE_PLACEHOLDER } else { "" }
                    aria-describedby=note.clone()
                    aria-invalid=move || problem().map(|_| "true")
                    prop:value=move || test.read().typed(field.key).to_owned()
                    on:input=move |event| set(&event_target_value(&event))
                    on:change=add_year
                />
                <small id=note>{move || problem().unwrap_or_else(|| hint.into())}</small>
                <datalist id=list>{offered.collect_view()}</datalist>
            </div>
        }
    };
    let sources = LimitSource::ALL.map(|source| (source.name().into(), source.wording().into()));
    let choose = move |chosen: String| {
        change(&|test| test.source = LimitSource::named(&chosen).unwrap_or(test.source));
    };
    view! {
        <section class="card new-test" aria-label=name.get_value()>
            <div class="about">
                <h2>{name.get_value()}</h2>
                <p class="muted">{move || test.read().about()}</p>
            </div>
            <div class="fields">
                <Select
                    id=input_id(&name.read_value(), "source")
                    label="Limits come from"
                    options=sources.into()
                    chosen=Signal::derive(move || test.read().source.name().to_owned())
                    on_choose=choose
                />
                <For each=move || test.read().asked() key=|asked| asked.field.key children=one />
            </div>
        </section>
    }
}

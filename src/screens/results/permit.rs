//! The open test's permit at each sampling point, and changing it from a month on.

use leptos::prelude::*;
use mdl_engine::reporting::form::{LOAD_UNITS, SETTINGS, setting_applies};
use mdl_engine::reporting::permit::Permit;
use mdl_engine::reporting::{FigureId, permits, points};
use mdl_engine::study::Field;
use mdl_engine::study::field::UNITS;

use crate::browser::dom;
use crate::components::{Card, Dialog, DialogFooter, Fold, Select, TextInput};
use crate::state::{Editor, OpenStudy, Records};

const DIALOG: &str = "permit";

#[component]
pub(super) fn PermitCard() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    // This holds the key of the permit being changed, or an empty key for a new permit.
    let editing = RwSignal::new(None::<String>);
    let lines = move || {
        let study = open.study.get();
        let line = |permit: Permit| {
            let key = StoredValue::new(permit.key());
            let remove = move |_| {
                editor.edit(|study| permits::remove(study, &key.get_value()));
                editor.say_edited("Removed it. History keeps it.".into());
            };
            view! {
                <p>
                    <b>{permit.key()}</b>
                    {format!(
                        ": {}. ",
                        permit.limits_in_words(study.get(&UNITS), study.test().averaging()),
                    )}
                    <button
                        type="button"
                        class="link"
                        on:click=move |_| editing.set(Some(key.get_value()))
                    >
                        "Change"
                    </button>
                    " "
                    <button type="button" class="link" on:click=remove>
                        "Remove"
                    </button>
                </p>
            }
        };
        permits::Permits::of(&study, study.get(&UNITS))
            .all
            .into_iter()
            .map(line)
            .collect_view()
    };
    view! {
        <Card title="Permit">
            {lines} <button type="button" on:click=move |_| editing.set(Some(String::new()))>
                "Add permit limits"
            </button>
            {move || editing.get().map(|key| untrack(|| view! { <PermitDialog key editing /> }))}
        </Card>
    }
}

#[derive(Clone, Copy)]
struct PermitInput {
    field: &'static Field,
    text: RwSignal<String>,
}

#[component]
fn PermitDialog(key: String, editing: RwSignal<Option<String>>) -> impl IntoView {
    let editor: Editor = expect_context();
    let study = expect_context::<OpenStudy>().study.get_untracked();
    let today = expect_context::<Records>().today.get_untracked();
    let (units, named) = (study.get(&UNITS).to_owned(), points(&study));
    let all = permits::Permits::of(&study, study.get(&UNITS)).all;
    let taken: Vec<_> = all.iter().map(Permit::key).collect();
    let known = all.into_iter().find(|permit| permit.key() == key);
    // A change is from this month on unless the user says otherwise, so that no earlier month moves.
    let from = RwSignal::new(
        known
            .as_ref()
            .map(|_| today.month_name())
            .unwrap_or_default(),
    );
    let point = RwSignal::new(
        known
            .as_ref()
            .map_or(named.last().copied().unwrap_or_default(), |permit| {
                &permit.point
            })
            .to_owned(),
    );
    let (permit, averaging) = (known.unwrap_or_default(), study.test().averaging());
    // A limit that does not suit the test is still shown, so that it can be cleared.
    let mut figures = FigureId::ALL.to_vec();
    figures.retain(|id| id.can_be_limited(averaging) || permit.limit(*id, &units) != Ok(None));
    let mut settings = SETTINGS.to_vec();
    settings.retain(|field| setting_applies(field, averaging));
    let form = permit.to_form(&units).into_iter();
    let inputs = StoredValue::new(
        form.map(|(field, text)| PermitInput {
            field,
            text: RwSignal::new(text),
        })
        .collect::<Vec<_>>(),
    );
    let heading = if figures.iter().any(|id| id.is_load()) {
        format!("Permit limits, in {units} and {LOAD_UNITS}")
    } else {
        format!("Permit limits, in {units}")
    };
    let text = move |field: &Field| {
        inputs
            .read_value()
            .iter()
            .find(|input| input.field == field)
            .map(|input| input.text)
            .unwrap_or_default()
    };
    let problem = RwSignal::<String>::default();

    let close = move || {
        dom::close_modal(DIALOG);
        editing.set(None);
    };
    let save = move || {
        let inputs = inputs.get_value().into_iter();
        let typed: Vec<_> = inputs
            .map(|input| (input.field.key, input.text.get_untracked()))
            .collect();
        let typed = typed.iter().map(|(key, text)| (*key, text.as_str()));
        match Permit::from_form(&point.get_untracked(), &from.get_untracked(), &units, typed) {
            Ok(permit) if permit.key() != key && taken.contains(&permit.key()) => {
                problem.set("That point has a permit from that month. Change that one.".into());
            }
            Ok(permit) => {
                close();
                editor.set_field(&permit.key(), &permit.stored_text());
            }
            Err(why) => problem.set(why.to_string()),
        }
    };
    let limit = move |figure: FigureId| {
        let field = figure.field();
        view! { <TextInput id=field.key label=figure.label(averaging) text=text(field) /> }
    };
    let setting = move |field: &'static Field| {
        let options = field
            .options()
            .iter()
            .map(|option| (option.stored.into(), option.wording.into()))
            .collect();
        view! {
            <Select
                id=field.key
                label=field.label
                options
                chosen=text(field)
                on_choose=move |value| text(field).set(value)
            />
        }
    };
    let suggestions = named.into_iter().map(Into::into).collect();
    view! {
        <Dialog id=DIALOG title=format!("Permit: {}", study.name()) on_submit=save on_cancel=close>
            <div class="fields">
                <TextInput id="permit-point" label="Sampling point" text=point suggestions />
                <TextInput id="permit-from" label="From month" text=from placeholder="The start" />
            </div>
            <h3>{heading}</h3>
            <div class="fields">{figures.into_iter().map(limit).collect_view()}</div>
            <Fold title="Non-detects, weeks and other settings">
                <div class="fields">{settings.iter().copied().map(setting).collect_view()}</div>
            </Fold>
            <DialogFooter action="Save" problem on_cancel=close />
        </Dialog>
    }
}

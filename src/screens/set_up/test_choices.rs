//! Choosing the tests.

use leptos::prelude::*;
use mdl_engine::catalogue::Group;
use mdl_engine::daily_log::setup::{AlreadyThere, has_checkbox};
use mdl_engine::study::Purpose;

use crate::components::{Fold, Keyed, TextInput};
use crate::state::{Editor, Records, SetUpForm};

pub(super) const OTHER_TEST_ID: &str = "other-test";

/// This many of the lab's existing studies are listed. Any further ones stay as they are.
const MOST_LISTED: usize = 100;

/// Offers the catalogue's tests that the lab lacks, and a box for any other.
#[component]
pub(super) fn NewTestChoices() -> impl IntoView {
    let form: SetUpForm = expect_context();
    let has_tucked_away = untrack(|| {
        let names = [Group::Further, Group::Metal].map(|group| form.offered(group));
        let tests = form.tests.read();
        names.iter().flatten().any(|name| tests.get(name).is_some())
    });
    view! {
        <h3>"Which tests do you run, or send out?"</h3>
        <GroupChoices group=Group::Usual />
        <Fold title="More tests, and metals" open=has_tucked_away>
            <GroupChoices group=Group::Further />
            <h3>"Metals"</h3>
            <GroupChoices group=Group::Metal />
        </Fold>
        <div class="beside-a-box">
            <TextInput id=OTHER_TEST_ID label="Another test" text=form.other_test />
            <button type="button" on:click=move |_| form.add_other()>
                "Add test"
            </button>
        </div>
        <div role="status">
            <Keyed value=move || form.refusal.get() let:refusal>
                <Refusal refusal />
            </Keyed>
        </div>
    }
}

#[component]
fn GroupChoices(group: Group) -> impl IntoView {
    let form: SetUpForm = expect_context();
    let tick = move |label: String| {
        let name = StoredValue::new(label.clone());
        let is_on = Signal::derive(move || form.tests.read().get(&name.read_value()).is_some());
        let toggle = move |is_on| form.tests.write().tick(&name.read_value(), is_on);
        view! { <Checkbox label is_on toggle /> }
    };
    view! {
        <div class="ticks">
            <For each=move || form.offered(group) key=String::clone children=tick />
        </div>
    }
}

#[component]
fn Refusal(refusal: AlreadyThere) -> impl IntoView {
    let form: SetUpForm = expect_context();
    let sentence = refusal.to_string();
    let offer = match refusal {
        AlreadyThere::SameName(_) => None,
        AlreadyThere::OtherName { typed, .. } => {
            let add = move |_| {
                form.tests.write().add_separately(&typed);
                form.refusal.set(None);
            };
            Some(view! {
                <button type="button" class="link" on:click=add>
                    "Add it as a separate test"
                </button>
            })
        }
    };
    view! { <p class="query">{sentence} {offer}</p> }
}

/// Lists the lab's studies, each of which can be put on Today or taken off it.
#[component]
pub(super) fn ExistingStudyChoices() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let mut studies = records.own_studies();
    studies.retain(|study| has_checkbox(study));
    studies.truncate(MOST_LISTED);
    let ticks = studies.iter().map(|study| {
        let id = StoredValue::new(study.id.clone());
        let is_on = Signal::derive(move || {
            records.watch_entries(|lab| lab.study(&id.read_value()).is_on_today())
        });
        let toggle = move |is_on| {
            let purpose = if is_on {
                Purpose::OnToday
            } else {
                Purpose::OffToday
            };
            editor.change(|lab| lab.edit(&id.read_value(), |study| study.keep_as(purpose)));
        };
        let label = study.title();
        view! { <Checkbox label is_on toggle /> }
    });
    (!studies.is_empty()).then(|| {
        let ticks = ticks.collect_view();
        view! {
            <h3>"Which of your tests are still in use?"</h3>
            <p class="muted">
                "A test that you uncheck is no longer listed on Today. Its records stay under Studies."
            </p>
            <div class="ticks">{ticks}</div>
        }
    })
}

#[component]
fn Checkbox(
    label: String,
    is_on: Signal<bool>,
    #[prop(into)] toggle: Callback<(bool,)>,
) -> impl IntoView {
    view! {
        <div class="tick">
            <label>
                <input
                    type="checkbox"
                    prop:checked=move || is_on.get()
                    on:change=move |event| toggle.run((event_target_checked(&event),))
                />
                {label}
            </label>
        </div>
    }
}

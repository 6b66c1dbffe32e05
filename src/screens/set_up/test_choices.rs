//! Choosing the tests.

use leptos::prelude::*;
use mdl_engine::catalogue::{self, Group};
use mdl_engine::study::Purpose;
use mdl_engine::text::same_name;

use crate::state::{Editor, Records, TodayForm};

/// This many of the lab's existing studies are listed. Any further ones stay as they are.
const MOST_LISTED: usize = 100;

/// Offers the usual tests that the lab lacks, and any others that the user has named.
#[component]
pub(super) fn NewTestChoices() -> impl IntoView {
    let today_form: TodayForm = expect_context();
    let usual = catalogue::all()
        .iter()
        .filter(|usual| usual.group == Group::Usual)
        .map(|usual| usual.name.clone());
    let usual: Vec<_> = usual.filter(|name| !today_form.is_on_today(name)).collect();
    let offered = move || {
        let mut others = today_form.ticked();
        others.retain(|name| !usual.iter().any(|usual| same_name(usual, name)));
        [usual.clone(), others].concat()
    };
    let tick = move |label: String| {
        let name = StoredValue::new(label.clone());
        let is_on = Signal::derive(move || today_form.is_ticked(&name.read_value()));
        view! { <Checkbox label is_on toggle=move |is_on| today_form.tick(&name.read_value(), is_on) /> }
    };
    view! {
        <h3>"Which tests do you run?"</h3>
        <div class="ticks">
            <For each=offered key=String::clone children=tick />
        </div>
    }
}

/// Lists the lab's studies, each of which can be put on Today or taken off it.
#[component]
pub(super) fn ExistingStudyChoices() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let mut studies = records.own_studies();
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
            <h3>"Which of your studies are on Today?"</h3>
            <p class="muted">"One that you untick keeps its record, under Studies."</p>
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

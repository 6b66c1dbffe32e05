//! Set up my lab: tick the plant's tests, and say a little about each.

mod finish;
mod new_test;
mod test_choices;

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_engine::lab::Lab;

use crate::browser::dom;
use crate::components::{Card, Select, TextInput};
use crate::state::{Records, SetUpForm};
use finish::FinishBar;
use new_test::NewTestCard;
use test_choices::{ExistingStudyChoices, NewTestChoices, OTHER_TEST_ID};

/// Revision 2 allows the first interval, and NR 149 asks for the second.
const INTERVALS: [(i32, &str); 2] = [(13, "13 months"), (12, "12 months")];

/// Shows what the lab has, in a box that nothing has been typed in. That text is not kept on
/// leaving, since the lab's own may change meanwhile.
fn prefill(text: RwSignal<String>, known: String) {
    if text.read_untracked().is_empty() {
        text.set(known.clone());
    }
    on_cleanup(move || {
        if *text.read_untracked() == known {
            text.set(String::new());
        }
    });
}

#[component]
pub(crate) fn SetUpScreen() -> impl IntoView {
    let records: Records = expect_context();
    let form: SetUpForm = expect_context();
    prefill(form.lab_name, records.peek(|lab| lab.name().to_owned()));
    prefill(form.who, records.who.get_untracked());
    let is_checking = RwSignal::new(false);
    let months = Memo::new(move |_| {
        let chosen = form.verify_every.get();
        let months = chosen.or_else(|| records.watch_entries(Lab::verify_every));
        months.unwrap_or(INTERVALS[0].0)
    });
    let intervals = INTERVALS.map(|(months, wording)| (months.to_string(), wording.into()));
    let names = move || {
        let tests = form.tests.read();
        let names = tests.all().iter().map(|test| test.name.clone());
        names.collect::<Vec<_>>()
    };
    let on_key =
        move |event: KeyboardEvent| match (event.key().as_str(), dom::focused_id().as_deref()) {
            ("Enter", Some(OTHER_TEST_ID)) => form.add_other(),
            ("Enter", Some(id)) if !id.is_empty() => {
                dom::focus_among("main input[id], main select:focus", 1);
            }
            _ => {}
        };

    view! {
        <div class="stack set-up" on:keydown=on_key>
            <Card title="Set up my lab">
                <div class="fields">
                    <TextInput id="lab-name" label="Plant or laboratory" text=form.lab_name />
                    <TextInput id="set-up-by" label="Your name" text=form.who />
                    <Select
                        id="verify-every"
                        label="Verify every"
                        hint="How often each MDL is recalculated. Wisconsin requires 12 months."
                        options=intervals.into()
                        chosen=Signal::derive(move || months.get().to_string())
                        on_choose=move |text: String| form.verify_every.set(text.parse().ok())
                    />
                </div>
                <ExistingStudyChoices />
                <NewTestChoices />
            </Card>
            <For each=names key=String::clone let:name>
                <NewTestCard name is_checking />
            </For>
            <FinishBar months is_checking />
        </div>
    }
}

//! Set up my lab: tick the plant's tests, and say a little about each.

mod new_test;
mod test_choices;

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_engine::daily_log::setup::problems;
use mdl_engine::words::count;

use crate::browser::dom;
use crate::components::{Card, TextInput};
use crate::state::{Editor, Messages, Navigation, OpenStudy, Records, Route, TodayForm};
use new_test::{NewTestCard, input_id};
use test_choices::{ExistingStudyChoices, NewTestChoices};

const OTHER_TEST_ID: &str = "other-test";

#[component]
pub(crate) fn SetUpScreen() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let messages: Messages = expect_context();
    let navigation: Navigation = expect_context();
    let open: OpenStudy = expect_context();
    let today_form: TodayForm = expect_context();
    let new_tests = today_form.new_tests;
    let lab_name = RwSignal::new(records.peek(|lab| lab.name().to_owned()));
    let (who, other, problem) = (
        RwSignal::new(records.who.get_untracked()),
        RwSignal::<String>::default(),
        RwSignal::<String>::default(),
    );
    let is_checking = RwSignal::new(false);

    let add_other = move || {
        let name = other.get_untracked();
        let is_taken = today_form.is_on_today(name.trim());
        problem.set(if is_taken {
            format!("{name} is on Today already. Give this test a name of its own.")
        } else {
            String::new()
        });
        if !is_taken && !name.trim().is_empty() && !today_form.is_ticked(name.trim()) {
            today_form.tick(name.trim(), true);
        }
        other.set(String::new());
    };
    let finish = move |_| {
        if !other.read().trim().is_empty() {
            return add_other();
        }
        let (tests, today) = (new_tests.get(), records.today.get());
        for test in &tests {
            if let Some(fault) = problems(test, today).first() {
                is_checking.set(true);
                return dom::focus_soon(input_id(test.name(), fault.key));
            }
        }
        if tests.is_empty() && records.peek(|lab| !lab.studies().any(|study| study.is_on_today())) {
            return problem.set("Tick at least one test.".into());
        }
        records.enter_as(&who.get());
        let added = editor.change(|lab| lab.set_up(tests, &lab_name.get(), None));
        new_tests.set(vec![]);
        navigation.go(Route::Today);
        if let Some(first) = added.first() {
            open.open(first.clone());
            messages.say(format!(
                "Added {}. To keep the lab in a file, go to Studies.",
                count(added.len(), "test")
            ));
        }
    };
    let on_key =
        move |event: KeyboardEvent| match (event.key().as_str(), dom::focused_id().as_deref()) {
            ("Enter", Some(OTHER_TEST_ID)) => add_other(),
            ("Enter", Some(id)) if !id.is_empty() => _ = dom::focus_among("main input[id]", 1),
            _ => {}
        };

    view! {
        <div class="stack set-up" on:keydown=on_key>
            <Card title="Set up my lab">
                <div class="fields">
                    <TextInput id="lab-name" label="Plant or laboratory" text=lab_name />
                    <TextInput id="set-up-by" label="Your name" text=who />
                </div>
                <ExistingStudyChoices />
                <NewTestChoices />
                <div class="beside-a-box">
                    <TextInput id=OTHER_TEST_ID label="Another test" text=other />
                    <button type="button" on:click=move |_| add_other()>
                        "Add test"
                    </button>
                </div>
            </Card>
            <For each=move || today_form.ticked() key=String::clone let:name>
                <NewTestCard name is_checking />
            </For>
            <div class="actions finish">
                <button type="button" class="primary" on:click=finish>
                    "Finish"
                </button>
                <p class="problem" role="alert">
                    {move || problem.get()}
                </p>
            </div>
        </div>
    }
}

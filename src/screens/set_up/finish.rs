//! Finishing set-up, with or without the plant's own log.

use leptos::ev::{Event, MouseEvent};
use leptos::prelude::*;
use mdl_engine::daily_log::setup::NotFinished;
use mdl_engine::study::Study;
use mdl_engine::words::count;

use super::new_test::input_id;
use super::test_choices::OTHER_TEST_ID;
use crate::browser::{dom, events};
use crate::components::IMPORTED_FILES;
use crate::state::{Editor, Importer, Messages, Navigation, OpenStudy, Records, Route, SetUpForm};

/// `months` is how often the lab verifies.
#[component]
pub(super) fn FinishBar(months: Memo<i32>, is_checking: RwSignal<bool>) -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let messages: Messages = expect_context();
    let navigation: Navigation = expect_context();
    let open: OpenStudy = expect_context();
    let form: SetUpForm = expect_context();
    let importer = StoredValue::new(expect_context::<Importer>());
    let has_no_test = move |new: &[Study]| {
        new.is_empty() && records.peek(|lab| !lab.studies().any(|study| study.is_on_today()))
    };
    let problem = move || match is_checking.get().then(|| form.new_studies())? {
        Ok(new) => has_no_test(&new).then(|| "Check at least one test.".into()),
        Err(problem) => Some(problem.to_string()),
    };

    // Gives the new studies, or else shows what is in the way.
    let check = move || {
        if !form.other_test.read().trim().is_empty() {
            form.add_other();
            dom::focus(OTHER_TEST_ID);
            return None;
        }
        let outcome = form.new_studies();
        if let Err(NotFinished::BoxAtFault { test, key }) = &outcome {
            dom::focus_soon(input_id(test, key));
        }
        is_checking.set(outcome.is_err());
        outcome.ok()
    };
    let add = move |tests: Vec<Study>| {
        let (name, months) = (form.lab_name.get(), months.get());
        records.enter_as(&form.who.get());
        let added = editor.change(|lab| lab.set_up(tests, &name, Some(months)));
        form.clear();
        navigation.go(Route::Today);
        if let Some(first) = added.first() {
            open.open(first.clone());
            messages.say(format!(
                "Added {}. To keep your records safe, go to Studies and start a lab file.",
                count(added.len(), "test")
            ));
        }
    };
    let finish = move |_| match check() {
        Some(tests) if has_no_test(&tests) => is_checking.set(true),
        Some(tests) => add(tests),
        None => {}
    };
    let before_picking = move |event: MouseEvent| {
        if check().is_none() {
            event.prevent_default();
        }
    };
    // The tests are added first, so that the file's results go into them.
    let import = move |event: Event| {
        let (importer, files) = (importer.get_value(), events::take_files(&event));
        if let Some(tests) = check().filter(|_| !files.is_empty()) {
            add(tests);
            importer.files(files);
        }
    };

    view! {
        <div class="actions finish">
            <button type="button" class="primary" on:click=finish>
                "Finish"
            </button>
            <p class="problem" role="alert">
                {problem}
            </p>
            <div class="own-log">
                <p id="own-log" class="muted">
                    "Is your log of blanks and spikes in a spreadsheet? Finish by importing it into these tests."
                </p>
                <label class="button">
                    "Import file"
                    <input
                        type="file"
                        accept=IMPORTED_FILES
                        multiple
                        aria-describedby="own-log"
                        on:click=before_picking
                        on:change=import
                    />
                </label>
            </div>
        </div>
    }
}

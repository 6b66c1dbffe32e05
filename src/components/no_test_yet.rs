//! What Report results shows until the lab has a test.

use leptos::prelude::*;

use super::import::ImportButton;
use super::layout::Card;
use crate::state::{Editor, Messages, Navigation, OpenStudy, Records, Route};

#[component]
pub(crate) fn NoTestYet() -> impl IntoView {
    let messages: Messages = expect_context();
    let navigation: Navigation = expect_context();
    let records: Records = expect_context();
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let load_example = move |_| match editor
        .change(|lab| lab.add_results_example(records.today.get_untracked()))
    {
        Ok(id) => open.open(id),
        Err(problem) => messages.warn(problem.to_string()),
    };
    view! {
        <div class="nothing-yet">
            <Card title="Report results">
                <p>
                    "This is where you enter a month's sample results and get the figures for your discharge report. "
                    "Your lab has no tests yet, so set up your lab first."
                </p>
                <div class="actions">
                    <button
                        type="button"
                        class="primary"
                        on:click=move |_| navigation.go(Route::SetUp)
                    >
                        "Set up my lab"
                    </button>
                    <ImportButton />
                    <button type="button" on:click=load_example>
                        "Load example"
                    </button>
                </div>
            </Card>
        </div>
    }
}

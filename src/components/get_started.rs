//! A new user can set up a lab or open a lab file.

use leptos::prelude::*;

use super::import::FilePicker;
use crate::state::{Navigation, Route};

#[component]
pub(crate) fn GetStarted() -> impl IntoView {
    let navigation: Navigation = expect_context();
    view! {
        <div class="actions invitation">
            <button type="button" on:click=move |_| navigation.go(Route::SetUp)>
                "Set up my lab"
            </button>
            <FilePicker label="Open lab file" accept=".json" />
        </div>
    }
}

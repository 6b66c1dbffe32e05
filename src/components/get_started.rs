//! The two ways to get a lab.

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

//! A new user can set up a lab or open a lab file.

use leptos::prelude::*;

use super::import::FilePicker;
use crate::state::{Navigation, Route};

#[component]
pub(crate) fn GetStarted(
    /// The screen has nothing else to offer.
    #[prop(optional)]
    is_main: bool,
) -> impl IntoView {
    let navigation: Navigation = expect_context();
    view! {
        <div class="actions invitation" class:as-links=!is_main>
            <button
                type="button"
                class:primary=is_main
                on:click=move |_| navigation.go(Route::SetUp)
            >
                "Set up my lab"
            </button>
            <FilePicker label="Open lab file" accept=".json" />
        </div>
    }
}

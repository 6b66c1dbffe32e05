//! A study's name, which opens it.

use leptos::prelude::*;

use crate::state::Editor;

#[component]
pub(crate) fn StudyLink(id: String, name: String) -> impl IntoView {
    let editor: Editor = expect_context();
    view! {
        <button type="button" class="link" on:click=move |_| editor.open_worksheet(id.clone())>
            {name}
        </button>
    }
}

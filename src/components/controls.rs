//! Controls that several screens have.

use leptos::prelude::*;

use crate::state::{Editor, Navigation, Records, Route};

#[component]
pub(crate) fn Select(
    #[prop(into)] id: String,
    #[prop(into)] label: String,
    /// The hint describes the list without being part of its accessible name.
    #[prop(optional, into)]
    hint: String,
    /// Each option is a value and then the wording that is shown for it.
    options: Vec<(String, String)>,
    #[prop(into)] chosen: Signal<String>,
    #[prop(into)] on_choose: Callback<(String,)>,
) -> impl IntoView {
    let hint_id = format!("{id}-hint");
    let values: Vec<_> = options.iter().map(|(value, _)| value.clone()).collect();
    // A `<select>` shows nothing for a value that it lacks, so the first option stands in.
    let shown = move || {
        let chosen = chosen.get();
        values
            .iter()
            .find(|value| **value == chosen)
            .or(values.first())
            .cloned()
            .unwrap_or_default()
    };
    let option =
        |(value, wording): (String, String)| view! { <option value=value>{wording}</option> };
    let choose = move |event| on_choose.run((event_target_value(&event),));
    view! {
        <div class="field choice">
            <label for=id.clone()>{label}</label>
            <select id=id aria-describedby=hint_id.clone() prop:value=shown on:change=choose>
                {options.into_iter().map(option).collect_view()}
            </select>
            <small id=hint_id.clone()>{hint}</small>
        </div>
    }
}

#[component]
pub(crate) fn HistoryButton(route: Route) -> impl IntoView {
    let navigation: Navigation = expect_context();
    view! {
        <button type="button" on:click=move |_| navigation.go(route)>
            "History"
        </button>
    }
}

#[component]
pub(crate) fn UndoButton() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let disabled = move || !records.watch(|lab| lab.can_undo(&editor.view()));
    view! {
        <button type="button" disabled=disabled on:click=move |_| editor.undo()>
            "Undo edit"
        </button>
    }
}

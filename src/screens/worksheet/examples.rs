//! The menu of examples.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_engine::examples::EXAMPLES;
use mdl_engine::procedures::Procedure;

use crate::state::Editor;

/// A closed menu changes with each arrow or letter key, so those only browse, and Enter loads. It
/// goes back to its own name afterwards, so that the same choice can be made again.
#[component]
pub(super) fn ExampleMenu() -> impl IntoView {
    let editor: Editor = expect_context();
    let group = |procedure: &'static Procedure| {
        let own = EXAMPLES
            .iter()
            .filter(|example| example.procedure == procedure.id);
        let options = own.map(|example| view! { <option>{example.title}</option> });
        view! { <optgroup label=procedure.title>{options.collect_view()}</optgroup> }
    };
    let (value, set_value) = signal("");
    let is_browsing = StoredValue::new(false);
    let load = move |title: String| {
        let chosen = EXAMPLES.iter().find(|example| example.title == title);
        set_value.set("");
        chosen
            .inspect(|example| editor.load_example(example))
            .is_some()
    };
    let on_key = move |event: KeyboardEvent| {
        if event.key() != "Enter" {
            is_browsing.set_value(true);
            set_timeout(
                move || _ = is_browsing.try_set_value(false),
                std::time::Duration::ZERO,
            );
        } else if load(event_target_value(&event)) {
            event.prevent_default();
        }
    };
    let on_change = move |event| {
        if !is_browsing.get_value() {
            load(event_target_value(&event));
        }
    };
    view! {
        <select
            class="menu"
            aria-label="Load example"
            on:keydown=on_key
            on:keypress=on_key
            on:change=on_change
            on:blur=move |_| set_value.set("")
            prop:value=move || value.get()
        >
            <option value="">"Load example"</option>
            {Procedure::all().map(group).collect_view()}
        </select>
    }
}

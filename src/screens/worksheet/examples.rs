//! The menu of examples.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_engine::examples::{EXAMPLES, Example, PLANT_EXAMPLES};
use mdl_engine::procedures::Procedure;

use crate::state::Editor;

/// A closed menu changes with each arrow or letter key, so those only browse, and Enter loads. It
/// goes back to its own name afterwards, so that the same choice can be made again.
#[component]
pub(super) fn ExampleMenu() -> impl IntoView {
    let editor: Editor = expect_context();
    let for_a_plant = PLANT_EXAMPLES.map(|example| view! { <option>{example.title}</option> });
    let is_other = |example: &&Example| PLANT_EXAMPLES.iter().all(|own| own.title != example.title);
    // A title such as "From an MDL of 1.4" means little without its procedure.
    let others = EXAMPLES.into_iter().filter(is_other).map(|example| {
        let procedure = Procedure::with_id(example.procedure).title;
        view! { <option value=example.title>{format!("{} – {procedure}", example.title)}</option> }
    });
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
            <optgroup label="For a plant">{for_a_plant.collect_view()}</optgroup>
            <optgroup label="Other examples">{others.collect_view()}</optgroup>
        </select>
    }
}

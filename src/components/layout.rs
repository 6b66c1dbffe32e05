//! Sections of a screen.

use leptos::prelude::*;

#[component]
pub(crate) fn Card(title: &'static str, children: Children) -> impl IntoView {
    view! {
        <section class="card">
            <h2>{title}</h2>
            {children()}
        </section>
    }
}

/// Draws a collapsible section, whose children are not built while it is closed.
#[component]
pub(crate) fn Fold(
    title: &'static str,
    #[prop(optional)] open: bool,
    /// The section opens each time that this is set to true.
    #[prop(optional)]
    opens_when: Signal<bool>,
    children: ChildrenFn,
) -> impl IntoView {
    let (open, set_open) = signal(open);
    Effect::new(move || {
        if opens_when.get() {
            set_open.set(true);
        }
    });
    let toggle = move |event: leptos::ev::MouseEvent| {
        event.prevent_default();
        set_open.update(|open| *open = !*open);
    };
    view! {
        <details open=move || open.get()>
            <summary on:click=toggle>{title}</summary>
            <Show when=move || open.get()>{untrack(|| children())}</Show>
        </details>
    }
}

#[component]
pub(crate) fn Paragraphs(of: Vec<String>) -> impl IntoView {
    of.into_iter()
        .map(|text| view! { <p>{text}</p> })
        .collect_view()
}

//! Modal dialogs.

use leptos::ev::{Event, SubmitEvent};
use leptos::prelude::*;
use mdl_engine::study::short_date;

use crate::browser::dom;
use crate::state::{Editor, Keeper, Records};

/// The dialog is open for as long as it is on the page. Enter submits it, and Escape cancels.
#[component]
pub(crate) fn Dialog(
    id: &'static str,
    #[prop(into)] title: String,
    #[prop(into)] on_submit: Callback<()>,
    #[prop(into)] on_cancel: Callback<()>,
    #[prop(optional, into)] is_wide: Signal<bool>,
    /// Submitting makes no entry, or the dialog asks for a name itself. Any other dialog waits
    /// until the user has said who is entering.
    #[prop(optional)]
    needs_no_name: bool,
    children: Children,
) -> impl IntoView {
    let editor: Editor = expect_context();
    Effect::new(move || dom::show_modal(id));
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        if needs_no_name {
            on_submit.run(());
        } else {
            editor.with_name(move || on_submit.run(()));
        }
    };
    view! {
        <dialog
            id=id
            class=move || is_wide.get().then_some("wide")
            aria-labelledby=format!("{id}-title")
            on:cancel=move |_: Event| on_cancel.run(())
        >
            <form on:submit=submit>
                <h2 id=format!("{id}-title")>{title}</h2>
                {children()}
            </form>
        </dialog>
    }
}

/// Draws a labelled input that only fills `text`. The caller acts on that later, as when a dialog
/// is submitted.
#[component]
pub(crate) fn TextInput(
    #[prop(into)] id: String,
    #[prop(into)] label: String,
    text: RwSignal<String>,
    #[prop(optional)] suggestions: Vec<String>,
    #[prop(optional)] placeholder: &'static str,
) -> impl IntoView {
    let list = (!suggestions.is_empty()).then(|| format!("{id}-suggestions"));
    let options = suggestions
        .into_iter()
        .map(|text| view! { <option value=text></option> });
    view! {
        <div class="field">
            <label for=id.clone()>{label}</label>
            <input
                id=id
                prop:value=move || text.get()
                placeholder=placeholder
                list=list.clone()
                autocomplete="off"
                on:input=move |event| text.set(event_target_value(&event))
            />
            <datalist id=list>{options.collect_view()}</datalist>
        </div>
    }
}

/// A `TextInput` for a date. Leaving it writes a date that has no year in full.
#[component]
pub(crate) fn DateInput(
    #[prop(into)] id: String,
    #[prop(into)] label: String,
    text: RwSignal<String>,
    #[prop(optional)] placeholder: &'static str,
) -> impl IntoView {
    let Records { today, .. } = expect_context();
    let add_year = move |_: Event| {
        if let Some(day) = short_date::complete(&text.get_untracked(), None, today.get_untracked())
        {
            text.set(day.to_string());
        }
    };
    view! { <TextInput id label text placeholder on:change=add_year /> }
}

/// Shows the problem that prevents submitting, if any, above the Cancel and submit buttons.
#[component]
pub(crate) fn DialogFooter(
    /// This is the label of the submit button.
    action: &'static str,
    #[prop(into)] problem: Signal<String>,
    #[prop(into)] on_cancel: Callback<()>,
    /// This says what the button will do, and stays beside it however long the dialog is.
    #[prop(optional)]
    outcome: Signal<Option<String>>,
) -> impl IntoView {
    let Keeper { awaited, .. } = expect_context();
    let waiting = move || Some(format!("Waiting for {}…", awaited.get()?));
    view! {
        <p class="problem" role="alert">
            {move || problem.get()}
        </p>
        <div class="actions">
            <p class="progress" role="status">
                {move || waiting().or_else(|| outcome.get())}
            </p>
            <button type="button" on:click=move |_| on_cancel.run(())>
                "Cancel"
            </button>
            <button type="submit" class="primary">
                {action}
            </button>
        </div>
    }
}

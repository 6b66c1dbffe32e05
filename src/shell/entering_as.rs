//! Whose name goes on each entry. It is picked from a list, and is not a login.

use leptos::prelude::*;
use mdl_engine::lab::Lab;

use super::notices::Banner;
use crate::browser::dom;
use crate::components::{Dialog, TextInput};
use crate::state::{Editor, Records};

const DIALOG: &str = "who-is-entering";
/// This is the value of the "Add a name…" option. No name can equal it, since names are trimmed.
const ADD_NAME: &str = " ";

/// The list is hidden while the lab is empty, since there is nothing to put a name to.
#[component]
pub(super) fn EnteringAs() -> impl IntoView {
    let records: Records = expect_context();
    let asking = Memo::new(move |_| records.is_asking_who());
    let names = Memo::new(move |_| {
        let (mut names, who) = (records.watch_entries(Lab::names), records.who.get());
        names.extend((!who.is_empty() && !names.contains(&who)).then_some(who));
        names
    });
    let is_chosen = move |name: &str| {
        asking.track();
        *records.who.read() == name
    };
    let option = move |name: String| {
        let own = name.clone();
        view! {
            <option value=name.clone() prop:selected=move || is_chosen(&own)>
                {name.clone()}
            </option>
        }
    };
    let choose = move |event| match event_target_value(&event).as_str() {
        ADD_NAME => records.ask_who(),
        name => records.enter_as(name),
    };
    view! {
        <Show when=move || records.watch(|lab| !lab.is_empty())>
            <div class="entering">
                <label for="entering-as">"Entering as"</label>
                <select
                    id="entering-as"
                    on:change=choose
                    prop:value=move || {
                        asking.track();
                        records.who.get()
                    }
                >
                    <option value="">"No name"</option>
                    {move || names.get().into_iter().map(option).collect_view()}
                    <option value=ADD_NAME>"Add a name…"</option>
                </select>
            </div>
        </Show>
        <Show when=move || asking.get()>
            <NameDialog />
        </Show>
    }
}

/// Asks ahead of the first entry in a lab that uses names. Typed and pasted results wait for it.
#[component]
pub(super) fn WhoIsEntering() -> impl IntoView {
    let records: Records = expect_context();
    view! {
        <Show when=move || records.is_who_unknown()>
            <Banner
                text="Your lab records who makes each entry, and no name has been picked on this PC."
                is_advice=true
            >
                <button type="button" on:click=move |_| records.ask_who()>
                    "Pick your name"
                </button>
            </Banner>
        </Show>
    }
}

#[component]
fn NameDialog() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let typed = RwSignal::new(String::new());
    // Whatever the answer, the cell or paste that was waiting for it is entered.
    let answer = move |name: &str| {
        dom::close_modal(DIALOG);
        editor.enter_as(name);
    };
    let cancel = move || answer(&records.who.get_untracked());
    let add = move || match typed.get_untracked().trim() {
        "" => _ = dom::focus("own-name"),
        name => answer(name),
    };
    let is_first = untrack(|| records.is_who_unknown());
    let known = is_first.then(|| {
        let button = move |name: String| {
            let label = name.clone();
            view! {
                <button type="button" on:click=move |_| answer(&name)>
                    {label}
                </button>
            }
        };
        let names = records.peek(Lab::names).into_iter();
        view! { <div class="names">{names.map(button).collect_view()}</div> }
    });
    // A stray Enter must not sign the entry with the first name in the list.
    dom::focus_soon("own-name".into());
    let title = if is_first {
        "Who is entering?"
    } else {
        "Add a name"
    };
    view! {
        <Dialog id=DIALOG title on_submit=add on_cancel=cancel needs_no_name=true>
            <p>
                "Your name goes on each entry made in this browser. You can pick another name at the top of the page."
            </p>
            {known}
            <TextInput id="own-name" label="Your name" text=typed />
            <div class="actions">
                <button type="button" on:click=move |_| cancel()>
                    {if is_first { "Enter with no name" } else { "Cancel" }}
                </button>
                <button type="submit" class="primary">
                    "Add"
                </button>
            </div>
        </Dialog>
    }
}

//! Whose name goes on each entry. It is picked from a list, and is not a login.

use leptos::prelude::*;
use mdl_engine::lab::Lab;

use crate::browser::dom;
use crate::components::{Dialog, TextInput};
use crate::state::Records;

const DIALOG: &str = "new-name";
/// This is the value of the "Add a name…" option. No name can equal it, since names are trimmed.
const ADD_NAME: &str = " ";

/// The list is hidden while the lab is empty, since there is nothing to put a name to.
#[component]
pub(super) fn EnteringAs() -> impl IntoView {
    let records: Records = expect_context();
    let asking = RwSignal::new(false);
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
        ADD_NAME => asking.set(true),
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
            <NewNameDialog asking />
        </Show>
    }
}

#[component]
fn NewNameDialog(asking: RwSignal<bool>) -> impl IntoView {
    let records: Records = expect_context();
    let name = RwSignal::new(String::new());
    let close = move || {
        dom::close_modal(DIALOG);
        asking.set(false);
    };
    let add = move || {
        records.enter_as(&name.get_untracked());
        close();
    };
    view! {
        <Dialog id=DIALOG title="Add a name" on_submit=add on_cancel=close>
            <p>"It goes on each entry made in this browser, until another is picked."</p>
            <TextInput id="own-name" label="Your name" text=name />
            <div class="actions">
                <button type="button" on:click=move |_| close()>
                    "Cancel"
                </button>
                <button type="submit" class="primary">
                    "Add"
                </button>
            </div>
        </Dialog>
    }
}

//! Asking whether a typed MDL was mistyped, or is new from a date.

use leptos::prelude::*;
use mdl_engine::lab::Lab;
use mdl_engine::lab::typed_mdl::{HeldMdlChange, MdlNotChanged, TypedMdl};

use crate::browser::dom;
use crate::components::{DateInput, Dialog, TextInput};
use crate::state::{Editor, Records};

const ID: &str = "mdl-change";

#[component]
pub(super) fn MdlChangeDialog(held: HeldMdlChange) -> impl IntoView {
    let editor: Editor = expect_context();
    let today = expect_context::<Records>().today.get_untracked();
    let or_empty = |text: &str| {
        if text.is_empty() {
            "(empty)".to_owned()
        } else {
            text.to_owned()
        }
    };
    let title = format!(
        "{}: {} → {}",
        held.field.label,
        or_empty(&held.from),
        or_empty(&held.to)
    );
    let about = format!(
        "Results since {} were judged by the MDL / LOQ of {}. Say what this change means for them.",
        held.since, held.in_force
    );
    let TypedMdl { mdl, loq, date } = held.proposed.clone();
    let date = if date.is_empty() {
        today.to_string()
    } else {
        date
    };
    let [mdl, loq, date, reason, problem] =
        [mdl, loq, date, String::new(), String::new()].map(RwSignal::new);
    let held = StoredValue::new(held);

    let cancel = move || {
        dom::close_modal(ID);
        editor.change(Lab::discard_draft);
    };
    let close_or_object = move |outcome: Result<(), MdlNotChanged>| match outcome {
        Ok(()) => dom::close_modal(ID),
        Err(why) => problem.set(why.to_string()),
    };
    let replace = move || {
        let [mdl, loq, date] = [mdl, loq, date].map(|text| text.get_untracked());
        let (held, new) = (held.get_value(), TypedMdl { mdl, loq, date });
        close_or_object(editor.change(|lab| lab.replace_typed_mdl(&held, &new, today)));
    };
    let correct = move || {
        let (held, reason) = (held.get_value(), reason.get_untracked());
        close_or_object(editor.change(|lab| lab.correct_typed_mdl(&held, &reason)));
    };
    // Enter gives the answer of the side that it is pressed in.
    let on_enter = move |event: leptos::ev::KeyboardEvent| {
        if event.key() == "Enter" {
            event.prevent_default();
            correct();
        }
    };
    view! {
        <Dialog id=ID title on_submit=replace on_cancel=cancel>
            <p>{about}</p>
            <div class="sides">
                <div class="side">
                    <p>
                        "You have a new MDL. The earlier one stays in force for the days before it."
                    </p>
                    <div class="fields">
                        <TextInput id="new-mdl" label="New MDL" text=mdl />
                        <TextInput id="new-loq" label="New LOQ" text=loq placeholder="Worked out" />
                    </div>
                    <DateInput id="new-from" label="In force from" text=date />
                    <button type="submit">"New from that date"</button>
                </div>
                <div class="side">
                    <p>
                        "It was wrong all along. The earlier results are judged again, and History keeps your reason."
                    </p>
                    <TextInput
                        id="mistyped-reason"
                        label="Reason"
                        text=reason
                        on:keydown=on_enter
                    />
                    <button type="button" on:click=move |_| correct()>
                        "Mistyped"
                    </button>
                </div>
            </div>
            <p class="problem" role="alert">
                {move || problem.get()}
            </p>
            <div class="actions">
                <button type="button" autofocus on:click=move |_| cancel()>
                    "Cancel"
                </button>
            </div>
        </Dialog>
    }
}

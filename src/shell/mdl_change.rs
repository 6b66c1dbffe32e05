//! Asking whether a typed MDL was mistyped, or is new from a date.

use leptos::prelude::*;
use mdl_engine::lab::Lab;
use mdl_engine::lab::typed_mdl::{HeldMdlChange, MdlNotChanged, TypedMdl};

use crate::browser::dom;
use crate::components::{Answer, ChangeDialog, DateInput, TextInput};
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
        "Your results since {:#} were reported with an MDL / LOQ of {}. Choose what this change means for those results.",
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
    view! {
        <ChangeDialog id=ID title problem on_cancel=cancel>
            <p>{about}</p>
            <Answer
                slot:real_change
                effect="You have a new MDL. Results from before its date keep the earlier MDL."
                button="New from that date"
                on_choose=replace
            >
                <div class="fields">
                    <TextInput id="new-mdl" label="New MDL" text=mdl />
                    <TextInput id="new-loq" label="New LOQ" text=loq placeholder="Automatic" />
                </div>
                <DateInput id="new-from" label="Effective date" text=date />
            </Answer>
            <Answer
                slot:mistake
                effect="The number or date was wrong all along. Your earlier results are checked again, and History keeps your reason."
                button="Mistyped"
                on_choose=correct
            >
                <TextInput id="mistyped-reason" label="Reason" text=reason />
            </Answer>
        </ChangeDialog>
    }
}

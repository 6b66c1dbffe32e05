//! Asking why, for the record.

use leptos::prelude::*;
use mdl_engine::lab::Lab;

use super::dialog::{Dialog, DialogFooter, TextInput};
use crate::browser::dom;
use crate::state::Records;

const ID: &str = "why";

/// The children say what is about to be done. `on_reason` is never given an empty reason.
#[component]
pub(crate) fn ReasonDialog(
    title: &'static str,
    /// This is the label of the submit button.
    action: &'static str,
    #[prop(into)] on_reason: Callback<(String,)>,
    #[prop(into)] on_cancel: Callback<()>,
    children: Children,
) -> impl IntoView {
    let records: Records = expect_context();
    let (reason, name) = (
        RwSignal::new(String::new()),
        RwSignal::new(records.who.get_untracked()),
    );
    let (problem, set_problem) = signal(String::new());
    let cancel = move || {
        dom::close_modal(ID);
        on_cancel.run(());
    };
    let submit = move || {
        let reason = reason.get_untracked();
        if reason.trim().is_empty() {
            return set_problem
                .set("Enter a reason. History keeps the reason with the change.".into());
        }
        records.enter_as(&name.get_untracked());
        dom::close_modal(ID);
        on_reason.run((reason,));
    };
    view! {
        <Dialog id=ID title on_submit=submit on_cancel=cancel>
            {children()}
            <div class="fields reason">
                <TextInput id="why-reason" label="Reason" text=reason />
                <TextInput
                    id="why-name"
                    label="Your name"
                    text=name
                    suggestions=records.peek(Lab::names)
                />
            </div>
            <DialogFooter action problem on_cancel=cancel />
        </Dialog>
    }
}

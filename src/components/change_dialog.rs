//! Asking whether a value has really changed, or was wrong all along.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use super::dialog::Dialog;
use crate::browser::events;

/// One of the two answers. Its children are the boxes that it needs.
#[slot]
pub(crate) struct Answer {
    /// This says what the answer does to the results that the lab already has.
    #[prop(into)]
    effect: String,
    button: &'static str,
    #[prop(into)]
    on_choose: Callback<()>,
    #[prop(optional)]
    children: Option<Children>,
}

/// Neither answer is the main one, and the focus starts on Cancel, so a stray Enter changes
/// nothing. The children say what was changed.
#[component]
pub(crate) fn ChangeDialog(
    id: &'static str,
    #[prop(into)] title: String,
    real_change: Answer,
    mistake: Answer,
    #[prop(optional, into)] problem: Signal<String>,
    #[prop(default = "Cancel")] cancel_label: &'static str,
    #[prop(into)] on_cancel: Callback<()>,
    children: Children,
) -> impl IntoView {
    view! {
        <Dialog id title on_submit=real_change.on_choose on_cancel>
            <div class="two-answers">
                {children()} <div class="sides">
                    <Side heading="It really changed" answer=real_change />
                    <Side heading="It was a mistake" answer=mistake />
                </div>
            </div>
            <p class="problem" role="alert">
                {move || problem.get()}
            </p>
            <div class="actions">
                <button type="button" autofocus on:click=move |_| on_cancel.run(())>
                    {cancel_label}
                </button>
            </div>
        </Dialog>
    }
}

/// Enter in a box gives the answer of the side that the box is on.
#[component]
fn Side(heading: &'static str, answer: Answer) -> impl IntoView {
    let Answer {
        effect,
        button,
        on_choose,
        children,
    } = answer;
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "Enter" && !event.is_composing() && events::is_within(&event, "input") {
            event.prevent_default();
            on_choose.run(());
        }
    };
    view! {
        <div class="side" on:keydown=on_key>
            <h3>{heading}</h3>
            <p>{effect}</p>
            {children.map(|boxes| boxes())}
            <button type="button" on:click=move |_| on_choose.run(())>
                {button}
            </button>
        </div>
    }
}

//! What can be done to several studies at once, as for the analytes of one method.

use leptos::prelude::*;
use mdl_engine::lab::many_studies::Given;
use mdl_engine::words::{a_few, count, list};

use super::adopt_together::AdoptTogetherDialog;
use super::join::JoinButton;
use crate::browser::dom;
use crate::components::{Dialog, DialogFooter, Keyed, TextInput};
use crate::paper::PrintButton;
use crate::state::{Editor, Messages, Records, StudySelection};

const DIALOG: &str = "give-to-all";

/// `listed` holds the ids of all the studies that match the search.
#[component]
pub(super) fn SelectionBar(listed: Memo<Vec<String>>) -> impl IntoView {
    let selection: StudySelection = expect_context();
    let selected = Memo::new(move |_| selection.ids().len());
    let is_all = move || listed.read().iter().all(|id| selection.has(id)) && selected.get() > 0;
    let check_all = move |event| {
        let is_checked = event_target_checked(&event);
        selection.set(listed.get().into_iter().filter(|_| is_checked));
    };
    let records: Records = expect_context();
    let joinable = move || {
        let ids = <[String; 2]>::try_from(selection.ids()).ok()?;
        let [one, other] = records.peek(|lab| ids.each_ref().map(|id| lab.study(id)));
        (one.test().is_called(other.name()) || other.test().is_called(one.name())).then_some(ids)
    };
    let (giving, adopting) = (RwSignal::new(false), RwSignal::new(false));
    view! {
        <div class="selection" hidden=move || listed.read().len() < 2 && selected.get() == 0>
            <div class="tick">
                <label>
                    <input type="checkbox" prop:checked=is_all on:change=check_all />
                    "Select all"
                </label>
            </div>
            <Show
                when=move || { selected.get() > 0 }
                fallback=|| {
                    view! {
                        <p class="muted">
                            "Check several to change, adopt or print them together."
                        </p>
                    }
                }
            >
                <p>{move || format!("{} selected", count(selected.get(), "study"))}</p>
                <div class="actions">
                    <button type="button" on:click=move |_| giving.set(true)>
                        "Set method and level"
                    </button>
                    <button type="button" on:click=move |_| adopting.set(true)>
                        "Adopt all that are ready"
                    </button>
                    <Keyed value=joinable let:ids>
                        <JoinButton ids label="Join the two studies" />
                    </Keyed>
                    <PrintButton label="Print their records" is_of_selection=true />
                </div>
            </Show>
        </div>
        <Show when=move || giving.get()>
            <GiveToAllDialog asking=giving />
        </Show>
        <Show when=move || adopting.get()>
            <AdoptTogetherDialog asking=adopting />
        </Show>
    }
}

#[component]
fn GiveToAllDialog(asking: RwSignal<bool>) -> impl IntoView {
    let editor: Editor = expect_context();
    let messages: Messages = expect_context();
    let ids = StoredValue::new(untrack(|| expect_context::<StudySelection>().ids()));
    let [method, level, problem] = [(); 3].map(|()| RwSignal::new(String::new()));
    let close = move || {
        dom::close_modal(DIALOG);
        asking.set(false);
    };
    let submit = move || {
        let (ids, method, level) = (
            ids.get_value(),
            method.get_untracked(),
            level.get_untracked(),
        );
        let Given { changed, to_ask } =
            match editor.change(|lab| lab.give_to_all(&ids, &method, &level)) {
                Ok(given) => given,
                Err(why) => return problem.set(why.to_string()),
            };
        close();
        let done = format!("Changed {}.", count(changed, "study"));
        match changed {
            _ if !to_ask.is_empty() => messages.warn(format!(
                "{done} These studies already have an MDL, so change each on its own worksheet: {}.",
                list(&a_few(to_ask.into_iter()))
            )),
            0 => messages.say("No study needed changing.".into()),
            _ => editor.say_edited(done),
        }
    };
    let title = format!(
        "Method and level for {}",
        count(ids.read_value().len(), "study")
    );
    view! {
        <Dialog id=DIALOG title on_submit=submit on_cancel=close>
            <p>
                "Leave a box empty to keep what each study has. A spike row with its own concentration is not changed."
            </p>
            <div class="fields">
                <TextInput id="method-for-all" label="Method" text=method />
                <TextInput id="level-for-all" label="Spike concentration" text=level />
            </div>
            <DialogFooter action="Apply to all" problem on_cancel=close />
        </Dialog>
    }
}

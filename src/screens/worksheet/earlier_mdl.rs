//! Entering the MDL that a test had before its first one here.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::lab::typed_mdl::TypedMdl;

use crate::browser::dom;
use crate::components::{DateInput, Dialog, DialogFooter, Keyed, TextInput};
use crate::state::{Editor, OpenStudy, Records};

const DIALOG: &str = "earlier-mdl";

/// The button shows only while some samples are older than the test's first MDL.
#[component]
pub(super) fn EarlierMdlButton() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let is_open = RwSignal::new(false);
    view! {
        <Keyed value=move || open.study.read().lacks_mdl_before() let:first>
            <button type="button" on:click=move |_| is_open.set(editor.finish())>
                "Enter the earlier MDL"
            </button>
            <Show when=move || is_open.get()>
                <EarlierMdlDialog first is_open />
            </Show>
        </Keyed>
    }
}

#[component]
fn EarlierMdlDialog(first: Day, is_open: RwSignal<bool>) -> impl IntoView {
    let editor: Editor = expect_context();
    let today = expect_context::<Records>().today.get_untracked();
    let [mdl, loq, date, problem] = [(); 4].map(|()| RwSignal::new(String::new()));
    let close = move || {
        dom::close_modal(DIALOG);
        is_open.set(false);
    };
    let save = move || {
        let [mdl, loq, date] = [mdl, loq, date].map(|text| text.get_untracked());
        let typed = TypedMdl { mdl, loq, date };
        match editor.change_open(|lab, id| lab.add_earlier_mdl(id, &typed, today)) {
            Ok(()) => {
                close();
                editor.say_edited(
                    "Added the earlier MDL. Samples since its date are reported against it.".into(),
                );
            }
            Err(why) => problem.set(why.to_string()),
        }
    };
    let title = format!("Which MDL did you use before {first:#}?");
    view! {
        <Dialog id=DIALOG title on_submit=save on_cancel=close>
            <p>
                "Samples from that time are on hold until they have an MDL. Enter it in the test's units. Your current MDL does not change."
            </p>
            <div class="fields">
                <TextInput id="earlier-mdl-value" label="Earlier MDL" text=mdl />
                <TextInput id="earlier-loq" label="Earlier LOQ" text=loq placeholder="Automatic" />
                <DateInput id="earlier-since" label="Used since" text=date />
            </div>
            <DialogFooter action="Save" problem on_cancel=close />
        </Dialog>
    }
}

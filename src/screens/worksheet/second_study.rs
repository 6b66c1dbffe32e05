//! Someone who is told to run a new study may start one beside their test by mistake.

use leptos::prelude::*;

use crate::components::Keyed;
use crate::state::{Editor, OpenStudy, Records};

#[component]
pub(super) fn SecondStudyNotice() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let test = move || {
        let id = open.id.get();
        let test = records.watch_entries(|lab| lab.test_doubled_by(&id))?;
        Some((test.id.clone(), test.name().to_owned()))
    };
    view! {
        <Keyed value=test let((id, name))>
            <p class="sandbox">
                {format!("Your lab already has {name}. This is a second study of it.")}
                <button
                    type="button"
                    class="link"
                    on:click=move |_| editor.open_worksheet(id.clone())
                >
                    {format!("Open {name}")}
                </button>
            </p>
        </Keyed>
    }
}

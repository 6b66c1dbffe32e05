//! Says that the open study is an example, and offers to add it to the lab or to close it.

use leptos::prelude::*;
use mdl_engine::lab::Lab;
use mdl_engine::study::Purpose;

use crate::state::{Editor, OpenStudy};

#[component]
pub(crate) fn ExampleNotice() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let join = move |_| {
        editor.edit(|study| study.keep_as(Purpose::Lab));
        editor.say_edited("It is now one of your lab's studies.".into());
    };
    view! {
        <Show when=move || open.study.read().is_example()>
            <p class="sandbox">
                <b>"An example, not part of your lab."</b>
                <button type="button" class="link" on:click=join>
                    "Add to my lab"
                </button>
                <button
                    type="button"
                    class="link"
                    on:click=move |_| editor.change_open(Lab::archive)
                >
                    "Close it"
                </button>
            </p>
        </Show>
    }
}

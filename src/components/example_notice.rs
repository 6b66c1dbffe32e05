//! Says that the open study is an example, and offers to add it to the lab or to close it.

use leptos::prelude::*;
use mdl_engine::lab::Lab;
use mdl_engine::study::Study;

use crate::state::{Editor, OpenStudy};

#[component]
pub(crate) fn ExampleNotice() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    view! {
        <Show when=move || open.study.read().is_example()>
            <p class="sandbox">
                <b>"An example, not part of your lab."</b>
                <AddToLabButton class="link" />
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

#[component]
pub(crate) fn AddToLabButton(
    #[prop(optional)] class: &'static str,
    #[prop(optional, into)] on_added: Option<Callback<()>>,
) -> impl IntoView {
    let editor: Editor = expect_context();
    let add = move |_| {
        editor.edit(Study::add_to_lab);
        editor.say_edited("The example is now one of your lab's studies.".into());
        on_added.inspect(|then| then.run(()));
    };
    view! {
        <button type="button" class=class on:click=add>
            "Add to my lab"
        </button>
    }
}

//! Who ran the results that are being entered.

use leptos::prelude::*;
use mdl_engine::lab::Lab;
use mdl_engine::text::same_name;

use crate::components::{Keyed, TextInput};
use crate::state::Records;

/// The name starts as the person entering, and goes back to them when another is picked or Today is
/// opened again.
#[derive(Clone, Copy)]
pub(super) struct Analyst(RwSignal<String>);

impl Analyst {
    pub(super) fn provide() {
        let Records { who, .. } = expect_context();
        let name = RwSignal::new(who.get_untracked());
        Effect::watch(
            move || who.get(),
            move |who, _, _| name.set(who.clone()),
            false,
        );
        provide_context(Self(name));
    }

    pub(super) fn name(self) -> String {
        self.0.read_untracked().trim().into()
    }
}

#[component]
pub(super) fn AnalystInput() -> impl IntoView {
    let records: Records = expect_context();
    let Analyst(text) = expect_context();
    let is_another = move || {
        let who = records.who.read();
        !who.is_empty() && !same_name(&who, &text.read())
    };
    view! {
        <div class="analyst" class:another=is_another>
            <Keyed value=move || Some(records.watch_entries(Lab::names)) let:suggestions>
                <TextInput
                    id="log-analyst"
                    label="Analyst"
                    text
                    suggestions
                    placeholder="Who ran them?"
                />
            </Keyed>
        </div>
    }
}

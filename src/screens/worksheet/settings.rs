//! The folded sections of settings under the entries.

use leptos::prelude::*;
use mdl_engine::procedures::form::Section;

use crate::components::{Fields, Fold};
use crate::state::OpenStudy;

/// Setting this to a field's key opens the section that has the field.
#[derive(Clone, Copy)]
pub(super) struct WantedField(pub(super) RwSignal<Option<&'static str>>);

/// A section starts open if it holds something that changes the result.
#[component]
pub(super) fn SettingsSection(section: &'static Section) -> impl IntoView {
    let study = expect_context::<OpenStudy>().study.get();
    let WantedField(wanted) = expect_context();
    let keys = move || section.fields.iter().map(|field| field.key);
    let is_used = keys().any(|key| !study.typed(key).is_empty());
    let open = is_used && section.changes_the_result && study.adopted.is_empty();
    let is_wanted = move || {
        wanted
            .get()
            .is_some_and(|wanted| keys().any(|key| key == wanted))
    };
    view! {
        <Fold title=section.title open opens_when=Signal::derive(is_wanted)>
            <Fields fields=section.fields />
        </Fold>
    }
}

//! The open study as one of the lab's tests: where its limits come from, and what files call it.

use leptos::ev::SubmitEvent;
use leptos::prelude::*;
use mdl_engine::ProcedureId;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::study::Field;
use mdl_engine::study::source_period::SourcePeriod;
use mdl_engine::study::test::AVERAGING;

use super::source_dialog::ChangeSourceButton;
use crate::components::{Fields, Fold, Keyed, TextInput};
use crate::state::{Editor, Messages, OpenStudy};

/// It starts open for a test that has no study, since that has little else to set.
#[component]
pub(super) fn TestSettings() -> impl IntoView {
    static SETTINGS: [&Field; 1] = [&AVERAGING.field];
    let open: OpenStudy = expect_context();
    let periods = Memo::new(move |_| open.study.read().test().periods());
    let lines = move || {
        let periods = periods.get();
        let is_only = periods.len() == 1;
        let line = |period: SourcePeriod| {
            let when = match period.from {
                Some(day) => format!(", from {day:#}"),
                None if is_only => String::new(),
                None => ", at first".into(),
            };
            view! { <p>{format!("{period}{when}")}</p> }
        };
        periods.into_iter().map(line).collect_view()
    };
    view! {
        <Fold
            title="Source of limits, and other names"
            open=open.procedure.get_untracked().id == ProcedureId::NoStudy
        >
            <div class="test-settings">
                <div>
                    <h3>"Its limits come from"</h3>
                    {lines}
                    <ChangeSourceButton label="Change its limits" />
                </div>
                <OtherNames />
            </div>
            <Fields fields=&SETTINGS />
        </Fold>
    }
}

#[component]
fn OtherNames() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let messages: Messages = expect_context();
    let names = Memo::new(move |_| {
        let study = open.study.read();
        study
            .test()
            .other_names()
            .map(String::from)
            .collect::<Vec<_>>()
    });
    let typed = RwSignal::new(String::new());
    let add = move |event: SubmitEvent| {
        event.prevent_default();
        let name = typed.get_untracked().trim().to_owned();
        if !name.is_empty() {
            editor.change_open(|lab, id| lab.give_other_name(id, &name));
            let test = open.study.read_untracked().name().to_owned();
            messages.say(format!(
                "Imported results named “{name}” will go to {test}."
            ));
        }
        typed.set(String::new());
    };
    let line = move |name: String| {
        let (label, shown) = (format!("Remove the name {name}"), name.clone());
        let name = StoredValue::new(name);
        let remove = move |_| {
            editor.edit_with_name(move |study| study.remove_other_name(&name.read_value()));
        };
        view! {
            <p>
                {shown} " " <button type="button" class="link" aria-label=label on:click=remove>
                    "Remove"
                </button>
            </p>
        }
    };
    view! {
        <div>
            <h3>"What your files call it"</h3>
            <p class="muted" hidden=move || !names.read().is_empty()>
                "An import already knows the usual spellings of this test. Add a name only if your files use another."
            </p>
            <For each=move || names.get() key=String::clone children=line />
            <form class="beside-a-box" on:submit=add>
                <TextInput id="other-name" label="Another name" text=typed />
                <button type="submit">"Add name"</button>
            </form>
        </div>
    }
}

/// A test that an earlier release gave a limit keeps it, and is told that it need not.
#[component]
pub(super) fn SourceOffer() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let offered = move || {
        let study = open.study.read();
        let source = study
            .test()
            .offered_source()
            .filter(|_| !study.is_example())?
            .source;
        Some((study.name().to_owned(), source))
    };
    let offer = |(name, source): (String, LimitSource)| {
        let (usual, label) = match source {
            LimitSource::Fixed => ("a fixed reporting limit", "Use a fixed reporting limit"),
            _ => ("no MDL or LOQ", "Report it without limits"),
        };
        view! {
            <div class="card source-offer">
                <p>{format!("{name} usually has {usual}, and then nothing is due each year.")}</p>
                <ChangeSourceButton label is_offer=true />
            </div>
        }
    };
    view! { <Keyed value=offered children=offer /> }
}

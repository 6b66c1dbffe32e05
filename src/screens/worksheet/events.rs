//! What has happened to the test: its dated changes, and recording one more.

use leptos::prelude::*;
use mdl_engine::study::Study;

use crate::browser::dom;
use crate::components::{
    DateInput, Dialog, DialogFooter, Fold, Keyed, ReasonDialog, Select, TextInput,
};
use crate::state::{Editor, OpenStudy, Records};

const DIALOG: &str = "event";

#[derive(Clone, PartialEq)]
struct ListedEvent {
    key: String,
    text: String,
}

fn listed_events(study: &Study) -> Vec<ListedEvent> {
    let events = study.events().into_iter();
    let events = events.map(|event| ListedEvent {
        key: event.key.into(),
        text: event.dated(),
    });
    let earlier = study.earlier_mdls().map(|earlier| ListedEvent {
        key: earlier.key(),
        text: format!(
            "{:#}: An earlier typed MDL / LOQ of {earlier} took effect",
            earlier.from
        ),
    });
    earlier.chain(events).collect()
}

#[component]
pub(super) fn EventList() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let events = Memo::new(move |_| listed_events(&open.study.read()));
    let applies = move || {
        open.evaluation.read().stage.is_some()
            || open.study.read().has_limit()
            || !events.read().is_empty()
    };
    let recording = RwSignal::new(false);
    let line = |ListedEvent { key, text }| view! { <EventLine key text /> };
    view! {
        <Show when=applies>
            <Fold
                title="Changes of method, level or instrument"
                open=!events.read_untracked().is_empty()
            >
                <div class="events">
                    {move || events.get().into_iter().map(line).collect_view()}
                    <p class="muted">
                        "For a new spike level, instrument or units, just change its box at the top of the worksheet."
                    </p> <button type="button" on:click=move |_| recording.set(true)>
                        "Record a change"
                    </button>
                </div>
            </Fold>
        </Show>
        <Show when=move || recording.get()>
            <RecordEventDialog recording />
        </Show>
    }
}

#[component]
fn EventLine(key: String, text: String) -> impl IntoView {
    let editor: Editor = expect_context();
    let asking = RwSignal::new(false);
    let (key, about) = (StoredValue::new(key), text.clone());
    let remove = move |why: String| {
        asking.set(false);
        editor.change_open(|lab, id| lab.remove_event(id, &key.get_value(), &why));
    };
    view! {
        <p>
            {text} " " <button type="button" class="link" on:click=move |_| asking.set(true)>
                "Remove"
            </button>
        </p>
        <Keyed value=move || asking.get().then(|| about.clone()) let:about>
            <ReasonDialog
                title="Remove this change"
                action="Remove"
                on_reason=remove
                on_cancel=move || asking.set(false)
            >
                <p>{about}</p>
            </ReasonDialog>
        </Keyed>
    }
}

#[component]
fn RecordEventDialog(recording: RwSignal<bool>) -> impl IntoView {
    let editor: Editor = expect_context();
    let study = expect_context::<OpenStudy>().study.get_untracked();
    let today = expect_context::<Records>().today.get_untracked();
    let retirements = study
        .instruments_in_use()
        .into_iter()
        .map(|name| (name.into(), format!("{name} was retired")));
    let method = (
        String::new(),
        "The method changed in a way that may affect the MDL".into(),
    );
    let options = [method].into_iter().chain(retirements).collect();
    let [retired, description, problem] = [(); 3].map(|()| RwSignal::new(String::new()));
    let day = RwSignal::new(today.to_string());

    let close = move || {
        dom::close_modal(DIALOG);
        recording.set(false);
    };
    let submit = move || {
        let [retired, description, day] =
            [retired, description, day].map(|text| text.get_untracked());
        let recorded = editor.change_open(|lab, id| match retired.as_str() {
            "" => lab.change_method(id, &day, &description, today),
            instrument => lab.retire(id, &day, instrument, &description, today),
        });
        match recorded {
            Ok(()) => close(),
            Err(why) => problem.set(why.to_string()),
        }
    };
    let outcome = move || match retired.read().as_str() {
        "" => "Earlier results no longer count. You will need a new MDL study.",
        _ => "From that date, none of that instrument's results count. You keep your current MDL.",
    };
    view! {
        <Dialog id=DIALOG title="Record a change" on_submit=submit on_cancel=close>
            <Select
                id="event-what"
                label="What happened"
                options
                chosen=retired
                on_choose=move |name| retired.set(name)
            />
            <p>{outcome}</p>
            <div class="fields reason">
                <TextInput id="event-description" label="Description" text=description />
                <DateInput id="event-day" label="Changed on" text=day />
            </div>
            <DialogFooter action="Record" problem on_cancel=close />
        </Dialog>
    }
}

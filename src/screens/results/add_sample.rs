//! One sample's results, for all of the lab's tests at once.

use leptos::either::Either;
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use mdl_engine::reporting::points;
use mdl_engine::study::field::UNITS;
use mdl_engine::study::{Column, Kind, Measurement};
use mdl_engine::words::{a_few, count, list};

use crate::browser::dom;
use crate::components::{DateInput, Dialog, DialogFooter, TextInput};
use crate::state::{Editor, Messages, Records};

const DIALOG: &str = "every-test";
const SAMPLE_DETAILS: [(Column, &str); 4] = [
    (Column::Point, "Sampling point"),
    (Column::Collected, "Collected"),
    (Column::Date, "Analyzed, if later"),
    (Column::Flow, "Flow (MGD)"),
];

#[component]
pub(super) fn AddSampleButton() -> impl IntoView {
    let asking = RwSignal::new(false);
    view! {
        <button type="button" on:click=move |_| asking.set(true)>
            "Add a sample to all tests"
        </button>
        <Show when=move || asking.get()>
            <AddSampleDialog asking />
        </Show>
    }
}

#[component]
fn AddSampleDialog(asking: RwSignal<bool>) -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let messages: Messages = expect_context();
    let today = records.today.get_untracked();
    let (tests, others): (Vec<_>, Vec<_>) = records
        .own_studies()
        .into_iter()
        .partition(|study| study.test().can_report());
    let unready = others.iter().filter(|study| study.is_on_today());
    let unready: Vec<_> = unready.map(|study| study.name().to_owned()).collect();
    let left_out = (!unready.is_empty()).then(|| {
        let names = list(&a_few(unready.into_iter()));
        format!("A test is listed once it has an MDL. There is none yet for {names}.")
    });
    let mut known_points: Vec<String> = vec![];
    for point in tests.iter().flat_map(|test| points(test)) {
        known_points
            .extend(Some(point.into()).filter(|point: &String| !known_points.contains(point)));
    }
    let detail_texts = [
        known_points.first().cloned().unwrap_or_default(),
        today.to_string(),
        String::new(),
        String::new(),
    ]
    .map(RwSignal::new);
    let results: Vec<_> = tests
        .iter()
        .map(|test| (test.id.clone(), RwSignal::<String>::default()))
        .collect();
    let problem = RwSignal::<String>::default();

    let details = SAMPLE_DETAILS
        .into_iter()
        .zip(detail_texts)
        .map(|((column, label), text)| {
            let id = format!("every-{}", column as usize);
            if column.holds_dates() {
                return Either::Left(view! { <DateInput id label text /> });
            }
            let suggestions = if column == Column::Point {
                known_points.clone()
            } else {
                vec![]
            };
            Either::Right(view! { <TextInput id label text suggestions /> })
        });
    let boxes = tests.iter().zip(&results).map(|(test, (id, text))| {
        let label = match test.get(&UNITS) {
            "" => test.name().to_owned(),
            units => format!("{} ({units})", test.name()),
        };
        view! { <TextInput id=format!("every-{id}") label text=*text /> }
    });
    let (details, boxes) = (details.collect_view(), boxes.collect_view());
    let close = move || {
        dom::close_modal(DIALOG);
        asking.set(false);
    };
    let add = move || {
        let mut sample = Measurement::new(Kind::Sample);
        for ((column, _), text) in SAMPLE_DETAILS.into_iter().zip(detail_texts) {
            sample.set(column, text.get_untracked().trim());
        }
        let typed: Vec<_> = results
            .iter()
            .map(|(id, text)| (id.clone(), text.get_untracked()))
            .collect();
        match editor.change(|lab| lab.add_sample(&sample, &typed, today)) {
            Ok(added) => {
                close();
                messages.say(format!("Added {}.", count(added, "result")));
            }
            Err(why) => problem.set(why.to_string()),
        }
    };
    // Enter goes from box to box, as on a bench sheet, and the last adds the sample.
    let move_on = |event: KeyboardEvent| {
        if event.key() == "Enter" && dom::focus_among("dialog input", 1) {
            event.prevent_default();
        }
    };
    view! {
        <Dialog id=DIALOG title="Add a sample" on_submit=add on_cancel=close>
            <div on:keydown=move_on>
                <div class="fields">{details}</div>
                <h3>"Results. Leave out any test that was not run"</h3>
                <div class="fields">{boxes}</div>
                <p class="muted">{left_out}</p>
            </div>
            <DialogFooter action="Add" problem on_cancel=close />
        </Dialog>
    }
}

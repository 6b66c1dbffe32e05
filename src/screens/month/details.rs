//! A day's samples of one test, with what their cell has no room for.

use leptos::prelude::*;
use mdl_engine::reporting::grid::{CellPlace, SampleDetails};

use super::sheet_state::SheetState;
use crate::browser::dom;
use crate::components::{DateInput, Dialog, DialogFooter, TextInput};
use crate::state::Records;

const DIALOG: &str = "sample-details";

#[derive(Clone, Copy)]
struct SampleBoxes {
    /// This tells the sample's boxes from the others', and is never used again.
    key: usize,
    row: Option<u32>,
    result: RwSignal<String>,
    qualifier: RwSignal<String>,
    dilution: RwSignal<String>,
    analyzed: RwSignal<String>,
    mdl: RwSignal<String>,
    loq: RwSignal<String>,
    point: RwSignal<String>,
}

impl SampleBoxes {
    fn new(key: usize, sample: SampleDetails) -> Self {
        Self {
            key,
            row: sample.row,
            result: RwSignal::new(sample.result),
            qualifier: RwSignal::new(sample.qualifier),
            dilution: RwSignal::new(sample.dilution),
            analyzed: RwSignal::new(sample.analyzed),
            mdl: RwSignal::new(sample.mdl),
            loq: RwSignal::new(sample.loq),
            point: RwSignal::new(sample.point),
        }
    }

    fn typed(self) -> SampleDetails {
        SampleDetails {
            row: self.row,
            result: self.result.get_untracked(),
            qualifier: self.qualifier.get_untracked(),
            dilution: self.dilution.get_untracked(),
            analyzed: self.analyzed.get_untracked(),
            mdl: self.mdl.get_untracked(),
            loq: self.loq.get_untracked(),
            point: self.point.get_untracked(),
        }
    }

    fn id(self, name: &str) -> String {
        format!("{DIALOG}-{}-{name}", self.key)
    }
}

#[component]
pub(super) fn DetailsDialog(state: SheetState, place: CellPlace) -> impl IntoView {
    let records: Records = expect_context();
    let (grid, column) = (
        state.grid.get_value(),
        state.column(place.column).get_untracked(),
    );
    let test = StoredValue::new(column.test.clone()?);
    let before = records.peek(|lab| grid.samples_in(&lab.study(&test.read_value()), place.day));
    let boxes = before.iter().cloned().enumerate();
    let samples = RwSignal::new(
        boxes
            .map(|(key, own)| SampleBoxes::new(key, own))
            .collect::<Vec<_>>(),
    );
    let (next_key, problem) = (
        StoredValue::new(before.len()),
        RwSignal::<String>::default(),
    );
    let close = move || {
        dom::close_modal(DIALOG);
        state.detailed.set(None);
        SheetState::focus(place);
        dom::reselect_soon();
    };
    let save = move || {
        let after: Vec<_> = samples
            .get_untracked()
            .into_iter()
            .map(SampleBoxes::typed)
            .collect();
        match state.change(|lab, grid| {
            lab.save_samples(grid, &test.read_value(), place.day, &before, &after)
        }) {
            Ok(()) => close(),
            Err(why) => problem.set(why.to_string()),
        }
    };
    let add = move |_| {
        let boxes = SampleBoxes::new(next_key.get_value(), state.grid.read_value().new_sample());
        *next_key.write_value() += 1;
        samples.write().push(boxes);
        dom::focus_soon(boxes.id("result"));
    };
    let title = format!("{}, {}", column.name, grid.day(place.day).month_and_day());
    Some(view! {
        <Dialog id=DIALOG title on_submit=save on_cancel=close>
            <For each=move || samples.get() key=|boxes| boxes.key let:boxes>
                <SampleFields boxes samples />
            </For>
            <button type="button" on:click=add>
                "Add another sample"
            </button>
            <p class="muted">
                "Enter the result as you read it. If you diluted one part in five, enter 5 as the dilution. Enter an MDL and LOQ only if another lab gave them with this result. Such a result is final, and is not multiplied by the dilution."
            </p>
            <DialogFooter action="Save" problem on_cancel=close />
        </Dialog>
    })
}

#[component]
fn SampleFields(boxes: SampleBoxes, samples: RwSignal<Vec<SampleBoxes>>) -> impl IntoView {
    let number = move || {
        samples
            .read()
            .iter()
            .take_while(|own| own.key != boxes.key)
            .count()
            + 1
    };
    let remove = move |_| samples.write().retain(|own| own.key != boxes.key);
    view! {
        <fieldset>
            <legend>"Sample " {number}</legend>
            <div class="fields">
                <TextInput id=boxes.id("result") label="Result" text=boxes.result />
                <TextInput
                    id=boxes.id("dilution")
                    label="Dilution"
                    text=boxes.dilution
                    placeholder="None"
                />
                <TextInput
                    id=boxes.id("qualifier")
                    label="Qualifier"
                    text=boxes.qualifier
                    placeholder="None"
                />
                <DateInput
                    id=boxes.id("analyzed")
                    label="Analyzed"
                    text=boxes.analyzed
                    placeholder="Same day"
                />
                <TextInput id=boxes.id("mdl") label="Its own MDL" text=boxes.mdl />
                <TextInput id=boxes.id("loq") label="Its own LOQ" text=boxes.loq />
                <TextInput id=boxes.id("point") label="Sampling point" text=boxes.point />
                <button type="button" class="link" on:click=remove>
                    "Remove"
                </button>
            </div>
        </fieldset>
    }
}

//! Asking why a result is to be excluded.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::study::{Column, ExclusionCause, Kind, Study};

use super::state::GridState;
use crate::browser::dom;
use crate::components::controls::Select;
use crate::components::dialog::{Dialog, TextInput};
use crate::state::Editor;

const ID: &str = "exclude";

#[component]
pub(super) fn ExclusionDialog(state: GridState, row: u32) -> impl IntoView {
    let editor: Editor = expect_context();
    let index_in = move |study: &Study| study.measurements.iter().position(|other| other.id == row);
    let index = index_in(&state.open.study.read())?;
    let position = state
        .indexes
        .read()
        .iter()
        .position(|other| *other == index)?;
    let name = move || state.row_name(position).to_lowercase();
    let title = format!(
        "Exclude {}: {}",
        name(),
        state.open.study.read().measurements[index].get(Column::Result)
    );

    let evaluation = state.open.evaluation.get();
    let offered = evaluation
        .guidance
        .reasons_to_exclude
        .iter()
        .find(|offer| offer.index == index);
    let reason = RwSignal::new(
        offered
            .map(|offer| offer.reason.clone())
            .unwrap_or_default(),
    );
    let cause = RwSignal::new(
        offered
            .map_or("", |_| ExclusionCause::NoGrossFailure.key())
            .to_owned(),
    );
    let causes = (state.grid.kind != Kind::Sample).then(|| view! { <CauseSelect cause /> });
    let (problem, set_problem) = signal("");

    let close = move || {
        dom::close_modal(ID);
        state.excluding.set(None);
    };
    // This returns false if another tab or PC has deleted the row meanwhile.
    let edit = move |change: &dyn Fn(&mut Study, usize)| {
        close();
        let is_there = index_in(&state.open.study.read_untracked()).is_some();
        if is_there {
            editor.edit(|study| _ = index_in(study).map(|index| change(study, index)));
        } else {
            state
                .messages
                .warn("That row was just deleted in another tab or on another PC, so nothing was changed.".into());
        }
        is_there
    };
    let exclude = move || {
        let (reason, cause) = (reason.get_untracked(), cause.get_untracked());
        let needs_cause = state.open.procedure.get_untracked().judges_exclusions();
        if reason.trim().is_empty() {
            set_problem.set("Enter a reason. The reason is printed on the record.");
        } else if needs_cause && cause.is_empty() && ExclusionCause::named_by(&reason).is_none() {
            set_problem.set("Choose the cause. EPA lets you exclude a result only for a clear lab error, such as a spill.");
        } else {
            edit(&|study, index| {
                let row = Arc::make_mut(&mut study.measurements[index]);
                row.set(Column::Excluded, reason.trim());
                row.set(Column::Cause, &cause);
            });
        }
    };
    let delete = move |_| {
        if edit(&|study, index| _ = study.measurements.remove(index)) {
            editor.say_edited(format!("Deleted {}.", name()));
        }
    };
    Some(view! {
        <Dialog id=ID title on_submit=exclude on_cancel=close>
            <p>
                "This result will be left out of the calculation. Every record will still show it, crossed out, with your reason."
            </p>
            <TextInput id="reason" label="Reason" text=reason />
            {causes}
            <p class="problem" role="alert">
                {problem}
            </p>
            <div class="actions">
                <button type="button" class="link apart" on:click=delete>
                    "Entered by mistake: delete the row"
                </button>
                <button type="button" on:click=move |_| close()>
                    "Cancel"
                </button>
                <button type="submit" class="primary">
                    "Exclude"
                </button>
            </div>
        </Dialog>
    })
}

#[component]
fn CauseSelect(cause: RwSignal<String>) -> impl IntoView {
    let all = [("", "Choose…")]
        .into_iter()
        .chain(ExclusionCause::choices());
    let options = all
        .map(|(key, wording)| (key.into(), wording.into()))
        .collect();
    view! {
        <Select id="cause" label="Cause" options chosen=cause on_choose=move |key| cause.set(key) />
    }
}

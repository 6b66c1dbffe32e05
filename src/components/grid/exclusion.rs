//! Asking why a result is to be excluded.

use leptos::prelude::*;
use mdl_engine::lab::Edit;
use mdl_engine::study::Column;

use super::cells::Cells;
use crate::browser::dom;
use crate::components::dialog::{Dialog, DialogBox};
use crate::state::Editor;

const ID: &str = "exclude";

#[component]
pub(super) fn ExclusionDialog(cells: Cells, position: usize) -> impl IntoView {
    let editor: Editor = expect_context();
    let index = cells.indexes.read().get(position).copied()?;
    let (kind, name) = (cells.grid.kind, move || {
        cells.row_name(position).to_lowercase()
    });
    let title = format!(
        "Exclude {}: {}",
        name(),
        cells.open.study.read().measurements[index].get(Column::Result)
    );

    let evaluation = cells.open.evaluation.get();
    let offered = evaluation
        .guidance
        .reasons_to_exclude
        .iter()
        .find(|(row, _)| *row == index);
    let reason = RwSignal::new(
        offered
            .map(|(_, reason)| reason.clone())
            .unwrap_or_default(),
    );
    let (problem, set_problem) = signal("");

    let close = move || {
        dom::close_modal(ID);
        cells.excluding.set(None);
    };
    let exclude = move || match reason.get_untracked().trim() {
        "" => set_problem.set("Give the reason. It is printed on the record."),
        reason => {
            close();
            editor.edit(Edit::Other, |study| {
                study.row_mut(kind, position).set(Column::Excluded, reason);
            });
        }
    };
    let delete = move |_| {
        close();
        editor.edit(Edit::Other, |study| {
            let index = study.reserve_rows(kind, position + 1)[position];
            study.measurements.remove(index);
        });
        cells.messages.done(format!("Deleted {}.", name()));
    };
    Some(view! {
        <Dialog id=ID title on_submit=exclude on_cancel=close>
            <p>
                "It leaves the calculation, and stays on every record, struck out, with your reason."
            </p>
            <DialogBox id="reason" label="Reason" text=reason />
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

//! Asking why a result is to be excluded.

use leptos::prelude::*;

use super::grid::Cells;
use crate::browser::dom;
use crate::ui::state::app;
use crate::ui::widgets::{button, dialog, group, nothing, question, submit_button, text};
use mdl_engine::lab::Edit;
use mdl_engine::study::Column;

pub(super) fn ask(cells: Cells, position: usize) -> AnyView {
    let Some(index) = cells.indexes.read_untracked().get(position).copied() else {
        return nothing();
    };
    let name = format!("{} {}", cells.grid.noun.to_lowercase(), position + 1);
    let title = format!(
        "Exclude {name}: {}",
        app().study.read_untracked().measurements[index].get(Column::Result)
    );
    let evaluation = app().evaluation.get_untracked();
    let mut offered = evaluation.guidance.reasons_to_exclude.iter();
    let reason = offered
        .find(|(row, _)| *row == index)
        .map(|(_, reason)| reason.clone());
    let problem = RwSignal::new("");
    let close = move || {
        dom::close_modal("exclude");
        cells.excluding.set(None);
    };
    let exclude = move || match dom::value("reason").trim() {
        "" => problem.set("Give the reason. It is printed on the record."),
        reason => {
            close();
            app().edit(Edit::Other, |study| {
                study
                    .row_mut(cells.grid.kind, position)
                    .set(Column::Excluded, reason)
            });
        }
    };
    let delete = move || {
        close();
        app().edit(Edit::Other, |study| {
            let index = study.reserve_rows(cells.grid.kind, position + 1)[position];
            study.measurements.remove(index);
        });
        app().done(format!("Deleted {name}."));
    };
    let children = vec![
        text(
            "",
            "It leaves the calculation, and stays on every record, struck out, with your reason.",
        ),
        question("reason", "Reason", reason.unwrap_or_default()),
        view! { <p class="problem" role="alert">{move || problem.get()}</p> }.into_any(),
        group(
            "actions",
            vec![
                button("Entered by mistake: delete the row", "link apart", delete),
                button("Cancel", "", close),
                submit_button("Exclude"),
            ],
        ),
    ];
    dialog(
        "exclude",
        title,
        children,
        Box::new(exclude),
        Box::new(close),
    )
}

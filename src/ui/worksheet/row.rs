//! One row of a grid: its cells, its recovery, and what became of it.

use std::sync::Arc;

use leptos::prelude::*;

use super::grid::Cells;
use crate::ui::state::app;
use crate::ui::widgets::{each, follow};
use mdl_engine::evaluation::{Row, Standing};
use mdl_engine::lab::Edit;
use mdl_engine::stats::number::brief;
use mdl_engine::study::{Column, Measurement};

#[derive(Default, PartialEq)]
struct Shown {
    measurement: Option<Arc<Measurement>>,
    outcome: Row,
    columns_at_fault: Vec<usize>,
}

fn shown(cells: Cells, position: usize) -> Option<Shown> {
    let index = cells.indexes.read().get(position).copied()?;
    let evaluation = app().evaluation.get();
    let outcome = evaluation.rows.get(index).cloned().unwrap_or_default();
    let faults = if outcome.standing == Standing::Unreadable {
        &evaluation.guidance.cells_at_fault[..]
    } else {
        &[]
    };
    Some(Shown {
        // Every version of the study has an evaluation of its own, so that is enough to follow.
        measurement: app()
            .study
            .read_untracked()
            .measurements
            .get(index)
            .cloned(),
        columns_at_fault: faults
            .iter()
            .filter(|fault| fault.0 == index)
            .map(|fault| fault.1)
            .collect(),
        outcome,
    })
}

pub(super) fn row(cells: Cells, position: usize) -> AnyView {
    let shown = follow(move || shown(cells, position).unwrap_or_default());
    let standing = Memo::new(move |_| shown.read().outcome.standing);
    let name = move || format!("{} {}", cells.grid.noun, position + 1);
    let note_id = move || format!("{}-note", cells.id(position, 0));

    let cell = move |place: usize| {
        let column = move || {
            cells
                .columns
                .read()
                .get(place)
                .copied()
                .unwrap_or(Column::Result)
        };
        let label = move || match column() {
            Column::Result => name(),
            Column::Level => format!("{} level", name()),
            other => format!("{} {}", name(), other.heading().to_lowercase()),
        };
        view! {
            <input
                class=move || if column().holds_dates() { "cell date" } else { "cell" }
                id=cells.id(position, place)
                autocomplete="off"
                spellcheck="false"
                enterkeyhint="next"
                aria-label=label
                aria-describedby=note_id()
                aria-invalid=move || shown.read().columns_at_fault.contains(&(column() as usize)).then_some("true")
                prop:value=move || shown.read().measurement.as_ref().map(|row| row.typed(column()).to_owned()).unwrap_or_default()
            />
        }
        .into_any()
    };
    let act = move |_| match standing.get_untracked() {
        Standing::Excluded => {
            app().edit(Edit::Other, |study| {
                study
                    .row_mut(cells.grid.kind, position)
                    .set(Column::Excluded, "")
            });
        }
        _ => cells.excluding.set(Some(position)),
    };
    let class = move || match standing.get() {
        Standing::Flagged => "row flagged".into(),
        other => format!("row {}", other.word().replace(' ', "-")),
    };
    let note = move || match (standing.get(), &shown.read().outcome.note) {
        (Standing::Excluded, reason) => format!("Excluded: {reason}"),
        (Standing::LeftOut, reason) => format!("Left out: {reason}"),
        (_, note) => note.clone(),
    };
    let action = move || {
        if standing.get() == Standing::Excluded {
            "Restore"
        } else {
            "Exclude"
        }
    };
    view! {
        <div class=class>
            <div class="cells"><span class="number" aria-hidden="true">{position + 1}</span>
            {each(Box::new(move || (0..cells.columns.read().len()).collect()), Arc::new(cell))}
            <span class="after">
                <span>{move || shown.read().outcome.recovery.map(|recovery| format!("{}%", brief(recovery))).unwrap_or_default()}</span>
                // Tab goes from result to result, and stops here only at a row that needs attention.
                <button
                    type="button"
                    class="link"
                    id=move || cells.id(position, cells.columns.read().len())
                    title=move || format!("{} {}", action(), name().to_lowercase())
                    tabindex=move || if matches!(standing.get(), Standing::Flagged | Standing::Excluded) { "0" } else { "-1" }
                    on:click=act
                >
                    {action}
                </button>
            </span>
            </div><span class="note" id=note_id()>{note}</span>
        </div>
    }
    .into_any()
}

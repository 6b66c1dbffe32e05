//! One row of a grid: its cells, its recovery, and what became of it.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::evaluation::{Row, Standing};

use mdl_engine::stats::number::brief;
use mdl_engine::study::{Column, Measurement};

use super::state::GridState;
use crate::components::redraw::{ForRange, IndexedSignals};
use crate::state::Editor;

#[derive(Default, PartialEq)]
struct RowContent {
    measurement: Option<Arc<Measurement>>,
    outcome: Row,
    columns_at_fault: Vec<usize>,
}

impl RowContent {
    fn at(state: GridState, position: usize) -> Self {
        let evaluation = state.open.evaluation.get();
        let Some(index) = state.indexes.read().get(position).copied() else {
            return Self::default();
        };
        let outcome = evaluation.rows.get(index).cloned().unwrap_or_default();
        let faults = match outcome.standing {
            Standing::Unreadable => evaluation.guidance.cells_at_fault.as_slice(),
            _ => &[],
        };
        Self {
            // Each version of the study has its own evaluation, so tracking that is enough.
            measurement: state
                .open
                .study
                .read_untracked()
                .measurements
                .get(index)
                .map(|row| state.as_typed(row)),
            columns_at_fault: faults
                .iter()
                .filter(|fault| fault.index == index)
                .map(|fault| fault.column)
                .collect(),
            outcome,
        }
    }

    fn typed(&self, column: Column) -> String {
        self.measurement
            .as_ref()
            .map(|row| row.typed(column).to_owned())
            .unwrap_or_default()
    }

    fn recovery(&self) -> String {
        self.outcome
            .recovery
            .map(|recovery| format!("{}%", brief(recovery)))
            .unwrap_or_default()
    }

    fn note(&self) -> String {
        let note = &self.outcome.note;
        match self.outcome.standing {
            Standing::Excluded => format!("Excluded: {note}"),
            Standing::LeftOut => format!("Left out: {note}"),
            _ => note.to_string(),
        }
    }
}

fn row_class(standing: Standing) -> &'static str {
    match standing {
        Standing::Unused => "row unused",
        Standing::Used => "row used",
        Standing::Flagged => "row flagged",
        Standing::LeftOut => "row left-out",
        Standing::Excluded => "row excluded",
        Standing::Unreadable => "row unreadable",
        Standing::OnHold => "row on-hold",
    }
}

pub(super) fn cell_class(column: Column) -> &'static str {
    match column {
        _ if column.holds_dates() => "cell date",
        Column::Point | Column::Comment => "cell words",
        Column::Mdl | Column::Loq => "cell own-limit",
        _ => "cell",
    }
}

fn note_id(state: GridState, position: usize) -> String {
    format!("{}-note", state.id(position, 0))
}

#[component]
pub(super) fn GridRows(state: GridState) -> impl IntoView {
    let rows = IndexedSignals::new(move |position| Some(RowContent::at(state, position)));
    let row = move |position| Some(view! { <GridRow state position content=rows.at(position)? /> });
    view! { <ForRange each=move || state.drawn.get() children=row /> }
}

#[component]
fn GridRow(state: GridState, position: usize, content: RwSignal<RowContent>) -> impl IntoView {
    let standing = Memo::new(move |_| content.read().outcome.standing);
    view! {
        <div class=move || row_class(standing.get())>
            <div class="cells">
                <span class="number" aria-hidden="true">
                    {position + 1}
                </span>
                <ForRange each=move || 0..state.column_count() let:place>
                    <Cell state position place content />
                </ForRange>
                <span class="after">
                    <span>{move || content.read().recovery()}</span>
                    <ExcludeButton state position standing />
                </span>
            </div>
            <span class="note" id=note_id(state, position)>
                {move || content.read().note()}
            </span>
        </div>
    }
}

/// A cell has no listeners of its own, because the grid handles the events of them all.
#[component]
fn Cell(
    state: GridState,
    position: usize,
    place: usize,
    content: RwSignal<RowContent>,
) -> impl IntoView {
    let column = move || {
        state
            .columns
            .read()
            .get(place)
            .copied()
            .unwrap_or(Column::Result)
    };
    let label = move || match (state.row_name(position), column()) {
        (row, Column::Result) => row,
        (row, Column::Level) => format!("{row} level"),
        (row, other) => format!("{row} {}", other.noun()),
    };
    let is_at_fault = move || {
        content
            .read()
            .columns_at_fault
            .contains(&(column() as usize))
    };
    view! {
        <input
            class=move || cell_class(column())
            data-selected=move || state.is_selected(position, place)
            id=state.id(position, place)
            autocomplete="off"
            spellcheck="false"
            enterkeyhint="next"
            aria-label=label
            aria-describedby=note_id(state, position)
            aria-invalid=move || is_at_fault().then_some("true")
            prop:value=move || content.read().typed(column())
        />
    }
}

/// Tab goes from result to result, and stops here only at a row that needs attention.
#[component]
fn ExcludeButton(state: GridState, position: usize, standing: Memo<Standing>) -> impl IntoView {
    let editor: Editor = expect_context();
    let action = move || match standing.get() {
        Standing::Excluded => "Restore",
        _ => "Exclude",
    };
    let tab_index = move || match standing.get() {
        Standing::Flagged | Standing::Excluded => "0",
        _ => "-1",
    };
    let act = move |_| match standing.get_untracked() {
        Standing::Excluded => editor.edit_with_name(move |study| {
            study.row_mut(state.grid.kind, position).restore();
        }),
        _ => state.excluding.set(state.row_id(position)),
    };
    view! {
        <button
            type="button"
            class="link"
            id=move || state.id(position, state.column_count())
            title=move || format!("{} {}", action(), state.row_name(position).to_lowercase())
            tabindex=tab_index
            on:click=act
        >
            {action}
        </button>
    }
}

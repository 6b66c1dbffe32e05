//! Selecting a run of cells in one column, to fill it down or to clear it.

use leptos::ev::{FocusEvent, KeyboardEvent, MouseEvent};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::state::{CellAddress, GridState, Selection};
use crate::browser::{dom, events};
use crate::state::Editor;

/// Makes the selection reach row `end`. If there is none yet, it begins at `from`.
pub(super) fn extend(state: GridState, from: CellAddress, end: usize) {
    let before = state.selection.get_untracked();
    let (column, anchor) = (from.column, before.map_or(from.row, |run| run.anchor));
    state.selection.set((anchor != end).then_some(Selection {
        column,
        anchor,
        end,
    }));
}

/// Every cell reads the selection, so it is set only when there is one to end.
pub(super) fn end(state: GridState) {
    state.selection.maybe_update(|run| run.take().is_some());
}

/// A selection lasts only while the focus is on its last cell.
pub(super) fn follow_focus(state: GridState, event: &FocusEvent) {
    let Some(run) = state.selection.get_untracked() else {
        return;
    };
    let last = state.id(run.end, run.column);
    let next = event
        .related_target()
        .and_then(|next| next.dyn_into::<Element>().ok());
    if next.is_some_and(|next| next.id() != last) || events::target_id(event) == last {
        end(state);
    }
}

pub(super) fn click(state: GridState, event: &MouseEvent) {
    let focused = dom::focused_id().filter(|id| id.starts_with(state.grid.kind.name()));
    let from = focused.as_deref().and_then(GridState::address_in);
    match from.zip(GridState::address_of(event)) {
        Some((from, to)) if event.shift_key() && from.column == to.column => {
            extend(state, from, to.row);
        }
        _ => end(state),
    }
}

/// Ctrl+D fills down, from the cell above if nothing is selected. Delete clears a selection.
pub(super) fn fill_or_clear(state: GridState, editor: Editor, event: &KeyboardEvent) {
    let Some(cell) = GridState::address_of(event) else {
        return;
    };
    let Some(column) = state.column_at(cell.column) else {
        return;
    };
    let (kind, selected) = (state.grid.kind, state.selection.get_untracked());
    let is_command =
        (event.ctrl_key() || event.meta_key()) && !event.alt_key() && !event.shift_key();
    match (event.key().as_str(), selected.map(Selection::rows)) {
        ("d" | "D", rows) if is_command => {
            let rows = rows.unwrap_or(cell.row.saturating_sub(1)..=cell.row);
            editor.with_name(move || {
                editor.edit_as_shown(|study| study.fill_down(kind, column, rows.clone()));
                dom::reselect_soon();
            });
        }
        ("Delete", Some(rows)) => editor.with_name(move || {
            editor.edit_as_shown(|study| study.clear_cells(kind, column, rows.clone()));
        }),
        ("Escape", _) => return end(state),
        _ => return,
    }
    event.prevent_default();
}

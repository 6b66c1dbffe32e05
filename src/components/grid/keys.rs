//! Typing, moving and pasting in a grid.

use leptos::ev::{Event, KeyboardEvent};
use leptos::prelude::*;

use mdl_engine::Day;
use mdl_engine::study::paste::{self, Paste};
use mdl_engine::words::count;

use super::selection;
use super::state::{CellAddress, GridState};
use crate::browser::dom;
use crate::browser::events::{self, CaretEdges};
use crate::state::{Editor, Importer};

/// A longer paste may run out of sight, so the page says what it did.
const ROWS_IN_SIGHT: usize = 12;

pub(super) fn type_in(state: GridState, editor: Editor, event: &Event) {
    let Some(cell) = GridState::address_of(event) else {
        return;
    };
    let Some(column) = state.column_at(cell.column) else {
        return;
    };
    let text = event_target_value(event);
    selection::end(state);
    editor.change_open(|lab, id| lab.type_cell(id, state.grid.kind, cell.row, column, &text));
}

pub(super) fn move_focus(state: GridState, event: &KeyboardEvent) {
    let Some(from @ CellAddress { row, column }) =
        GridState::address_of(event).filter(|_| !event.alt_key() && !event.is_composing())
    else {
        return;
    };
    let key = event.key();
    let CaretEdges { at_start, at_end } = events::caret_at_edges(event);
    // As in Excel, Enter goes back to the column where a run of Tabs began.
    let began = match state.tabbed_from.get_value() {
        Some(start) if start.row == row => start.column,
        _ => column,
    };
    if key.len() > 1 && !matches!(key.as_str(), "Shift" | "Backspace") {
        state
            .tabbed_from
            .set_value((key == "Tab").then_some(CellAddress { row, column: began }));
    }
    let on_button = column >= state.columns.read_untracked().len();
    let last = || {
        state
            .open
            .study
            .read_untracked()
            .filled_rows(state.grid.kind)
    };
    let below = || (row + 1).min(last().max(state.grid.rows.max(2) - 1));
    let (row, column) = match (
        key.as_str(),
        event.shift_key(),
        event.ctrl_key() || event.meta_key(),
    ) {
        ("Enter", ..) if on_button => return,
        ("Enter", false, _) => (below(), began),
        ("Enter", true, _) => (row.saturating_sub(1), began),
        ("ArrowUp", _, true) => (0, column),
        ("ArrowDown", _, true) => (last(), column),
        ("ArrowUp", ..) => (row.saturating_sub(1), column),
        ("ArrowDown", ..) => (below(), column),
        ("ArrowLeft", false, false) if at_start && column > 0 => (row, column - 1),
        ("ArrowRight", false, false) if at_end && !on_button => (row, column + 1),
        _ => return,
    };
    event.prevent_default();
    if event.shift_key() && key != "Enter" {
        selection::extend(state, from, row);
    }
    state.reveal(row, column);
}

/// This also handles `beforeinput`, since a phone's keyboard pastes by inserting text all at once.
pub(super) fn paste(
    state: GridState,
    editor: Editor,
    importer: &Importer,
    today: Day,
    event: &Event,
) {
    let Some((cell, text)) = GridState::address_of(event).zip(events::carried_text(event)) else {
        return;
    };
    let (kind, shown) = (state.grid.kind, state.columns.get_untracked());
    let to_the_edge = shown.get(cell.column..).unwrap_or_default();
    match paste::read(&text, to_the_edge, &state.open.study.get_untracked()) {
        Paste::Text => return,
        Paste::Table => importer.pasted(&text, Some(kind)),
        Paste::Block { columns, rows } => {
            // A paste runs down from the top of a selection, wherever the focus is in it.
            let selected = state.selection.get_untracked();
            let top = selected.map_or(cell.row, |run| *run.rows().start());
            editor.with_name(move || {
                editor.edit(|study| study.fill(kind, top, &columns, &rows, today));
                selection::end(state);
                dom::reselect_soon();
                if rows.len() > ROWS_IN_SIGHT {
                    editor.say_edited(format!("Pasted {}.", count(rows.len(), "row")));
                }
            });
        }
    }
    event.prevent_default();
}

//! Typing, moving and pasting in a grid.

use leptos::ev::{Event, KeyboardEvent};
use leptos::prelude::*;

use super::grid::Cells;
use crate::ui::import;
use crate::ui::state::app;
use mdl_engine::lab::Edit;
use mdl_engine::study::paste::{self, Paste};
use mdl_engine::words::count;

/// The row and column that an event happened in.
fn place(event: &Event) -> Option<(usize, usize)> {
    let id = crate::browser::events::target_id(event);
    let mut parts = id.split('-').skip(1).map(str::parse);
    Some((parts.next()?.ok()?, parts.next()?.ok()?))
}

pub(super) fn type_in(cells: Cells, event: &Event) {
    let Some((position, place)) = place(event) else {
        return;
    };
    let Some(column) = cells.columns.read_untracked().get(place).copied() else {
        return;
    };
    let text = event_target_value(event);
    app().edit(Edit::Typing(cells.id(position, place)), |study| {
        study.row_mut(cells.grid.kind, position).set(column, &text);
    });
}

pub(super) fn move_focus(cells: Cells, event: &KeyboardEvent) {
    let Some((row, column)) = place(event).filter(|_| !event.alt_key() && !event.is_composing())
    else {
        return;
    };
    let (at_start, at_end) = crate::browser::events::caret_at_edges(event);
    // As in Excel, Enter goes back to the column where a run of Tabs began.
    let began = cells
        .tabbed_from
        .get_value()
        .filter(|began| began.0 == row)
        .map_or(column, |began| began.1);
    if event.key().len() > 1 && !matches!(event.key().as_str(), "Shift" | "Backspace") {
        cells
            .tabbed_from
            .set_value((event.key() == "Tab").then_some((row, began)));
    }
    let column = if event.key() == "Enter" && column < cells.columns.read_untracked().len() {
        began
    } else {
        column
    };
    let on_button = column == cells.columns.read_untracked().len();
    let last = || app().study.read_untracked().filled_rows(cells.grid.kind);
    let (row, column) = match (
        event.key().as_str(),
        event.shift_key(),
        event.ctrl_key() || event.meta_key(),
    ) {
        ("Enter", ..) if on_button => return,
        ("ArrowUp", _, true) => (0, column),
        ("ArrowDown", _, true) => (last(), column),
        ("Enter", false, _) | ("ArrowDown", ..) => (
            (row + 1).min(last().max(cells.grid.rows.max(2) - 1)),
            column,
        ),
        ("Enter" | "ArrowUp", ..) => (row.saturating_sub(1), column),
        ("ArrowLeft", false, false) if at_start && column > 0 => (row, column - 1),
        ("ArrowRight", false, false) if at_end && !on_button => (row, column + 1),
        _ => return,
    };
    event.prevent_default();
    cells.reveal(row, column);
}

/// Also called before text is put in all at once, which is how a phone's keyboard pastes.
pub(super) fn paste(cells: Cells, event: &Event) {
    let Some(((position, place), text)) =
        place(event).zip(crate::browser::events::carried_text(event))
    else {
        return;
    };
    let columns = cells.columns.get_untracked().split_off(place);
    match paste::read(&text, &columns) {
        Paste::Text => return,
        Paste::Table => import::pasted(&text, Some(cells.grid.kind)),
        Paste::Block(block) => {
            let columns = paste::with_dates_in_place(&block, &columns);
            app().edit(Edit::Other, |study| {
                study.fill(cells.grid.kind, position, &columns, &block)
            });
            if block.len() > 12 {
                app().done(format!("Pasted {}.", count(block.len(), "row")));
            }
        }
    }
    event.prevent_default();
}

//! Typing, moving, selecting and pasting in the month's grid, as in Excel.

use leptos::ev::{Event, KeyboardEvent, MouseEvent};
use leptos::prelude::*;
use mdl_engine::reporting::grid::{CellPlace, CellRange};
use mdl_engine::study::paste::PastedBlock;
use mdl_engine::words::count;

use super::sheet_state::{BOX_ID, Explained, SheetState};
use crate::browser::dom;
use crate::browser::events::{self, CaretEdges};
use crate::state::{Editor, Importer, Messages};

#[derive(Clone, Copy)]
pub(super) struct GridKeys {
    state: SheetState,
    editor: StoredValue<Editor>,
    messages: Messages,
    importer: StoredValue<Importer>,
}

fn place_of(event: &Event) -> Option<CellPlace> {
    SheetState::place_in(&events::target_id(event))
}

impl GridKeys {
    pub(super) fn new(state: SheetState) -> Self {
        Self {
            state,
            editor: StoredValue::new(expect_context()),
            messages: expect_context(),
            importer: StoredValue::new(expect_context()),
        }
    }

    pub(super) fn focus_in(self, event: &Event) {
        let Some(place) = place_of(event) else { return };
        self.state.select(None);
        self.state.explained.set(Some(Explained::Cell(place)));
        dom::scroll_clear_of_frozen_rows(BOX_ID, &SheetState::cell_id(place));
    }

    pub(super) fn type_in(self, event: &Event) {
        let Some(place) = place_of(event) else { return };
        let (state, text) = (self.state, event_target_value(event));
        state.select(None);
        let overtyped = state.change(|lab, grid| {
            lab.type_in_month(grid, place, &text);
            lab.overtyped(grid)
        });
        // The question about the last cell stays until another is typed over.
        if overtyped.is_some() && overtyped != state.overtyped.get_untracked() {
            state.overtyped.set(overtyped);
        }
    }

    pub(super) fn key_down(self, event: &KeyboardEvent) {
        if let Some(place) = place_of(event).filter(|_| !event.is_composing())
            && (self.command(place, event) || self.move_from(place, event))
        {
            event.prevent_default();
        }
    }

    fn fill_down(self, range: CellRange) {
        let state = self.state;
        let last = CellPlace {
            day: *range.days().end(),
            column: state.column_count() - 1,
        };
        let above = CellRange {
            anchor: CellPlace { day: 0, column: 0 },
            end: last,
        };
        // The lab cannot be read while it is being changed.
        let texts: Vec<_> = above.places().map(|own| state.cell(own).typed).collect();
        let typed = |own: CellPlace| texts[own.day * (last.column + 1) + own.column].clone();
        state.change(|lab, grid| lab.fill_down_in_month(grid, range, typed));
        dom::reselect_soon();
    }

    fn clear(self, range: CellRange) {
        let cleared = self
            .state
            .change(|lab, grid| lab.clear_in_month(grid, range))
            .replaced;
        if cleared > 1 {
            self.editor
                .get_value()
                .say_edited(format!("Cleared {}.", count(cleared, "value")));
        }
    }

    /// Returns whether the key was a command.
    fn command(self, place: CellPlace, event: &KeyboardEvent) -> bool {
        let (state, editor, key) = (self.state, self.editor.get_value(), event.key());
        let (range, is_command) = (state.range_at(place), event.ctrl_key() || event.meta_key());
        let CaretEdges { at_start, at_end } = events::caret_at_edges(event);
        match key.as_str() {
            "Enter" if event.alt_key() => state.open_details(place),
            "d" | "D" if is_command && !event.alt_key() && !event.shift_key() => {
                editor.with_name(move || self.fill_down(range));
            }
            "Delete" if (at_start && at_end) || range.anchor != range.end => {
                editor.with_name(move || self.clear(range));
            }
            // The shell puts a half-typed cell back.
            "Escape" => {
                state.select(None);
                return false;
            }
            _ if key.chars().count() == 1 && !is_command && state.cell(place).is_locked => {
                self.messages.say(
                    "This cell cannot be typed over. To change one of a day's samples, choose Details.".into(),
                );
            }
            _ => return false,
        }
        true
    }

    /// Returns whether the key moved the focus or the selection.
    fn move_from(self, from: CellPlace, event: &KeyboardEvent) -> bool {
        let (state, key) = (self.state, event.key());
        let began = state
            .tabbed_from
            .get_value()
            .filter(|start| start.day == from.day)
            .unwrap_or(from);
        if key.len() > 1 && !matches!(key.as_str(), "Shift" | "Backspace") {
            state.tabbed_from.set_value((key == "Tab").then_some(began));
        }
        let extends = event.shift_key() && key != "Enter";
        let CellPlace { day, column } = if extends {
            state.range_at(from).end
        } else {
            from
        };
        let (last_day, last_column) = (
            state.grid.read_value().day_count() - 1,
            state.column_count() - 1,
        );
        let CaretEdges { at_start, at_end } = events::caret_at_edges(event);
        // Within a cell that is being edited, the arrows move or select in its text.
        let is_whole = at_start && at_end;
        let (day, column) = match (key.as_str(), event.ctrl_key() || event.meta_key()) {
            _ if event.alt_key() => return false,
            ("Enter", _) if event.shift_key() => (day.saturating_sub(1), began.column),
            ("Enter", _) => (day + 1, began.column),
            ("ArrowUp", true) => (0, column),
            ("ArrowDown", true) => (last_day, column),
            ("ArrowLeft", true) if is_whole => (day, 0),
            ("ArrowRight", true) if is_whole => (day, last_column),
            ("ArrowUp", _) => (day.saturating_sub(1), column),
            ("ArrowDown", _) => (day + 1, column),
            ("ArrowLeft", false) if is_whole || (at_start && !extends) => {
                (day, column.saturating_sub(1))
            }
            ("ArrowRight", false) if is_whole || (at_end && !extends) => (day, column + 1),
            _ => return false,
        };
        let to = CellPlace {
            day: day.min(last_day),
            column: column.min(last_column),
        };
        state.select(extends.then_some(CellRange {
            anchor: from,
            end: to,
        }));
        if extends {
            dom::scroll_clear_of_frozen_rows(BOX_ID, &SheetState::cell_id(to));
        } else {
            SheetState::focus(to);
        }
        true
    }

    pub(super) fn mouse_down(self, event: &MouseEvent) {
        let (state, clicked) = (self.state, place_of(event).filter(|_| event.button() == 0));
        let focused = dom::focused_id().as_deref().and_then(SheetState::place_in);
        let CaretEdges { at_start, at_end } = events::caret_at_edges(event);
        let is_editing = focused == clicked && !(at_start && at_end);
        state
            .dragged_from
            .set_value(clicked.filter(|_| !is_editing));
        state.tabbed_from.set_value(None);
        match focused.zip(clicked) {
            Some((anchor, end)) if event.shift_key() && anchor != end => {
                // The shell would move the focus, which stays on the anchor.
                event.prevent_default();
                event.stop_propagation();
                state.dragged_from.set_value(Some(anchor));
                state.select(Some(CellRange { anchor, end }));
            }
            _ if event.button() == 0 => state.select(None),
            _ => {}
        }
    }

    pub(super) fn mouse_over(self, event: &MouseEvent) {
        if event.buttons() != 1 {
            self.state.dragged_from.set_value(None);
        } else if let Some((anchor, end)) = self.state.dragged_from.get_value().zip(place_of(event))
        {
            self.state.select(Some(CellRange { anchor, end }));
        }
    }

    /// A selection is copied as it was typed, so that pasting it gives the same results.
    pub(super) fn copy(self, event: &Event) {
        let Some(range) = self.state.selection.get_untracked() else {
            return;
        };
        let line = |day| {
            let cells = range
                .columns()
                .map(|column| self.state.cell(CellPlace { day, column }).typed);
            cells.collect::<Vec<_>>().join("\t") + "\n"
        };
        events::copy_instead(event, &range.days().map(line).collect::<String>());
    }

    /// This also handles `beforeinput`, since a phone's keyboard pastes by inserting text all at once.
    pub(super) fn paste(self, event: &Event) {
        let Some((place, text)) = place_of(event).zip(events::carried_text(event)) else {
            return;
        };
        let state = self.state;
        match PastedBlock::read(&text) {
            PastedBlock::Text => return,
            PastedBlock::Table => self.importer.get_value().pasted(&text, None),
            PastedBlock::Cells(rows) => {
                let corner = state.range_at(place).places().next().unwrap_or(place);
                let editor = self.editor.get_value();
                editor.with_name(move || {
                    match state.change(|lab, grid| lab.paste_in_month(grid, corner, &rows)) {
                        Ok(entered) => editor.say_edited(entered.to_string()),
                        Err(why) => self.messages.say(why.to_string()),
                    }
                    state.select(None);
                    dom::reselect_soon();
                });
            }
        }
        event.prevent_default();
    }
}

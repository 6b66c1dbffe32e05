//! As in Excel, a click selects a cell so that typing replaces it. A double click or F2 edits it.

use leptos::ev::{self, Event};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

use crate::browser::dom;
use crate::browser::events::{self, CaretEdges};

fn cell_of(event: &Event) -> Option<HtmlInputElement> {
    let input = event.target()?.dyn_into::<HtmlInputElement>().ok()?;
    input.matches(".cell").ok()?.then_some(input)
}

pub(super) fn listen() {
    _ = window_event_listener(ev::mousedown, |event| {
        let Some(cell) = cell_of(&event).filter(|_| event.button() == 0) else {
            return;
        };
        let CaretEdges { at_start, at_end } = events::caret_at_edges(&event);
        if dom::focused_id() != Some(cell.id()) {
            // Left to itself, the browser would put the caret where the pointer is.
            event.prevent_default();
            dom::focus(&cell.id());
        } else if at_start && at_end {
            // The cell stays selected. A double click would select a word, so its caret is put here.
            event.prevent_default();
            if event.detail() == 2 {
                dom::put_caret_at_end(&cell);
            }
        }
    });
    _ = window_event_listener(ev::keydown, |event| {
        if let Some(cell) = cell_of(&event).filter(|_| event.key() == "F2") {
            dom::put_caret_at_end(&cell);
        }
    });
}

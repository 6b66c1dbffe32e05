//! The keys, drops and pastes that work anywhere on the page.

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::lab::Lab;

use crate::browser::dom;
use crate::browser::events::{self, on_window};
use crate::state::{Editor, Importer, Navigation, Records, Route};

/// As in a spreadsheet, a cell is finished by leaving it or by Enter, and Escape puts it back.
fn finish_cells(editor: Editor) {
    let records: Records = expect_context();
    on_window("hashchange", move |_| _ = editor.finish());
    on_window("focusout", move |_| {
        // This is deferred, because the focus also leaves an element that is being removed.
        if dom::has_left_cell() {
            spawn_local(async move { _ = editor.finish() });
        }
    });
    _ = window_event_listener(ev::keydown, move |event| {
        if dom::in_modal() || event.is_composing() || records.peek(|lab| lab.draft().is_none()) {
            return;
        }
        match event.key().as_str() {
            "Enter" => {
                // Otherwise the same Enter would answer a dialog that finishing the cell opens.
                event.prevent_default();
                editor.finish();
            }
            "Escape" => editor.change(Lab::discard_draft),
            _ => {}
        }
    });
}

pub(super) fn listen() {
    let navigation: Navigation = expect_context();
    let editor: Editor = expect_context();
    let importer: Importer = expect_context();

    _ = window_event_listener(ev::keydown, move |event| {
        let on_a_sheet = navigation.is_at(Route::Worksheet) || navigation.is_at(Route::Results);
        let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        let action = match (event.key().to_ascii_lowercase().as_str(), event.shift_key()) {
            _ if !is_command || !on_a_sheet || dom::in_modal() => return,
            ("z", false) => Editor::undo,
            ("z", true) | ("y", _) => Editor::redo,
            _ => return,
        };
        event.prevent_default();
        action(editor);
    });
    finish_cells(editor);
    on_window("beforeunload", move |event| {
        if editor.is_at_risk() {
            event.prevent_default();
        }
    });
    on_window("dragover", |event| {
        if events::carries_files(event) {
            event.prevent_default();
        }
    });
    on_window("drop", move |event| {
        if events::carries_files(event) {
            event.prevent_default();
            importer.files(events::take_files(event));
        }
    });
    // Cells deal with their own pastes. Anywhere else, a table goes to the import.
    on_window("paste", move |event| {
        let Some(text) = events::carried_text(event) else {
            return;
        };
        let is_table = text.trim().lines().count() > 2
            && (text.contains('\t') || events::target_id(event).is_empty());
        if is_table && !event.default_prevented() && !dom::in_modal() {
            event.prevent_default();
            importer.pasted(&text, None);
        }
    });
}

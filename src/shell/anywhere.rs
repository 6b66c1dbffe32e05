//! The keys, drops and pastes that work anywhere on the page.

use leptos::ev;
use leptos::prelude::*;

use crate::browser::dom;
use crate::browser::events::{self, on_window};
use crate::state::{Editor, Importer, Navigation, Route};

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

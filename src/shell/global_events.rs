//! The keys, drops and pastes that work anywhere on the page.

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::lab::{Lab, Screen};

use crate::browser::dom;
use crate::browser::events::{self, on_window};
use crate::state::{Editor, Importer, Navigation, Records};

/// A cell that has been put back is ready to be typed over, as it was before.
fn reselect_cell(event: &ev::Event) {
    if events::is_within(event, ".cell") {
        dom::reselect_soon();
    }
}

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
            "Escape" => {
                editor.change(Lab::discard_draft);
                reselect_cell(&event);
            }
            _ => {}
        }
    });
}

/// The browser's own undo goes back through every box that was typed in, whichever test it is in.
/// So where the boxes hold the lab's record, it gives way to the lab's.
fn undo_and_redo(editor: Editor) {
    let navigation: Navigation = expect_context();
    let is_the_labs = move |event: &ev::Event| match navigation.route.get_untracked().screen() {
        Screen::Other => false,
        Screen::Studies => !events::is_within(event, "dialog, input[type=search]"),
        _ => !events::is_within(event, "dialog"),
    };
    let run = move |event: &ev::Event, action: fn(Editor)| {
        if is_the_labs(event) {
            event.prevent_default();
            if !dom::in_modal() {
                action(editor);
                reselect_cell(event);
            }
        }
    };
    _ = window_event_listener(ev::keydown, move |event| {
        let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        match (event.key().to_ascii_lowercase().as_str(), event.shift_key()) {
            ("z", false) if is_command => run(&event, Editor::undo),
            ("z", true) | ("y", _) if is_command => run(&event, Editor::redo),
            _ => {}
        }
    });
    // These come from the browser's menus, and from a dialog whose own typing is all undone.
    _ = window_event_listener(ev::beforeinput, move |event| {
        match event.input_type().as_str() {
            "historyUndo" => run(&event, Editor::undo),
            "historyRedo" => run(&event, Editor::redo),
            _ => {}
        }
    });
}

pub(super) fn listen() {
    let editor: Editor = expect_context();
    let importer: Importer = expect_context();

    undo_and_redo(editor);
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

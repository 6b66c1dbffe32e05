//! One study's row in the list.

use std::sync::Arc;

use leptos::ev::MouseEvent;
use leptos::prelude::*;
use mdl_engine::lab::listing::Listing;

use crate::components::{Badge, LimitBadge, StudyLink};
use crate::state::{Editor, Messages, StudySelection, UndoAction};

pub(super) const HEADINGS: [&str; 5] = [
    "Test or study",
    "Current MDL / LOQ",
    "Results so far give",
    "Next due",
    "Actions",
];

#[component]
pub(super) fn StudyRow(listing: Arc<Listing>) -> impl IntoView {
    let selection: StudySelection = expect_context();
    let id = StoredValue::new(listing.id.clone());
    let checkbox = (!listing.is_example).then(|| view! {
        <input
            type="checkbox"
            aria-label=format!("Select {}", listing.name)
            prop:checked=move || selection.has(&id.read_value())
            on:change=move |event| selection.check(&id.read_value(), event_target_checked(&event))
        />
    });
    let procedure = listing.has_verdict().then_some(listing.procedure);
    let results = listing.has_verdict().then(|| {
        view! {
            <p class="calculated">{listing.new_limits().to_owned()}</p>
            <Badge status=listing.verdict.status text=listing.verdict.text.clone() />
            <p class="muted">{listing.date.map(|day| format!("As of {day:#}"))}</p>
        }
    });
    let due = listing.due.first().map(|due| format!("{:#}", due.by));
    view! {
        <tr>
            <td>
                <div class="selectable">
                    {checkbox}<div>
                        <StudyLink id=listing.id.clone() name=listing.name.clone() />
                        <p class="muted">{listing.method.clone()}</p>
                        <p class="muted">{procedure}</p>
                    </div>
                </div>
            </td>
            <td data-limit=listing.in_force.status.name()>
                <p>
                    <b>{listing.in_force.values()}</b>
                </p>
                <LimitBadge in_force=listing.in_force.clone() />
            </td>
            <td class="so-far" data-heading=listing.has_verdict().then_some(HEADINGS[2])>
                {results}
            </td>
            <td class="next-due">{due}</td>
            <td>
                <RowActions listing=listing.clone() />
            </td>
        </tr>
    }
}

/// A double click's second click is ignored, since another study may be under the pointer by then.
fn once(editor: Editor, act: impl Fn() + Copy + 'static) -> impl Fn(MouseEvent) {
    move |event| {
        if event.detail() < 2 {
            editor.with_name(act);
        }
    }
}

#[component]
fn RowActions(listing: Arc<Listing>) -> impl IntoView {
    let messages: Messages = expect_context();
    let editor: Editor = expect_context();
    let listing = StoredValue::new(listing);
    let duplicate = move || {
        let Listing { id, name, .. } = &*listing.get_value();
        let copy = editor.change(|lab| lab.duplicate(id));
        messages.say_with_undo(
            format!("Added a copy of {name}."),
            UndoAction::Archive(copy),
        );
    };
    let delete = move || {
        let Listing { id, name, .. } = &*listing.get_value();
        editor.change(|lab| lab.archive(id));
        messages.say_with_undo(
            format!("Moved {name} to the archive."),
            UndoAction::Restore(id.clone()),
        );
    };
    view! {
        <div class="row-actions">
            <button type="button" class="link" on:click=once(editor, duplicate)>
                "Duplicate"
            </button>
            <button type="button" class="link" on:click=once(editor, delete)>
                "Delete"
            </button>
        </div>
    }
}

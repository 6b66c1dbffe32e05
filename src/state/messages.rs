//! What the page has to tell the user.

use leptos::prelude::*;
use mdl_engine::journal::Id;
use mdl_engine::journal::file::{FileRemark, LabFile};
use mdl_engine::lab::View;
use mdl_engine::words::more;

const REMARKS_LISTED: usize = 6;

/// Says how to take back what was just done. Each `String` is a study's id.
#[derive(Clone, PartialEq)]
pub(crate) enum UndoAction {
    Undo(View),
    Redo(View),
    Archive(String),
    Restore(String),
    TakeBack { study: String, import: Id },
}

#[derive(Clone, PartialEq)]
pub(crate) struct Toast {
    pub(crate) text: String,
    pub(crate) reversal: Option<UndoAction>,
}

#[derive(Clone, Copy)]
pub(crate) struct Messages {
    pub(crate) toast: RwSignal<Option<Toast>>,
    /// Says what went wrong, and is shown until it is dismissed.
    pub(crate) problem: RwSignal<Option<String>>,
    /// Says what was wrong in a lab file, and is shown until it is dismissed.
    pub(crate) damage: RwSignal<Option<String>>,
}

/// Words the first few remarks, and adds a line that counts the rest.
pub(crate) fn summarize_remarks<'a>(mut all: impl Iterator<Item = &'a FileRemark>) -> Vec<String> {
    let mut lines: Vec<_> = all
        .by_ref()
        .take(REMARKS_LISTED)
        .map(ToString::to_string)
        .collect();
    lines.extend(
        Some(all.count())
            .filter(|rest| *rest > 0)
            .map(|rest| format!("And {}.", more(rest, "line"))),
    );
    lines
}

impl Messages {
    pub(super) fn new() -> Self {
        Self {
            toast: RwSignal::new(None),
            problem: RwSignal::new(None),
            damage: RwSignal::new(None),
        }
    }

    /// Says what was just done, and offers to take it back.
    pub(crate) fn say_with_undo(self, text: String, reversal: UndoAction) {
        self.toast.set(Some(Toast {
            text,
            reversal: Some(reversal),
        }));
    }

    pub(crate) fn say(self, text: String) {
        self.toast.set(Some(Toast {
            text,
            reversal: None,
        }));
    }

    pub(crate) fn close_toast(self) {
        self.toast.maybe_update(|toast| toast.take().is_some());
    }

    pub(crate) fn warn(self, problem: String) {
        self.problem.set(Some(problem));
    }

    pub(super) fn warn_of_damage(self, name: &str, file: &LabFile) {
        let lines = summarize_remarks(file.remarks.iter().filter(|remark| remark.is_damage()));
        if !lines.is_empty() {
            self.damage.set(Some(format!(
                "{name} has been damaged or edited since it was saved. {}",
                lines.join(" ")
            )));
        }
    }
}

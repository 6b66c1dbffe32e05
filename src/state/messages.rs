//! What the page has to tell the user.

use leptos::prelude::*;

#[derive(Clone, PartialEq)]
pub(crate) struct Toast {
    pub(crate) text: String,
    pub(crate) undoable: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Messages {
    pub(crate) toast: RwSignal<Option<Toast>>,
    /// Something that went wrong, shown until it is dismissed.
    pub(crate) problem: RwSignal<Option<String>>,
}

impl Messages {
    pub(super) fn new() -> Self {
        Self {
            toast: RwSignal::new(None),
            problem: RwSignal::new(None),
        }
    }

    /// Says what was just done, and offers to undo it.
    pub(crate) fn done(self, text: String) {
        self.toast.set(Some(Toast {
            text,
            undoable: true,
        }));
    }

    pub(crate) fn say(self, text: String) {
        self.toast.set(Some(Toast {
            text,
            undoable: false,
        }));
    }

    pub(crate) fn close_toast(self) {
        self.toast.maybe_update(|toast| toast.take().is_some());
    }

    pub(crate) fn warn(self, problem: String) {
        self.problem.set(Some(problem));
    }
}

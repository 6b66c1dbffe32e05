//! The steps that can be undone and redone.

use std::sync::Arc;

use crate::study::Study;

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Keystrokes in the named cell, which are undone together.
    Typing(String),
    Other,
    /// Undone only by asking for it at once, so that a run of Ctrl+Z cannot remove a frozen record.
    Adoption,
}

pub(super) type Version = Option<Arc<Study>>;

pub(super) struct Change {
    pub(super) id: String,
    pub(super) before: Version,
    pub(super) after: Version,
}

pub(super) struct Step {
    pub(super) edit: Edit,
    pub(super) changes: Vec<Change>,
}

#[derive(Default)]
pub(super) struct History {
    pub(super) done: Vec<Step>,
    pub(super) undone: Vec<Step>,
}

pub(super) fn same_version(a: Option<&Arc<Study>>, b: Option<&Arc<Study>>) -> bool {
    a.map(Arc::as_ptr) == b.map(Arc::as_ptr)
}

//! What a tab holds that is not in the journal: its draft, and the steps that it can undo.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::journal::{Changes, HashedEntry, Id, Location, Stamp};

/// A half-typed cell, or a change that waits for its reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub study: String,
    #[serde(rename = "set")]
    pub(super) changes: Changes,
    /// These are fixed when the draft is begun, so that someone else's change meanwhile is a
    /// conflict.
    pub(super) replaces: Vec<Id>,
    pub(super) stamp: Stamp,
    /// The study had this many rows of the kind that the draft adds.
    pub(super) rows: usize,
    #[serde(skip)]
    pub(super) typing: Option<Location>,
    #[serde(skip)]
    pub(super) needs_reason: bool,
    /// The user has said that the results typed over excluded ones do not count either.
    #[serde(skip)]
    pub(super) stays_excluded: bool,
}

pub(super) struct UndoStep {
    pub(super) entry: Arc<HashedEntry>,
    /// The study had this many adoptions. Undo never reaches back past an adoption.
    pub(super) adoptions: usize,
}

/// Each study has its own undo and redo stack, under its id.
#[derive(Default)]
pub(super) struct UndoStacks {
    pub(super) done: HashMap<String, Vec<UndoStep>>,
    pub(super) undone: HashMap<String, Vec<UndoStep>>,
    pub(super) own: HashSet<Id>,
}

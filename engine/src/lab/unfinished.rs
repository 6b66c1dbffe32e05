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
    /// As they were when it was begun, so that another's change meanwhile is a conflict.
    pub(super) replaces: Vec<Id>,
    pub(super) stamp: Stamp,
    /// How many rows the study had of the kind that it adds.
    pub(super) rows: usize,
    #[serde(skip)]
    pub(super) typing: Option<Location>,
    #[serde(skip)]
    pub(super) needs_reason: bool,
}

pub(super) struct UndoStep {
    pub(super) entry: Arc<HashedEntry>,
    /// How many adoptions the study had. Undo never reaches back past one.
    pub(super) adoptions: usize,
}

/// Each list is by the study's id.
#[derive(Default)]
pub(super) struct UndoStacks {
    pub(super) done: HashMap<String, Vec<UndoStep>>,
    pub(super) undone: HashMap<String, Vec<UndoStep>>,
    pub(super) own: HashSet<Id>,
}

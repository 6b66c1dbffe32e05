//! What a tab holds that is not yet in the journal.

use serde::{Deserialize, Serialize};

use super::own_actions::ActionTag;
use crate::journal::{Changes, Id, Location, Stamp};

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
    /// The user has said what becomes of the results that its days already had.
    #[serde(skip)]
    pub(super) are_seconds_answered: bool,
    /// A draft that a closed tab left has none, since it is not this tab's to undo.
    #[serde(skip)]
    pub(super) action: Option<ActionTag>,
}

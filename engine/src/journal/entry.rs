//! One action in one study: what was done, by whom, when and why.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::adoption_snapshot::AdoptionSnapshot;
use super::changes::Changes;
use super::id::Id;
use crate::study::Adopted;

/// What was chosen for each question about a file's layout.
pub type Choices = BTreeMap<String, String>;

/// Who made an entry, and what their clock said. Neither affects the order of entries or a
/// conflict.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    /// The time is local, as in `2026-03-09T09:14:05-06:00`.
    pub at: String,
    pub by: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub(crate) study: String,
    /// The step is higher than that of any entry that this one follows, so that the order survives
    /// a missing entry.
    pub(crate) step: u32,
    pub(crate) kind: EntryKind,
    pub(crate) stamp: Stamp,
    /// The reason that was given, if any.
    pub(crate) why: String,
    pub(crate) changes: Changes,
    /// The entries that it follows.
    pub(crate) after: Vec<Id>,
    /// The entries whose texts it writes over.
    pub(crate) replaces: Vec<Id>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum EntryKind {
    Edit,
    Undo,
    Redo,
    /// A study was begun from an example, a duplicate or the lab's set-up, which `source` names.
    Start {
        source: String,
    },
    Import {
        file: String,
        /// The entries of an import of several studies share this id. It is otherwise empty.
        together: String,
        layouts: Vec<ConfirmedLayout>,
    },
    TakeBack {
        file: String,
    },
    /// The header of a study that has a limit was changed, and the user said what that means for
    /// its results.
    Change,
    Adopt(Box<AdoptionSnapshot>),
    Withdraw,
    Archive,
    Restore,
    /// One side of a conflict was chosen. The `distinct` rows look like duplicates, but were
    /// confirmed as separate results.
    Settle {
        distinct: Vec<u32>,
    },
    /// The study goes on without these altered or missing entries.
    AcceptLoss {
        lost: Vec<Id>,
    },
    /// Some rows of a large action. They count as those of the entry that follows them.
    Part,
    /// One field, row or adoption of a format 1 study. An adoption has its `record`, as it was frozen.
    Migrated {
        record: Option<Arc<Adopted>>,
    },
    /// This follows the entries of one copy of a format 1 study, in that copy's order.
    Copy,
    /// This follows a format 1 copy, and marks it as merged into a study that the lab already had.
    Compare,
    /// What the first release has changed in its own store since that was last taken in.
    CarryOver,
}

/// A file's layout, as an import confirmed it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ConfirmedLayout {
    pub(crate) headings: String,
    /// The revision is higher than that of any layout that was known for these headings.
    pub(crate) revision: u32,
    pub(crate) choices: Choices,
}

impl EntryKind {
    /// Whether the entry was made from a format 1 study alone.
    pub(crate) fn is_migration(&self) -> bool {
        matches!(self, Self::Migrated { .. } | Self::Copy)
    }

    pub(crate) fn is_adoption(&self) -> bool {
        matches!(self, Self::Adopt(_) | Self::Migrated { record: Some(_) })
    }
}

impl Entry {
    /// The lab fills in the study, the stamp and the place in the journal afterwards.
    pub(crate) fn new(kind: EntryKind, changes: Changes) -> Self {
        Self {
            study: String::new(),
            step: 0,
            kind,
            stamp: Stamp::default(),
            why: String::new(),
            changes,
            after: vec![],
            replaces: vec![],
        }
    }

    /// An entry that sets nothing in its study.
    pub(crate) fn bare(kind: EntryKind) -> Self {
        Self::new(kind, Changes::default())
    }
}

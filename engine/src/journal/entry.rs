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

/// Who is at the keyboard, and what their clock says. Neither decides anything.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    /// `2026-03-09T09:14:05-06:00`
    pub at: String,
    pub by: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub(crate) study: String,
    /// Higher than that of any entry that it follows, so that order survives a missing one.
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
    /// Began a study from an example, a duplicate or the lab's set-up, which `source` names.
    Start {
        source: String,
    },
    Import {
        file: String,
        layouts: Vec<ConfirmedLayout>,
    },
    TakeBack {
        file: String,
    },
    /// Changed the header of a study that has a limit, and said what that means for its results.
    Change,
    Adopt(Box<AdoptionSnapshot>),
    Withdraw,
    Archive,
    Restore,
    /// Chose a side of a conflict. `distinct` are rows that look like others, and are results of their own.
    Settle {
        distinct: Vec<u32>,
    },
    /// Goes on without these altered or missing entries.
    AcceptLoss {
        lost: Vec<Id>,
    },
    /// Some rows of a large action. They count as those of the entry that follows them.
    Part,
    /// One field, row or adoption of a format 1 study. An adoption has its `record`, as it was frozen.
    Migrated {
        record: Option<Arc<Adopted>>,
    },
    /// Follows all that one copy of a format 1 study holds, in its order.
    Copy,
    /// Marks the copy that it follows as one that came to a study which was already here.
    Compare,
    /// What the first release has changed in its own store since that was last taken in.
    CarryOver,
}

/// A file's layout, as an import confirmed it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ConfirmedLayout {
    pub(crate) headings: String,
    /// Higher than that of any layout that was known for these headings.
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
    /// The lab gives it its study, its stamp and its place.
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

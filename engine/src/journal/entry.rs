//! One action in one study: what was done, by whom, when and why.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::changes::Changes;
use super::frozen::Frozen;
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Did {
    #[default]
    Edit,
    Undo,
    Redo,
    /// Began a study as an example, or as a duplicate.
    Start,
    Import,
    TakeBack,
    /// Changed the header of a study that has a limit, and said what that means for its results.
    Change,
    Adopt,
    Withdraw,
    Archive,
    Restore,
    Settle,
    AcceptLoss,
    /// Some rows of a large action. They count as those of the entry that follows them.
    Part,
    /// One field, row or adoption of a format 1 study.
    Migrated,
    /// Follows all that one copy of a format 1 study holds, in its order.
    Copy,
    /// Marks the copy that it follows as one that came to a study which was already here.
    Compare,
    /// What the first release has changed in its own store since that was last taken in.
    CarryOver,
}

impl Did {
    /// Made from a format 1 study alone.
    pub(crate) fn is_migration(self) -> bool {
        matches!(self, Self::Migrated | Self::Copy)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub(crate) study: String,
    /// Higher than that of any entry that it follows, so that order survives a missing one.
    pub(crate) step: u32,
    pub(crate) did: Did,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) at: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) by: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) why: String,
    /// The file, example or study that it took its rows from.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) source: String,
    /// Layouts that an import confirmed: the headings, a number above that of any layout known for
    /// them, and the choices.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) layouts: Vec<(String, u32, Choices)>,
    #[serde(default, skip_serializing_if = "Changes::is_empty")]
    pub(crate) set: Changes,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) adopts: Option<Box<Frozen>>,
    /// A format 1 adoption, as it was frozen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) record: Option<Arc<Adopted>>,
    /// Altered or missing entries, whose loss is accepted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) accepts: Vec<Id>,
    /// Rows that look like others, and are results of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) distinct: Vec<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) after: Vec<Id>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) replaces: Vec<Id>,
}

impl Entry {
    pub(crate) fn new(did: Did, set: Changes) -> Self {
        Self {
            did,
            set,
            ..Self::default()
        }
    }

    pub(crate) fn is_adoption(&self) -> bool {
        self.adopts.is_some() || self.record.is_some()
    }
}

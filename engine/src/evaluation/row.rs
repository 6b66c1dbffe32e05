//! What became of each measurement.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// What became of one measurement.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub standing: Standing,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recovery: Option<f64>,
    /// The text is shared, because every adopted record repeats the same note for years of old
    /// results.
    #[serde(default, skip_serializing_if = "str::is_empty")]
    pub note: Arc<str>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    /// The row is empty, or of a kind that the procedure does not read.
    #[default]
    Unused,
    Used,
    /// The result is used, and is worth a look.
    Flagged,
    /// The procedure's own rules set the result aside.
    LeftOut,
    /// The user set the result aside.
    Excluded,
    Unreadable,
    /// The row is a sample whose test has no limit to report it against yet.
    OnHold,
}

impl Standing {
    pub fn is_used(self) -> bool {
        matches!(self, Self::Used | Self::Flagged)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::Used | Self::Flagged => "used",
            Self::LeftOut => "left out",
            Self::Excluded => "excluded",
            Self::Unreadable => "unreadable",
            Self::OnHold => "on hold",
        }
    }
}

//! What a study's record leaves in doubt.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Unsettled {
    /// An entry is altered or missing.
    Loss,
    /// There is a conflict over which limit is adopted.
    Limit,
    /// There is a conflict over something that the limit is worked out from.
    Results,
    /// There is a conflict over a sample, or how samples are reported.
    Samples,
}

impl Unsettled {
    /// Whether this doubt leaves an evaluation incomplete. `samples` is true for the report of
    /// samples, and false for the study itself.
    pub(crate) fn holds_up(self, samples: bool) -> bool {
        match self {
            Self::Loss | Self::Limit => true,
            Self::Results => !samples,
            Self::Samples => samples,
        }
    }
}

impl fmt::Display for Unsettled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Loss => {
                "Part of this study's history was altered or is missing. Merge an undamaged copy \
                 of the lab file, or accept the loss."
            }
            Self::Limit => "Two people disagree on which MDL is adopted. Choose which is right.",
            Self::Results => {
                "Two people changed something that this MDL depends on. Choose which is right."
            }
            Self::Samples => "Two people changed the same sample or permit. Choose which is right.",
        })
    }
}

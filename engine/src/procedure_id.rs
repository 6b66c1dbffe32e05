//! Which procedure a study follows.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::words::quoted;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&str")]
pub enum ProcedureId {
    /// The procedure of `Study::default()`, which is evaluated as replicates. No lab's study has it.
    #[default]
    Unset,
    Replicates,
    Revision2,
    Calculated,
    Plan,
    Iterated,
    Instruments,
    Verification,
    CriticalLevel,
    CriticalOngoing,
    CriticalMatrix,
    Iupac,
    MinimumLevel,
    LongTerm,
    Calibration,
    ReportingLevel,
    Nelac,
    ProjectLimits,
    Compare,
    /// The test's limits are fixed, or are another lab's, or it has none.
    NoStudy,
    /// Reports the samples of any study that has a limit. It is never a study's own procedure.
    SampleResults,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("uses the procedure {}, which this version does not have", quoted(.0))]
pub struct UnknownProcedure(pub String);

impl ProcedureId {
    /// The procedures that a lab's study can have.
    const CHOOSABLE: [Self; 19] = [
        Self::Replicates,
        Self::Revision2,
        Self::Calculated,
        Self::Plan,
        Self::Iterated,
        Self::Instruments,
        Self::Verification,
        Self::CriticalLevel,
        Self::CriticalOngoing,
        Self::CriticalMatrix,
        Self::Iupac,
        Self::MinimumLevel,
        Self::LongTerm,
        Self::Calibration,
        Self::ReportingLevel,
        Self::Nelac,
        Self::ProjectLimits,
        Self::Compare,
        Self::NoStudy,
    ];

    /// Lab files and exports hold these names, so they never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unset => "",
            Self::Replicates => "replicates",
            Self::Revision2 => "revision2",
            Self::Calculated => "calculated",
            Self::Plan => "plan",
            Self::Iterated => "iterated",
            Self::Instruments => "instruments",
            Self::Verification => "verification",
            Self::CriticalLevel => "critical-level",
            Self::CriticalOngoing => "critical-ongoing",
            Self::CriticalMatrix => "critical-matrix",
            Self::Iupac => "iupac",
            Self::MinimumLevel => "minimum-level",
            Self::LongTerm => "long-term",
            Self::Calibration => "calibration",
            Self::ReportingLevel => "reporting-level",
            Self::Nelac => "nelac",
            Self::ProjectLimits => "project-limits",
            Self::Compare => "compare",
            Self::NoStudy => "no-study",
            Self::SampleResults => "results",
        }
    }
}

impl FromStr for ProcedureId {
    type Err = UnknownProcedure;

    fn from_str(name: &str) -> Result<Self, UnknownProcedure> {
        let found = Self::CHOOSABLE.into_iter().find(|id| id.name() == name);
        found.ok_or_else(|| UnknownProcedure(name.into()))
    }
}

impl TryFrom<String> for ProcedureId {
    type Error = UnknownProcedure;

    fn try_from(name: String) -> Result<Self, UnknownProcedure> {
        if name.is_empty() {
            Ok(Self::Unset)
        } else {
            name.parse()
        }
    }
}

impl From<ProcedureId> for &str {
    fn from(id: ProcedureId) -> Self {
        id.name()
    }
}

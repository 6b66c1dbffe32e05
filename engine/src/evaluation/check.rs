//! Checks, and the verdict that follows from them.

use serde::{Deserialize, Serialize};

/// Whether a study's limit may be reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Every requirement is met, whatever the advice.
    Reportable,
    /// The data in hand rule it out.
    NotReportable,
    /// A cell is unreadable, or more entries are needed.
    #[default]
    Incomplete,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Reportable => "reportable",
            Self::NotReportable => "not-reportable",
            Self::Incomplete => "incomplete",
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Reportable => "Reportable",
            Self::NotReportable => "Do not report",
            Self::Incomplete => "Incomplete",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Pass,
    /// A requirement that the data in hand break.
    Fail,
    /// A requirement that more entries would meet.
    Needed,
    /// A recommendation that is not met.
    Advice,
    NotRun,
}

impl Status {
    /// The fixed name in `data-status`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail | Self::Needed => "fail",
            Self::Advice => "advice",
            Self::NotRun => "not-run",
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Pass => "OK",
            Self::Fail => "Not OK",
            Self::Needed => "Needed",
            Self::Advice => "Advice",
            Self::NotRun => "Not run",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    pub key: String,
    pub label: String,
    pub source: String,
    pub status: Status,
    /// What happened, with the numbers.
    pub detail: String,
    /// What to do next. Empty when the check is met.
    pub remedy: String,
    /// A spreadsheet condition that is true when the check is met, written like a figure's formula.
    #[serde(skip)]
    pub formula: String,
}

impl Check {
    pub fn formula(&mut self, formula: &str) {
        self.formula = formula.into();
    }

    pub fn sentence(&self) -> String {
        format!("{} {}", self.detail, self.remedy).trim().into()
    }
}

//! Checks, and the verdict that follows from them.

use serde::{Deserialize, Serialize};

use super::holds::Holds;

/// Whether a study's limit may be reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Every requirement is met, whatever the advice.
    Reportable,
    /// The results so far break a requirement.
    NotReportable,
    /// A cell is unreadable, or more entries are needed.
    #[default]
    Incomplete,
}

impl Verdict {
    /// Derives the verdict from the checks. `provisional` means an unreadable cell, or too few
    /// results.
    pub(crate) fn of(provisional: bool, checks: &[Check]) -> Self {
        let any = |status| checks.iter().any(|check| check.status == status);
        if provisional {
            Self::Incomplete
        } else if any(Status::Fail) {
            Self::NotReportable
        } else if any(Status::Needed) {
            Self::Incomplete
        } else {
            Self::Reportable
        }
    }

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
    /// Judges a requirement that the results so far either meet or break.
    pub(crate) fn required(met: bool) -> Self {
        if met { Self::Pass } else { Self::Fail }
    }

    /// Judges a requirement that further entries could still meet.
    pub(crate) fn needed(met: bool) -> Self {
        if met { Self::Pass } else { Self::Needed }
    }

    /// Judges a recommendation, which never changes the verdict.
    pub(crate) fn recommended(met: bool) -> Self {
        if met { Self::Pass } else { Self::Advice }
    }

    pub(super) fn severity(self) -> u8 {
        match self {
            Self::NotRun => 0,
            Self::Pass => 1,
            Self::Advice => 2,
            Self::Needed => 3,
            Self::Fail => 4,
        }
    }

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

/// What a rule finds. Its status follows from its plain values, never from its wording.
pub(crate) trait Finding {
    fn status(&self) -> Status;

    fn is_met(&self) -> bool {
        self.status() == Status::Pass
    }
}

/// How a rule is listed among the checks.
pub(crate) struct Rule {
    pub(crate) key: &'static str,
    label: &'static str,
    source: &'static str,
    pub(super) statistical: bool,
    pub(super) is_of_design: bool,
    pub(super) is_pressing: bool,
}

impl Rule {
    pub(crate) const fn new(key: &'static str, label: &'static str, source: &'static str) -> Self {
        Self {
            key,
            label,
            source,
            statistical: false,
            is_of_design: false,
            is_pressing: false,
        }
    }

    /// A rule that is not run while a cell is unreadable or there are too few results.
    pub(crate) const fn statistical(
        key: &'static str,
        label: &'static str,
        source: &'static str,
    ) -> Self {
        Self {
            statistical: true,
            ..Self::new(key, label, source)
        }
    }

    /// Marks a rule that looks at which results there are and never at their values, so that its
    /// outcome outlasts a changed number in a workbook.
    pub(crate) const fn of_design(self) -> Self {
        Self {
            is_of_design: true,
            ..self
        }
    }

    /// Marks a rule whose advice casts doubt on the results, and so is always in a passing verdict.
    pub(crate) const fn pressing(self) -> Self {
        Self {
            is_pressing: true,
            ..self
        }
    }

    pub(super) fn check(&self, status: Status, detail: String, remedy: String) -> Check {
        Check {
            key: self.key.into(),
            label: self.label.into(),
            source: self.source.into(),
            status,
            detail,
            remedy,
            formula: String::new(),
            holds: Holds::default(),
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
    /// A spreadsheet formula for its outcome, written like a figure's formula.
    #[serde(skip)]
    pub formula: String,
    #[serde(skip)]
    pub holds: Holds,
}

impl Check {
    pub fn needs_attention(&self) -> bool {
        !matches!(self.status, Status::Pass | Status::NotRun)
    }

    pub fn sentence(&self) -> String {
        format!("{} {}", self.detail, self.remedy).trim().into()
    }
}

//! Which limit holds on a day, and how it stands. `limits/` works it out.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::check::Status;
use super::limits::{Limits, describe};
use crate::Day;
use crate::catalogue::LimitSource;

/// The stage of a Revision 2 study, as an adopted record stores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    Initial,
    Verification,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Initial => "initial",
            Self::Verification => "verification",
        }
    }
}

/// Why a limit must be determined afresh. Each variant cites its paragraph of Revision 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Restart {
    /// 3(a)
    #[error("the spike level changed")]
    LevelChanged,
    /// 3(c)(i)
    #[error("over 5% of the spikes failed")]
    SpikesFailed,
    /// 3(d)
    #[error("the method changed")]
    MethodChanged,
    /// 3(e)
    #[error("a new instrument failed its check")]
    InstrumentFailed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LimitStatus {
    #[default]
    None,
    Redetermine,
    Expired,
    Due,
    InForce,
}

impl LimitStatus {
    /// The fixed name in `data-limit` and the summary CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Redetermine => "redetermine",
            Self::Expired => "expired",
            Self::Due => "due",
            Self::InForce => "in-force",
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::None => "No MDL yet",
            Self::Redetermine => "Needs a new study",
            Self::Expired => "Expired",
            Self::Due => "Expires soon",
            Self::InForce => "Valid",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Limit {
    /// The values are in the study's units, where they can be converted.
    pub values: Vec<Limits>,
    /// The values as they were adopted, if that was in other units.
    pub as_adopted: Option<Vec<Limits>>,
    /// The index among the study's adopted records. `None` for a typed or a fixed limit.
    pub record: Option<usize>,
    /// This is `Day::LONG_AGO` for a fixed limit that has held from the start.
    pub effective: Day,
    /// The day by which the limit must be renewed or verified: `Day::FAR_AHEAD` for a fixed one.
    pub expires: Day,
    /// Since when, and why, the limit must be determined afresh.
    pub restart: Option<DatedRestart>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct InForce {
    pub source: LimitSource,
    pub status: LimitStatus,
    pub limit: Option<Limit>,
    /// A limit that has been adopted, and takes effect later.
    pub next: Option<Limit>,
    /// The study's record has a conflict, or an altered or missing entry.
    pub is_in_doubt: bool,
    /// The study is an example, so its limit holds nowhere in the lab.
    pub is_example: bool,
}

impl Restart {
    pub(crate) fn since(self, since: Day) -> DatedRestart {
        DatedRestart { since, cause: self }
    }
}

pub struct StatusBadge {
    pub status: Status,
    pub text: &'static str,
}

/// Why the MDL must be determined again, and since when.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DatedRestart {
    pub since: Day,
    pub cause: Restart,
}

impl InForce {
    pub fn heading(&self) -> &'static str {
        match self.source {
            _ if self.is_example => "The example's MDL and LOQ",
            LimitSource::OwnStudy => "Current MDL and LOQ",
            LimitSource::Fixed => "Current reporting limit",
            LimitSource::OtherLab | LimitSource::NoLimits => "MDL and LOQ",
        }
    }

    /// Formats the limit as `0.043 / 0.14 mg/L`. The text is empty if there is none.
    pub fn values(&self) -> String {
        self.limit
            .as_ref()
            .map(|limit| describe(&limit.values))
            .unwrap_or_default()
    }

    /// Formats one of the limit's dates. The text is empty if there is no limit, or no such date.
    pub fn date(&self, pick: fn(&Limit) -> Day) -> String {
        let day = self.limit.as_ref().map(pick);
        day.filter(|day| ![Day::LONG_AGO, Day::FAR_AHEAD].contains(day))
            .map(|day| day.to_string())
            .unwrap_or_default()
    }

    /// The status in a few words, which for a test with no study say where its limits come from.
    pub fn word(&self) -> &'static str {
        match (self.source, self.status) {
            (LimitSource::OwnStudy, status) => status.word(),
            (LimitSource::Fixed, LimitStatus::None) => "No reporting limit yet",
            (LimitSource::Fixed, _) => "Fixed reporting limit",
            (LimitSource::OtherLab, _) => "Another lab's MDL and LOQ",
            (LimitSource::NoLimits, _) => "Has no MDL or LOQ",
        }
    }

    /// The limit's status, as a check's icon and a few words.
    pub fn badge(&self) -> StatusBadge {
        let word = self.word();
        let (status, text) = match self.status {
            LimitStatus::None => (Status::NotRun, word),
            _ if self.is_example => (Status::Advice, "Example only"),
            LimitStatus::Redetermine | LimitStatus::Expired => (Status::Fail, word),
            _ if self.is_in_doubt => (Status::Advice, "Valid, but its record is in doubt"),
            LimitStatus::Due => (Status::Advice, word),
            LimitStatus::InForce => (Status::Pass, word),
        };
        StatusBadge { status, text }
    }

    /// Sentences that give the limit's dates, and say whether it has expired or must be
    /// redetermined.
    pub fn details(&self) -> String {
        let mut said = Vec::new();
        if let (LimitSource::Fixed, Some(limit)) = (self.source, &self.limit) {
            said.push(match limit.effective {
                Day::LONG_AGO => "This reporting limit holds until you change it.".into(),
                day => format!("This reporting limit holds from {day:#} until you change it."),
            });
        } else if let Some(limit) = &self.limit {
            let Limit {
                effective, expires, ..
            } = limit;
            let how = match limit.record {
                Some(_) if self.is_example => "Tried out",
                Some(_) => "Adopted",
                None => "Typed in",
            };
            said.push(format!("{how}, effective {effective:#}."));
            said.extend(
                limit
                    .as_adopted
                    .as_ref()
                    .map(|values| format!("The signed record gives it as {}.", describe(values))),
            );
            said.extend(match (limit.restart, self.status) {
                (Some(DatedRestart { since, cause }), _) => Some(format!(
                    "As of {since:#}, you need a new MDL study, because {cause}. Until you adopt a new MDL, each sample gets a note that says so."
                )),
                (None, LimitStatus::Expired) => Some(format!("The MDL expired on {expires:#}.")),
                (None, LimitStatus::InForce) if self.next.is_some() => None,
                (None, _) if self.is_example => {
                    Some(format!("A real MDL would be valid until {expires:#}."))
                }
                (None, LimitStatus::Due) => Some(format!("Verify or renew it by {expires:#}.")),
                (None, _) => Some(format!("Valid until {expires:#}.")),
            });
        }
        said.extend(self.next.iter().map(|next| {
            format!(
                "The new MDL / LOQ of {} takes effect on {:#}.",
                describe(&next.values),
                next.effective
            )
        }));
        said.join(" ")
    }
}

/// Writes the values, the status and the details, for a printout or an export.
impl fmt::Display for InForce {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (values, status, details) = (self.values(), self.badge().text, self.details());
        match self.status {
            LimitStatus::None => f.write_str(format!("{status}. {details}").trim_end()),
            LimitStatus::InForce if !self.is_in_doubt && !self.is_example => {
                write!(f, "{values}. {details}")
            }
            _ => write!(f, "{values}. {status}. {details}"),
        }
    }
}

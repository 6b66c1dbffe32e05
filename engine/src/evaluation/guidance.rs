//! Prompts and reminders for the user. They are not stored with an adopted record.

use std::fmt;

use super::check::Status;
use super::early_warning::EarlyWarning;
use super::in_force::{InForce, StatusBadge};
use super::query::Query;
use crate::Day;
use crate::ProcedureId;
use crate::words::{count, more};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Guidance {
    /// The limit in force today, whatever date the study is evaluated as of.
    pub in_force: InForce,
    /// The evaluation shows the study's latest adopted record, since nothing has changed.
    pub is_adopted: bool,
    pub field_problems: Vec<FieldFault>,
    pub cells_at_fault: Vec<CellFault>,
    pub reasons_to_exclude: Vec<ReasonToExclude>,
    pub questions: Vec<Question>,
    /// A limit cannot be adopted while any of these is open.
    pub queries: Vec<Query>,
    pub due: Vec<Due>,
    /// The quarters in which Revision 2, 3(a) requires spikes, listed for each instrument.
    pub quarters: Vec<QuarterSummary>,
    pub warnings: Vec<EarlyWarning>,
    pub before_adopting: Vec<Prerequisite>,
    pub offer: Option<Offer>,
    /// Sample results wait for a limit. This labels the button that leads to where it is entered.
    pub missing_limit: Option<&'static str>,
    /// A cell is unreadable or there are too few results.
    pub provisional: bool,
    /// Only a Revision 2 study that has an MDL to verify has this.
    pub outlook: Option<Outlook>,
}

/// Whether the current MDL may be kept, which is what an operator asks of a verification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    OnTrack,
    MayHaveToChange,
    MayBeKept,
    MustChange,
}

impl Outlook {
    pub(super) fn badge(self) -> StatusBadge {
        let (status, text) = match self {
            Self::OnTrack => (Status::Pass, "On track to keep your MDL"),
            Self::MayHaveToChange => (Status::Advice, "Your MDL may have to change"),
            Self::MayBeKept => (Status::Pass, "You may keep your MDL"),
            Self::MustChange => (Status::Advice, "Your MDL must change"),
        };
        StatusBadge { status, text }
    }
}

/// A field that cannot be used, and what is wrong with it.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldFault {
    pub key: &'static str,
    pub problem: String,
}

/// The cell that makes a measurement unreadable.
#[derive(Clone, Debug, PartialEq)]
pub struct CellFault {
    /// The index is among the study's measurements.
    pub index: usize,
    /// The number is the column's place among all columns.
    pub column: usize,
}

/// The reason to offer if the user goes to exclude a measurement.
#[derive(Clone, Debug, PartialEq)]
pub struct ReasonToExclude {
    pub index: usize,
    pub reason: String,
}

/// Another procedure that the user may go on with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offer {
    pub label: &'static str,
    pub procedure: ProcedureId,
}

/// Where an answer is stored.
#[derive(Clone, Debug, PartialEq)]
pub enum AnswerTarget {
    Field(String),
    /// The cause of the exclusion of the row with this id.
    CauseOf(u32),
}

/// Something only the user can say.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub target: AnswerTarget,
    pub text: String,
    /// Each answer's stored value and its wording. The list is empty when the answer is free text.
    pub answers: Vec<(&'static str, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Due {
    pub by: Day,
    pub task: Task,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Task {
    QuarterlySpikes {
        /// The name is empty where the lab names no instrument.
        instrument: String,
        done: usize,
        left: usize,
    },
    /// The next verification needs this many more spikes.
    SpikesToVerify(usize),
    /// The verification is near, and needs this many more blanks.
    BlanksToVerify(usize),
    AnnualVerification,
    InitialStudy,
    NelacVerification,
    Renewal,
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::QuarterlySpikes {
                instrument,
                done,
                left,
            } => {
                let spikes = if *done == 0 {
                    count(*left, "spike")
                } else {
                    more(*left, "spike")
                };
                write!(f, "{spikes}{}", on(instrument))
            }
            Self::SpikesToVerify(left) => {
                write!(f, "{} for the annual verification", more(*left, "spike"))
            }
            Self::BlanksToVerify(left) => {
                write!(f, "{} for the annual verification", more(*left, "blank"))
            }
            Self::AnnualVerification => f.write_str("Annual verification"),
            Self::InitialStudy => f.write_str("New initial study"),
            Self::NelacVerification => f.write_str("NELAC verification"),
            Self::Renewal => f.write_str("Renew the detection limit"),
        }
    }
}

/// One calendar quarter on one instrument.
#[derive(Clone, Debug, PartialEq)]
pub struct Quarter {
    pub start: Day,
    /// The name is empty where the lab names no instrument.
    pub instrument: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct QuarterSummary {
    pub quarter: Quarter,
    /// The quarter's spikes in words, such as `1 done, 1 missed`.
    pub spikes: String,
    /// This many spikes were run in it.
    pub done: usize,
    /// The quarter has not ended, and spikes are still due in it.
    pub is_running: bool,
    /// The quarter has no results, and the lab has not said whether it ran samples.
    pub is_unexplained: bool,
    /// The lab's note on a missed quarter. `None` if the quarter was not missed.
    pub note: Option<String>,
}

impl QuarterSummary {
    /// The title of every table of missed quarters.
    pub(crate) const MISSED: &str = "Missed quarterly spikes";
}

/// `2025 Q2 on Spec 1`. Lab files hold this in the keys of answers, so it never changes.
impl fmt::Display for Quarter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.start.quarter_name(), on(&self.instrument))
    }
}

fn on(instrument: &str) -> String {
    if instrument.is_empty() {
        String::new()
    } else {
        format!(" on {instrument}")
    }
}

/// What must be written down before a limit can be adopted.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Prerequisite {
    #[error("{0} has no spikes or blanks. Did you analyze any samples in that quarter?")]
    WhetherSamplesRan(Quarter),
    #[error("Enter the date of the existing MDL. Quarterly spikes are counted from that date.")]
    DateOfExistingMdl,
    #[error("Write a note on the spikes missed in {0}.")]
    NoteOnMissedSpikes(Quarter),
}

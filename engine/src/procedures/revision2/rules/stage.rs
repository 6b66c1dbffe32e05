//! Initial study or verification, and whether the next verification will be ready in time.

use super::design::LEAST_RESULTS;
use super::window::oldest_day;
use crate::Day;
use crate::evaluation::{Finding, Restart, Status};
use crate::procedures::analysis::Analysis;

// Section 2 is the initial study, and section 4 the verification

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StudyStage {
    /// There is no existing MDL.
    Initial,
    /// The study is between verifications, when 3(c) and 4(f) only advise.
    Forecast,
    Verification,
    /// An initial study again, which cannot keep the existing MDL. With no cause, the lab chose it.
    Restarted(Option<Restart>),
}

impl StudyStage {
    pub(crate) fn is_verification(self) -> bool {
        matches!(self, Self::Forecast | Self::Verification)
    }
}

// 3(b): seven spikes in the 24 months before the verification

#[derive(Debug, PartialEq)]
pub(crate) struct SpikesAhead {
    pub(crate) due: Day,
    /// How many more are needed, given those that will be too old by then.
    pub(crate) left: usize,
}

impl SpikesAhead {
    pub(crate) fn count(spikes: &[Analysis<'_>], due: Day) -> Self {
        let lasting = spikes
            .iter()
            .filter(|spike| spike.day.is_none_or(|day| day >= oldest_day(due)));
        Self {
            due,
            left: LEAST_RESULTS.saturating_sub(lasting.count()),
        }
    }
}

impl Finding for SpikesAhead {
    fn status(&self) -> Status {
        Status::recommended(self.left == 0)
    }
}

// 3(c)(i): after too many failures the level must be raised, even once they have aged out

pub(crate) struct LevelNotRaised;

impl Finding for LevelNotRaised {
    fn status(&self) -> Status {
        Status::Needed
    }
}

// 4(a): at least once every thirteen months

pub(crate) const MONTHS_BETWEEN: i32 = 13;

#[derive(Debug, PartialEq)]
pub(crate) struct OnTime {
    /// `None` for an existing MDL with no date.
    pub(crate) due: Option<Day>,
    pub(crate) as_of: Day,
}

impl Finding for OnTime {
    fn status(&self) -> Status {
        Status::recommended(Some(self.as_of) <= self.due)
    }
}

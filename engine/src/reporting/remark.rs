//! What must be known of a month, beyond its figures.

use rust_decimal::Decimal;

use super::permit::BadPermit;
use super::rules::months::Withheld;
use super::rules::qualify::SampleNote;
use crate::Day;
use crate::catalogue::LimitSource;
use crate::procedures::problem::RowProblem;
use crate::study::{Column, Study};

/// What a test lacks. It is said once, however many results it holds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MissingLimit {
    Mdl,
    /// An MDL was typed in without the date that it holds from.
    MdlDate,
    /// The test's first MDL holds only from this day.
    MdlBefore(Day),
    Loq,
    ReportingLimit,
}

impl MissingLimit {
    /// What a test with this source of limits lacks while it has none at all.
    pub(crate) fn first(test: &Study, source: LimitSource) -> Self {
        match source {
            LimitSource::Fixed => Self::ReportingLimit,
            _ if test.typed_limit().is_some_and(|typed| !typed.is_dated()) => Self::MdlDate,
            _ => Self::Mdl,
        }
    }
}

/// What is wrong in a sample's row, and the cell to correct.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CellProblem {
    pub(crate) column: Column,
    pub(crate) cause: RowProblem,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    /// The order of day and month is open, or entries are in conflict.
    Unsettled,
    /// A result has no date, and may be this month's.
    Undated,
    /// A result names no point, and may be this point's.
    NoPoint,
    Held(CellProblem),
    Missing(MissingLimit),
    /// A figure is withheld for a reason that no single result has.
    Withheld(Withheld),
    Permit(BadPermit),
    /// It has yet to be said whether another point's limits apply.
    NewPoint,
    Result(SampleNote),
    /// Other samples of this month name a point, and these do not.
    Unnamed,
    /// The method may not be sensitive enough under 40 CFR 122.44(i)(1)(iv).
    LoqAboveLimit {
        loq: Decimal,
        is_reporting_limit: bool,
        limit: Decimal,
    },
    OverRange,
    Excluded,
    /// A day has more than one result, and counts as their average.
    Averaged,
}

/// One cause, in one place of one test's month.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remark {
    pub(crate) cause: Cause,
    pub(crate) day: Option<Day>,
    /// This is the id of the sample's row, if the remark is about one.
    pub(crate) row: Option<u32>,
}

impl From<Cause> for Remark {
    fn from(cause: Cause) -> Self {
        Self {
            cause,
            day: None,
            row: None,
        }
    }
}

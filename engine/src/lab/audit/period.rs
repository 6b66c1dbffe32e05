//! The days that an audit pack covers.

use std::fmt;

use crate::Day;
use crate::study::{Measurement, Study, dates, short_date};

/// The default period goes as far back as a verification's data reach.
const DEFAULT_MONTHS: i32 = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AuditPeriod {
    pub from: Day,
    pub to: Day,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NotAPeriod {
    #[error(transparent)]
    NotADate(#[from] dates::NotADate),
    #[error("The period ends on {0:#}, before it starts. Correct one of the dates.")]
    Backwards(Day),
}

impl AuditPeriod {
    /// The period ends today at the latest, which is also the default. With no start it is 24
    /// months long.
    pub fn read(from: &str, to: &str, today: Day) -> Result<Self, NotAPeriod> {
        let to = short_date::read_typed(to, today)?.map_or(today, |to| to.min(today));
        let from = short_date::read_typed(from, today)?.unwrap_or(to.plus_months(-DEFAULT_MONTHS));
        if to < from {
            return Err(NotAPeriod::Backwards(to));
        }
        Ok(Self { from, to })
    }

    /// An undated row may be of any time, so it is shown.
    pub(super) fn holds(self, study: &Study, row: &Measurement) -> bool {
        study
            .day_of(row)
            .is_none_or(|day| (self.from..=self.to).contains(&day))
    }
}

/// As for a day, `{:#}` writes the months in letters.
impl fmt::Display for AuditPeriod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.from.fmt(f)?;
        f.write_str(" to ")?;
        self.to.fmt(f)
    }
}

//! The daily log: setting a plant's tests up, and what Today shows for each.

mod bench_sheet;
mod log_date;
mod new_test;
mod next;
mod rules;
pub mod setup;
mod today_row;
mod words;

pub use bench_sheet::{BenchSheet, BenchTest};
pub use log_date::{LogDate, Moment};
pub use next::{Action, NextStep};
pub use rules::DailyQuery;
pub use today_row::{DatedQuery, LoggedResult, Queried, Slot, TodayRow};

use crate::study::{Purpose, Study};
use crate::{Day, ProcedureId};

impl Study {
    /// Unless the lab has said, a study is on Today once it has a routine, or can report results.
    pub fn is_on_today(&self) -> bool {
        match self.purpose() {
            Some(Purpose::OnToday) => true,
            Some(Purpose::OffToday | Purpose::Example) => false,
            Some(Purpose::Lab) | None => {
                (self.procedure == ProcedureId::Revision2 || self.test().can_report())
                    && !self.is_example()
            }
        }
    }

    /// A test has a row only while the lab runs blanks for it.
    pub fn has_row_on(&self, day: Day) -> bool {
        self.is_on_today() && self.test().takes_blanks_on(day)
    }

    /// A lab that has such a test opens on Today.
    pub fn was_set_up(&self) -> bool {
        self.purpose() == Some(Purpose::OnToday)
    }
}

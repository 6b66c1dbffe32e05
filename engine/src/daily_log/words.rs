//! The queries, and what is due next, as Today says them.

use std::fmt;

use super::next::NextStep;
use super::rules::DailyQuery;
use super::today_row::{DatedQuery, LoggedResult};
use crate::catalogue::LimitSource;
use crate::evaluation::{Due, Task};
use crate::procedures::revision2::rules::design::LEAST_BATCHES;
use crate::stats::number::{brief, show_up_to};
use crate::words::{count, list, more, quoted};

/// The text continues a sentence that begins with the queried result.
impl fmt::Display for DailyQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(cause) => write!(f, "{cause}."),
            Self::HighBlank { limit, source, times } => {
                let name = match source {
                    LimitSource::Fixed => "reporting limit",
                    _ => "MDL",
                };
                if *times < 1.5 {
                    write!(f, "is above the {name} of {limit}. Check that batch for contamination.")
                } else {
                    let times = show_up_to(*times, 2);
                    write!(f, "is {times} times the {name} of {limit}. Check that batch for \
                               contamination.")
                }
            }
            Self::CensoredBlank => f.write_str("counts as a non-detect. If the instrument gave a number, even zero or below, enter that."),
            Self::SpikeNotSeen => {
                f.write_str("was not detected, so it counts as a failed spike. Check how the \
                             spike was prepared.")
            }
            Self::OddSpike { recovery } => write!(
                f,
                "is {}% of the spike level. Check the reading, and how the spike was prepared.",
                brief(*recovery)
            ),
        }
    }
}

/// Today shows no row numbers, so a result is named by its date.
impl fmt::Display for DatedQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(LoggedResult { kind, day, .. }) = self.result else {
            return write!(f, "On this test's worksheet: {}", self.query);
        };
        let result = quoted(&self.query.rows[0].result);
        self.query
            .write(f, &format!("The {} {result} from {day:#}", kind.name()))
    }
}

/// The caller adds the date after this text, where there is one.
impl fmt::Display for NextStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Due {
                due:
                    Due {
                        by,
                        task: task @ Task::QuarterlySpikes { left, .. },
                    },
                ..
            } => {
                let apart = if *left == 1 {
                    "another day"
                } else {
                    "separate days"
                };
                write!(f, "{task} in {}, on {apart}", by.quarter_in_words())
            }
            Self::Due {
                due,
                is_overdue: false,
                ..
            } => write!(f, "{} by ", due.task),
            Self::Due { due, .. } => write!(f, "{}, overdue since ", due.task),
            Self::Collect {
                spikes,
                blanks,
                days,
            } => {
                let each = [(*spikes, "spike"), (*blanks, "blank")].into_iter();
                let each: Vec<_> = each
                    .filter(|(left, _)| *left > 0)
                    .map(|(left, noun)| more(left, noun))
                    .collect();
                write!(f, "{} for an MDL", list(&each))?;
                match *days {
                    0 => Ok(()),
                    1 => f.write_str(", with at least one on another day"),
                    LEAST_BATCHES => write!(f, ", on at least {days} separate days"),
                    _ => write!(f, ", on at least {days} other days"),
                }
            }
            Self::NoLevel => f.write_str("Enter the spike level"),
            Self::OlderProcedure => {
                f.write_str("This study uses the older procedure. Permits need EPA's Revision 2")
            }
            Self::NoReportingLimit => f.write_str("Enter the reporting limit"),
            Self::Ready(limits) => write!(f, "An MDL / LOQ of {limits} is ready to adopt"),
            Self::CheckResults(rows) => write!(f, "Check {} first", count(*rows, "marked result")),
            Self::HeldUp(finding) => f.write_str(finding),
            Self::Answer(wanted) => wanted.fmt(f),
            Self::Pinned(day) => write!(
                f,
                "Later results do not count, because “Evaluate as of” is set to {day:#} on the \
                 worksheet"
            ),
        }
    }
}

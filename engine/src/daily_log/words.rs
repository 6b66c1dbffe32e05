//! The queries, and what is due next, as Today says them.

use std::fmt;

use super::next::NextStep;
use super::rules::DailyQuery;
use crate::stats::number::{brief, show_up_to};
use crate::words::{list, more};

/// The text continues a sentence that begins with the queried result.
impl fmt::Display for DailyQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(cause) => write!(f, "{cause}."),
            Self::HighBlank { mdl, times } if *times < 1.5 => {
                write!(f, "is above the MDL of {mdl}. Check its batch.")
            }
            Self::HighBlank { mdl, times } => {
                let times = show_up_to(*times, 2);
                write!(f, "is {times} times the MDL of {mdl}. Check its batch.")
            }
            Self::CensoredBlank => f.write_str("counts as a non-detect. If the instrument gave a number, even zero or below, enter that."),
            Self::SpikeNotSeen => {
                f.write_str("was not seen, so it is a failed spike. Check how it was prepared.")
            }
            Self::OddSpike { recovery } => write!(
                f,
                "is {}% of its level. Check the reading, and how it was prepared.",
                brief(*recovery)
            ),
        }
    }
}

/// The caller adds the date after this text, where there is one.
impl fmt::Display for NextStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Due {
                due,
                is_overdue: false,
                ..
            } => write!(f, "{} by ", due.task),
            Self::Due { due, .. } => write!(f, "{}, overdue since ", due.task),
            Self::Collect { spikes, blanks } => {
                let each = [(*spikes, "spike"), (*blanks, "blank")].into_iter();
                let each: Vec<_> = each
                    .filter(|(left, _)| *left > 0)
                    .map(|(left, noun)| more(left, noun))
                    .collect();
                write!(f, "{} for an MDL", list(&each))
            }
            Self::NoLevel => f.write_str("It needs a spike level"),
            Self::Ready(limits) => write!(f, "{limits} is ready to adopt"),
            Self::HeldUp(finding) => f.write_str(finding),
            Self::Answer(wanted) => wanted.fmt(f),
            Self::Pinned(day) => write!(
                f,
                "It is evaluated as of {day}, so later results do not count"
            ),
        }
    }
}

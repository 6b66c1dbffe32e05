//! The queries, and what is due next, as Today says them.

use std::fmt;

use super::next::NextStep;
use super::rules::{LikelySlip, Query};
use crate::stats::number::{brief, show_up_to};
use crate::words::{list, more};

impl fmt::Display for LikelySlip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DecimalPoint => "Has the decimal point slipped?",
            Self::WrongBox => "It reads like a spike. Is it in the right box?",
        })
    }
}

/// The text continues a sentence that begins with the queried result.
impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(cause) => write!(f, "{cause}."),
            Self::HighBlank { mdl, times, slip } => {
                if *times < 1.5 {
                    write!(f, "is above the MDL of {mdl}")?;
                } else {
                    write!(f, "is {} times the MDL of {mdl}", show_up_to(*times, 2))?;
                }
                match slip {
                    Some(slip) => write!(f, ". {slip} If it is right, check its batch."),
                    None => f.write_str(". Check its batch."),
                }
            }
            Self::OddBlank(slip) => write!(f, "is unlike this test's blanks. {slip}"),
            Self::CensoredBlank => f.write_str("counts as a non-detect. If the instrument gave a number, even zero or below, enter that."),
            Self::SpikeNotSeen => {
                f.write_str("was not seen, so it is a failed spike. Check how it was prepared.")
            }
            Self::OddSpike { recovery, likely } => {
                write!(f, "is {}% of its level. ", brief(*recovery))?;
                match likely {
                    Some(likely) => write!(f, "{} {likely} would fit.", LikelySlip::DecimalPoint),
                    None => f.write_str("Check the reading, and how it was prepared."),
                }
            }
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

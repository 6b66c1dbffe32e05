//! What is due, as reminders for a calendar.

use serde::{Deserialize, Serialize};

use crate::Day;
use crate::evaluation::{Due, Task};
use crate::lab::listing::Listing;
use crate::text::folded;

#[derive(Serialize, Deserialize)]
pub struct Reminder {
    pub(super) id: String,
    pub(super) by: Day,
    pub(super) summary: String,
    pub(super) description: String,
}

pub fn reminders<'a>(listings: impl Iterator<Item = &'a Listing>, today: Day) -> Vec<Reminder> {
    let mut reminders = Vec::new();
    for listing in listings {
        for due in &listing.due {
            reminders.push(Reminder {
                id: format!("{}-{}.mdl-calculator", token(&listing.id), identity(due)),
                by: due.by,
                summary: format!("MDL, {}: {}", listing.name, due.task),
                description: format!("MDL / LOQ on {today:#}: {}", listing.in_force),
            });
        }
    }
    reminders
}

/// Calendars know an event by this, so it never changes. It is the same while a task is part done
/// or its date moves, so that importing again updates the event and makes no second one.
fn identity(due: &Due) -> String {
    match &due.task {
        Task::QuarterlySpikes { instrument, .. } if instrument.is_empty() => {
            format!("{}-", compact(due.by))
        }
        Task::QuarterlySpikes { instrument, .. } => {
            format!("{}-on{}", compact(due.by), token(instrument))
        }
        Task::SpikesToVerify(_) => "spikestoverify".into(),
        Task::BlanksToVerify(_) => "blankstoverify".into(),
        Task::NelacVerification => "nelacverification".into(),
        // A study has one of these at a time, and each takes the place of the last.
        Task::AnnualVerification | Task::InitialStudy | Task::Renewal => "limit".into(),
    }
}

/// Reduces a name to letters and digits. Characters outside ASCII are written in hexadecimal, so
/// that different names stay different.
fn token(name: &str) -> String {
    let others: String = name.chars().filter(|letter| !letter.is_ascii()).collect();
    folded(name) + &hex::encode(others)
}

pub(super) fn compact(day: Day) -> String {
    day.to_string().replace('-', "")
}

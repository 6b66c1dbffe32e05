//! A clock decides nothing about the entries, but it does date results, so a wrong one is worth a warning.

use super::Lab;
use crate::Day;
use crate::journal::Stamp;

/// The entry with the latest date on it, by the clock of the PC that made it.
#[derive(Clone, Debug, PartialEq)]
pub struct LatestEntry {
    pub day: Day,
    pub stamp: Stamp,
}

impl Lab {
    /// Gives the lab's latest entry if it is dated after `today`. Then this PC's clock is behind,
    /// or that entry's was ahead.
    pub fn entry_after(&self, today: Day) -> Option<LatestEntry> {
        let today = today.to_string();
        let journals = self.journals.values();
        let entries = journals.flat_map(|journal| journal.log.entries());
        // Years of entries are looked through after each new one, so only later dates are parsed.
        let later = entries.filter_map(|entry| {
            let date = entry.stamp.at.get(..10).filter(|date| **date > *today)?;
            Some((Day::from_iso(date)?, &entry.stamp))
        });
        let (day, stamp) = later.max_by_key(|(_, stamp)| &stamp.at)?;
        Some(LatestEntry {
            day,
            stamp: stamp.clone(),
        })
    }
}

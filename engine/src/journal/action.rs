//! Turning an action into lines of the journal. A large action becomes several entries.

use super::entry::{Entry, EntryKind};
use super::line::{HashedEntry, JournalLine};

const MOST_ROWS_IN_AN_ENTRY: usize = 1000;

impl Entry {
    /// The last line is the entry itself. It follows its parts, which count only once it arrives.
    pub(crate) fn into_lines(mut self) -> Vec<JournalLine> {
        let part = |changes| {
            HashedEntry::new(Self {
                study: self.study.clone(),
                step: self.step,
                ..Self::new(EntryKind::Part, changes)
            })
        };
        let parts = self.changes.split_off_parts(MOST_ROWS_IN_AN_ENTRY);
        let mut entries: Vec<_> = parts.into_iter().map(part).collect();
        self.step = self.step.saturating_add(u32::from(!entries.is_empty()));
        self.after.extend(entries.iter().map(|part| part.id));
        entries.push(HashedEntry::new(self));
        entries.into_iter().map(JournalLine::Sound).collect()
    }
}

//! Choosing a side of a conflict, and accepting the loss of an entry.

use super::Lab;
use super::conflicts::{Conflict, ConflictKind};
use crate::journal::{Entry, EntryKind, Location};

impl Lab {
    pub fn conflicts(&self) -> impl Iterator<Item = &Conflict> {
        let journals = self
            .journals
            .values()
            .filter(|journal| !journal.replay.is_archived());
        journals.flat_map(|journal| &journal.conflicts)
    }

    /// Does nothing if the conflict is no longer as it was shown.
    pub fn settle(&mut self, conflict: &Conflict, side: usize) {
        let is_current = self.finish_draft() && self.conflicts().any(|other| other == conflict);
        let Some(chosen) = conflict.sides.get(side).filter(|_| is_current) else {
            return;
        };
        let mut entry = Entry::bare(EntryKind::Settle { distinct: vec![] });
        match (conflict.kind, side) {
            (ConflictKind::Archiving, 0) => entry.kind = EntryKind::Archive,
            (ConflictKind::Archiving, _) => entry.kind = EntryKind::Restore,
            (ConflictKind::Duplicates, 1) => {
                let rows = chosen
                    .writes
                    .iter()
                    .filter_map(|(location, _)| location.row());
                let distinct = rows.collect();
                return self.commit(&conflict.study, Entry::bare(EntryKind::Settle { distinct }));
            }
            (ConflictKind::Duplicates, _) => {
                entry.why = "The same results were entered twice".into();
            }
            (ConflictKind::Adoptions, _) => {
                entry.why = "Another limit, adopted at the same time, was chosen".into();
                // Settings that only the other adoption made go back with it.
                let theirs = |location: &Location| matches!(location, Location::Field(key) if !chosen.entry.changes.fields.contains_key(key));
                for other in conflict.sides.iter().filter(|other| *other != chosen) {
                    entry.changes = self.journal(&conflict.study).reversal(&other.entry, theirs);
                }
            }
            (ConflictKind::Cells | ConflictKind::Copies, _) => {
                entry.why = "Chosen in a conflict".into();
            }
        }
        for (location, text) in &chosen.writes {
            entry.changes.write(location.clone(), text);
        }
        self.commit(&conflict.study, entry);
    }

    /// The study goes on without its altered and missing entries.
    pub fn accept_loss(&mut self, id: &str, why: &str) {
        let was_archived = self.is_archived(id);
        let lost = Vec::from_iter(self.journal(id).lost());
        if lost.is_empty() {
            return;
        }

        self.commit(
            id,
            Entry {
                why: why.trim().into(),
                ..Entry::bare(EntryKind::AcceptLoss { lost })
            },
        );
        if was_archived {
            self.commit(id, Entry::bare(EntryKind::Archive));
        }
    }
}

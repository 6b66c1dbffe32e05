//! Choosing a side of a conflict, and accepting the loss of an entry.

use std::collections::{BTreeMap, BTreeSet};

use super::Lab;
use super::conflicts::{Conflict, ConflictKind, Side};
use crate::journal::{Changes, Entry, EntryKind, Location};
use crate::study::LAB_RECORD;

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
            // The rows are also written as kept, so that the opposite answer cannot delete them unasked.
            (ConflictKind::Duplicates, 1) => {
                let rows = chosen
                    .writes
                    .iter()
                    .filter_map(|(location, _)| location.row());
                entry.kind = EntryKind::Settle {
                    distinct: rows.collect(),
                };
            }
            (ConflictKind::Duplicates, _) => {
                entry.why = "The same results were entered twice".into();
            }
            (ConflictKind::Adoptions, _) => {
                entry.why = "Another MDL, adopted at the same time, was chosen".into();
                // Settings that only the other adoption made go back with it.
                let theirs = |location: &Location| matches!(location, Location::Field(key) if !chosen.entry.changes.fields.contains_key(key));
                for other in conflict.sides.iter().filter(|other| *other != chosen) {
                    entry.changes = self.journal(&conflict.study).reversal(&other.entry, theirs);
                }
            }
            (ConflictKind::Answers, _) => {
                entry.why = "Chosen between two people's answers".into();
                // Whatever only the other answer did goes back with it.
                let own: BTreeSet<_> = chosen.entry.changes.writes().map(|(at, _)| at).collect();
                let theirs = |location: &Location| !own.contains(location);
                for other in conflict.sides.iter().filter(|other| *other != chosen) {
                    let reversal = self.journal(&conflict.study).reversal(&other.entry, theirs);
                    for (location, text) in reversal.writes() {
                        entry.changes.write(location, text);
                    }
                }
            }
            (ConflictKind::Cells | ConflictKind::Copies, _) => {
                entry.why = "Chosen between two people's changes".into();
            }
        }
        for (location, text) in &chosen.writes {
            entry.changes.write(location.clone(), text);
        }
        self.commit(&conflict.study, entry);
        if conflict.study == LAB_RECORD {
            self.pass_settings_on(conflict, chosen);
        }
    }

    /// Set-up copies the lab's name and interval into its tests, so the copies follow the choice.
    fn pass_settings_on(&mut self, conflict: &Conflict, chosen: &Side) {
        let mut wanted = BTreeMap::<String, Changes>::new();
        for other in conflict.sides.iter().filter(|other| *other != chosen) {
            for ((location, rejected), (_, text)) in other.writes.iter().zip(&chosen.writes) {
                let Location::Field(key) = location else {
                    continue;
                };
                for id in self.studies_following(key, rejected) {
                    wanted.entry(id).or_default().write(location.clone(), text);
                }
            }
        }
        for (id, changes) in wanted {
            let entry = Entry {
                why: "Chosen for the whole lab, between two people's changes".into(),
                ..Entry::new(EntryKind::Edit, changes)
            };
            self.commit(&id, entry);
        }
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

//! One study's entries, in their order, and what follows what.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use super::changes::Changes;
use super::entry::EntryKind;
use super::id::Id;
use super::line::{Flaw, HashedEntry, JournalLine};

#[derive(Default)]
pub(crate) struct EntryLog {
    entries: Vec<Arc<HashedEntry>>,
    by_id: HashMap<Id, Arc<HashedEntry>>,
    flaws: BTreeMap<Id, Arc<Flaw>>,
}

/// All that an entry follows, however far back.
pub(crate) struct Ancestors {
    /// These are in the journal's order.
    pub(crate) found: Vec<Arc<HashedEntry>>,
    pub(crate) missing: BTreeSet<Id>,
}

impl EntryLog {
    pub(crate) fn entries(&self) -> &[Arc<HashedEntry>] {
        &self.entries
    }

    pub(crate) fn flaws(&self) -> impl Iterator<Item = &Arc<Flaw>> {
        self.flaws.values()
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = JournalLine> {
        let sound = self.entries.iter().cloned().map(JournalLine::Sound);
        sound.chain(self.flaws().cloned().map(JournalLine::Flawed))
    }

    pub(crate) fn get(&self, id: Id) -> Option<&Arc<HashedEntry>> {
        self.by_id.get(&id)
    }

    pub(crate) fn has(&self, id: Id) -> bool {
        self.by_id.contains_key(&id) || self.flaws.contains_key(&id)
    }

    /// Adds the lines that the log lacks, and leaves only those in `lines`. Returns whether they
    /// all went at the end.
    pub(crate) fn unite(&mut self, lines: &mut Vec<JournalLine>) -> bool {
        let (known, last) = (
            self.entries.len(),
            self.entries.last().map(|entry| entry.order()),
        );

        lines.retain(|line| match line {
            JournalLine::Sound(entry) if !self.by_id.contains_key(&entry.id) => {
                self.by_id.insert(entry.id, entry.clone());
                self.entries.push(entry.clone());
                true
            }
            JournalLine::Flawed(flaw) if !self.flaws.contains_key(&flaw.id) => {
                self.flaws.insert(flaw.id, flaw.clone());
                true
            }
            _ => false,
        });

        let is_at_end = self.entries[known..]
            .iter()
            .all(|entry| Some(entry.order()) > last);
        let unsorted = if is_at_end { known } else { 0 };
        self.entries[unsorted..].sort_by_key(|entry| entry.order());
        is_at_end
    }

    /// The entries whose changes count as this one's: its parts, and then itself.
    pub(crate) fn pieces<'a>(
        &'a self,
        entry: &'a Arc<HashedEntry>,
    ) -> impl Iterator<Item = &'a Arc<HashedEntry>> {
        let takes_migrated = matches!(entry.kind, EntryKind::Copy | EntryKind::CarryOver);
        let followed = entry.after.iter().filter_map(|id| self.get(*id));
        followed
            .filter(move |piece| {
                piece.kind == EntryKind::Part
                    || (takes_migrated && matches!(piece.kind, EntryKind::Migrated { .. }))
            })
            .chain([entry])
    }

    pub(crate) fn changes<'a>(
        &'a self,
        entry: &'a Arc<HashedEntry>,
    ) -> impl Iterator<Item = &'a Changes> {
        self.pieces(entry).map(|piece| &piece.changes)
    }

    /// The search stops at the ids in `without`.
    pub(crate) fn ancestors(&self, entry: &HashedEntry, without: &[Id]) -> Ancestors {
        let (mut found, mut missing) = (Vec::new(), BTreeSet::new());
        let mut seen: HashSet<_> = without.iter().copied().collect();
        let mut waiting = entry.after.clone();
        while let Some(id) = waiting.pop() {
            match self.get(id) {
                _ if !seen.insert(id) => {}
                Some(earlier) => {
                    waiting.extend(&earlier.after);
                    found.push(earlier.clone());
                }
                None => _ = missing.insert(id),
            }
        }
        found.sort_by_key(|entry| entry.order());
        Ancestors { found, missing }
    }

    /// The entries that were made without knowing of this one, and that it did not know of.
    pub(crate) fn concurrent_with(&self, entry: &HashedEntry) -> HashSet<Id> {
        let before = self.ancestors(entry, &[]).found;
        let before: HashSet<_> = before.iter().map(|earlier| earlier.id).collect();
        let (mut later, mut apart) = (HashSet::from([entry.id]), HashSet::new());
        for other in &self.entries {
            if other.id == entry.id
                || other
                    .after
                    .iter()
                    .any(|id| later.contains(id) || !self.by_id.contains_key(id))
            {
                later.insert(other.id);
            } else if !before.contains(&other.id) {
                apart.insert(other.id);
            }
        }
        apart
    }

    /// Whether whoever made `later` had seen `earlier`. Where an entry between them is missing,
    /// that is assumed.
    pub(crate) fn follows(&self, later: &HashedEntry, earlier: &HashedEntry) -> bool {
        let (mut seen, mut waiting) = (HashSet::new(), vec![later.id]);
        while let Some(id) = waiting.pop() {
            match self.get(id) {
                Some(entry) if id != earlier.id => {
                    if entry.step > earlier.step && seen.insert(id) {
                        waiting.extend(&entry.after);
                    }
                }
                _ => return true,
            }
        }
        false
    }
}

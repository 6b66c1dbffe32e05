//! Adding up one study's entries, in their order.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::cells::CellStore;
use crate::journal::{
    AdoptionSnapshot, EntryKind, EntryLog, HashedEntry, Id, JournalLine, KEPT, Location,
};
use crate::study::{Adopted, Study};

/// An adoption, whether or not it still stands.
#[derive(Clone)]
pub(super) struct Adoption {
    pub(super) entry: Arc<HashedEntry>,
    pub(super) record: Arc<Adopted>,
    /// This is true if no entry that the adoption rests on is missing.
    pub(super) is_whole: bool,
}

#[derive(Default)]
pub(super) struct Replay {
    pub(super) cells: CellStore,
    /// The entries that nothing follows.
    pub(super) latest: Vec<Arc<HashedEntry>>,
    pub(super) adoptions: Vec<Adoption>,
    pub(super) header_changes: Vec<Arc<HashedEntry>>,
    /// Some entry follows each of these, but they are not in the log.
    pub(super) missing: BTreeSet<Id>,
    pub(super) accepted: HashSet<Id>,
    pub(super) distinct: HashSet<u32>,
    /// Some entries were made without knowing of each other.
    pub(super) has_forked: bool,
    /// These migrated entries count as pieces of a copy, and not as actions of their own.
    in_copies: HashSet<Id>,
    /// Every field, row and limit that any copy holds, if there are several copies.
    in_any_copy: BTreeSet<Location>,
}

/// Collects every field, row and limit that these format 1 copies hold.
fn held_by(copies: &[&Arc<HashedEntry>], log: &EntryLog) -> BTreeSet<Location> {
    let mut locations = BTreeSet::new();
    for piece in copies.iter().flat_map(|copy| log.pieces(copy)) {
        locations.extend(piece.changes.fields.keys().cloned().map(Location::Field));
        locations.extend(piece.changes.add.iter().map(|row| Location::Row(row.id)));
        locations.extend(
            piece
                .kind
                .is_adoption()
                .then_some(Location::Limit(piece.id)),
        );
    }

    locations
}

impl Replay {
    /// `earlier` are adoptions from a former replay, which need not be put together again.
    pub(super) fn of(log: &EntryLog, earlier: &[Adoption]) -> Self {
        let mut replay = Self::ready_for(log.entries(), log);
        for entry in log.entries() {
            replay.next(entry, log, earlier);
        }
        replay
    }

    fn ready_for(entries: &[Arc<HashedEntry>], log: &EntryLog) -> Self {
        let mut replay = Self::default();
        for entry in entries {
            match entry.kind {
                EntryKind::Copy | EntryKind::CarryOver => replay.in_copies.extend(&entry.after),
                EntryKind::Compare => replay.cells.compared.extend(&entry.after),
                _ => {}
            }
        }
        let copies: Vec<_> = entries
            .iter()
            .filter(|entry| entry.kind == EntryKind::Copy)
            .collect();
        if copies.len() > 1 {
            replay.in_any_copy = held_by(&copies, log);
        }
        replay
    }

    /// Whether an entry that comes last can be added without going over the others again.
    pub(super) fn can_go_on_with(&self, entry: &HashedEntry) -> bool {
        !self.missing.contains(&entry.id)
            && !matches!(
                entry.kind,
                EntryKind::Migrated { .. }
                    | EntryKind::Copy
                    | EntryKind::Compare
                    | EntryKind::CarryOver
            )
    }

    pub(super) fn next(&mut self, entry: &Arc<HashedEntry>, log: &EntryLog, earlier: &[Adoption]) {
        if self.counts(entry) {
            for piece in log.pieces(entry).filter(|piece| piece.kind.is_adoption()) {
                if self.adoptions.iter().all(|known| known.entry != *piece) {
                    let known = earlier
                        .iter()
                        .find(|known| known.entry == *piece && known.is_whole);
                    let adoption = known.cloned().or_else(|| self.adoption(piece, log));
                    self.adoptions.extend(adoption);
                }
            }
            self.apply(entry, log);
        }
    }

    pub(super) fn counts(&self, entry: &HashedEntry) -> bool {
        match entry.kind {
            EntryKind::Part => false,
            EntryKind::Migrated { .. } => !self.in_copies.contains(&entry.id),
            _ => true,
        }
    }

    fn apply(&mut self, entry: &Arc<HashedEntry>, log: &EntryLog) {
        self.missing
            .extend(entry.after.iter().filter(|id| log.get(**id).is_none()));
        self.latest
            .retain(|latest| !entry.after.contains(&latest.id));
        self.latest.push(entry.clone());
        self.has_forked |= self.latest.len() > 1 || entry.kind == EntryKind::CarryOver;
        self.header_changes
            .extend((entry.kind == EntryKind::Change).then(|| entry.clone()));
        match &entry.kind {
            EntryKind::AcceptLoss { lost } => self.accepted.extend(lost),
            EntryKind::Settle { distinct } => self.distinct.extend(distinct),
            _ => {}
        }

        for piece in log.pieces(entry) {
            for row in &piece.changes.add {
                self.cells.add(row, entry);
            }
            if piece.kind.is_adoption() {
                self.cells.write(&Location::Limit(piece.id), KEPT, entry);
            }
            for (location, text) in piece.changes.writes() {
                self.cells.write(&location, text, entry);
            }
        }
        // Format 1 records no deletions, so what a copy lacks may have been deleted from it.
        if entry.kind == EntryKind::Copy && !self.in_any_copy.is_empty() {
            let held = held_by(&[entry], log);
            for location in self.in_any_copy.difference(&held) {
                self.cells.write(location, "", entry);
            }
        }
    }

    fn adoption(&self, entry: &Arc<HashedEntry>, log: &EntryLog) -> Option<Adoption> {
        let (record, is_whole) = match &entry.kind {
            EntryKind::Migrated { record } => (record.clone()?, true),
            EntryKind::Adopt(snapshot) => {
                let (study, has_no_gap) = self.study_before(entry, snapshot, log);
                let mut study = study.as_adopted(snapshot.effective);
                if !has_no_gap {
                    study.measurements.clear();
                }
                let is_whole = has_no_gap && snapshot.fits(&study);
                (Arc::new(snapshot.to_record(study)), is_whole)
            }
            _ => return None,
        };
        Some(Adoption {
            entry: entry.clone(),
            record,
            is_whole,
        })
    }

    /// Rebuilds the study as the adopter saw it. Also returns whether every entry that they had is
    /// here.
    fn study_before(
        &self,
        entry: &HashedEntry,
        snapshot: &AdoptionSnapshot,
        log: &EntryLog,
    ) -> (Study, bool) {
        let had_all_so_far = self.missing.is_empty()
            && snapshot.without.is_empty()
            && entry.after.iter().all(|id| log.get(*id).is_some())
            && self
                .latest
                .iter()
                .all(|latest| entry.after.contains(&latest.id));
        if had_all_so_far {
            return (self.cells.study(), true);
        }
        let ancestors = log.ancestors(entry, &snapshot.without);
        let mut seen = EntryLog::default();
        seen.unite(
            &mut ancestors
                .found
                .into_iter()
                .map(JournalLine::Sound)
                .collect(),
        );
        let mut then = Self::ready_for(seen.entries(), &seen);
        for earlier in seen.entries() {
            if then.counts(earlier) {
                then.apply(earlier, &seen);
            }
        }
        (then.cells.study(), ancestors.missing.is_empty())
    }

    /// Splits the latest entries into those that archive the study and the others. A format 1 copy
    /// that turns up is neither.
    pub(super) fn archivings_and_edits(&self) -> (Vec<&Arc<HashedEntry>>, Vec<&Arc<HashedEntry>>) {
        let latest = self.latest.iter();
        latest
            .filter(|entry| !entry.kind.is_migration() && entry.kind != EntryKind::Compare)
            .partition(|entry| entry.kind == EntryKind::Archive)
    }

    pub(super) fn is_archived(&self) -> bool {
        let (archivings, edits) = self.archivings_and_edits();
        !archivings.is_empty() && edits.is_empty()
    }
}

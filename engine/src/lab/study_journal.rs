//! One study's journal, and what it adds up to.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use super::conflicts::{self, Conflict, ConflictKind};
use super::replay::Replay;
use crate::journal::{
    Changes, Entry, EntryKind, EntryLog, HashedEntry, Id, JournalLine, KEPT, Location, Stamp,
};
use crate::procedures::Procedure;
use crate::procedures::form::RECORD;
use crate::reporting::{REPORT, permits};
use crate::study::label::HeaderChange;
use crate::study::purpose::PURPOSE;
use crate::study::stored_event::EventKind;
use crate::study::stored_event::StoredEvent;
use crate::study::{Adopted, Column, Kind, Study, Unsettled, field, stock};

/// An adoption, and what has become of it.
#[derive(Clone)]
pub struct AdoptionRecord {
    pub id: Id,
    pub adopted: Arc<Adopted>,
    pub status: AdoptionStatus,
    /// This is false if an entry that the record rests on is missing, so that its results cannot be
    /// listed.
    pub is_whole: bool,
}

/// A record never changes, so its contents need not be compared.
impl PartialEq for AdoptionRecord {
    fn eq(&self, other: &Self) -> bool {
        (self.id, &self.status, self.is_whole) == (other.id, &other.status, other.is_whole)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum AdoptionStatus {
    Stands,
    Withdrawn {
        stamp: Stamp,
        why: String,
    },
    /// The limit is not in force until a conflict is settled.
    Disputed,
}

pub(super) struct LocationChange<'a> {
    pub(super) location: Location,
    pub(super) before: String,
    pub(super) after: &'a str,
}

pub(super) struct StudyJournal {
    pub(super) log: EntryLog,
    pub(super) replay: Replay,
    pub(super) study: Arc<Study>,
    /// The oldest record is first.
    pub(super) records: Vec<AdoptionRecord>,
    pub(super) conflicts: Vec<Conflict>,
}

impl StudyJournal {
    pub(super) fn new(id: &str) -> Self {
        Self {
            log: EntryLog::default(),
            replay: Replay::default(),
            study: Arc::new(Study {
                id: id.into(),
                ..Study::blank()
            }),
            records: vec![],
            conflicts: vec![],
        }
    }

    /// Adds the lines that the journal lacks, and leaves only those in `lines`.
    pub(super) fn unite(&mut self, lines: &mut Vec<JournalLine>) {
        let known = self.log.entries().len();
        let is_at_end = self.log.unite(lines);
        if lines.is_empty() {
            return;
        }
        let new = &self.log.entries()[known..];
        if is_at_end && new.iter().all(|entry| self.replay.can_go_on_with(entry)) {
            for entry in new {
                self.replay.next(entry, &self.log, &[]);
            }
        } else {
            self.replay = Replay::of(&self.log, &self.replay.adoptions);
        }
        self.add_up();
    }

    fn add_up(&mut self) {
        let id = self.study.id.clone();
        self.conflicts = conflicts::find(&id, &self.replay, &self.log);
        let adoptions = self.replay.adoptions.iter();
        let records = adoptions.map(|adoption| AdoptionRecord {
            id: adoption.entry.id,
            adopted: adoption.record.clone(),
            status: self.status_of(adoption.entry.id),
            is_whole: adoption.is_whole,
        });
        self.records = records.collect();

        let mut study = Study {
            id,
            ..self.replay.cells.study()
        };
        study.adopted = self
            .standing()
            .map(|record| record.adopted.clone())
            .collect();
        study.adopted.sort_by_key(|record| record.effective);
        self.forget_disputed_limits(&mut study);
        self.label_rows_entered_apart(&mut study);
        let mut study = study.with_adopted_labels().unwrap_or(study);
        let locations = self.conflicts.iter().flat_map(Conflict::locations);
        for location in locations {
            study.unsettled.extend(self.at_stake(location, &study));
        }
        study
            .unsettled
            .extend((!self.lost().is_empty()).then_some(Unsettled::Loss));
        self.study = Arc::new(study);
    }

    /// Adopting fills in the boxes of the existing MDL, which must not pass for a typed one.
    fn forget_disputed_limits(&self, study: &mut Study) {
        let records = self.records.iter().rev();
        for AdoptionRecord { adopted, .. } in
            records.filter(|record| record.status == AdoptionStatus::Disputed)
        {
            if study.get(&field::EXISTING_DATE) == adopted.worked_out().to_string() {
                for field in field::EXISTING {
                    study.set(field.key, adopted.study.typed(field.key));
                }
            }
        }
    }

    /// Results that another tab or PC entered before it knew of a change keep the old header's
    /// meaning.
    fn label_rows_entered_apart(&self, study: &mut Study) {
        for change in self
            .replay
            .header_changes
            .iter()
            .filter(|_| self.replay.has_forked)
        {
            let events = change
                .changes
                .fields
                .iter()
                .filter(|(key, _)| !study.typed(key).is_empty());
            let events: Vec<_> = events
                .filter_map(|(key, text)| StoredEvent::parse(key, text))
                .collect();
            let apart = self.log.concurrent_with(change);
            for event in events {
                if let EventKind::Changed(HeaderChange { label, from, .. }) = event.kind {
                    study.keep_label(label, &from, |row| {
                        self.replay
                            .cells
                            .row(row.id)
                            .is_some_and(|row| apart.contains(&row.added_by.id))
                    });
                }
            }
        }
    }

    pub(super) fn standing(&self) -> impl DoubleEndedIterator<Item = &AdoptionRecord> {
        self.records
            .iter()
            .filter(|record| record.status == AdoptionStatus::Stands)
    }

    fn status_of(&self, id: Id) -> AdoptionStatus {
        let (cells, location) = (&self.replay.cells, Location::Limit(id));
        let has_rival = |conflict: &Conflict| {
            conflict.kind == ConflictKind::Adoptions
                && conflict.locations().any(|other| *other == location)
        };
        match cells.candidates(&location).pop() {
            _ if self.conflicts.iter().any(has_rival) => AdoptionStatus::Disputed,
            _ if cells.text(&location) == KEPT => AdoptionStatus::Stands,
            Some(candidate) if !cells.disputed.contains(&location) => AdoptionStatus::Withdrawn {
                stamp: candidate.entry.stamp.clone(),
                why: candidate.entry.why.clone(),
            },
            _ => AdoptionStatus::Disputed,
        }
    }

    /// Says what a conflict over this location leaves in doubt. A field that is only printed leaves
    /// nothing in doubt.
    fn at_stake(&self, location: &Location, study: &Study) -> Option<Unsettled> {
        match location {
            Location::Procedure => Some(Unsettled::Results),
            Location::Limit(_) => Some(Unsettled::Limit),
            Location::Field(key) if RECORD.fields.iter().any(|field| field.key == key) => None,
            Location::Field(key) if key == PURPOSE.key => None,
            Location::Field(key) if stock::FIELDS.iter().any(|field| field.key == key) => {
                let mut asked = Procedure::of(study).form.fields();
                asked
                    .any(|field| field.key == key)
                    .then_some(Unsettled::Results)
            }
            Location::Field(key) if permits::is_key(key) => Some(Unsettled::Samples),
            Location::Field(key) => match REPORT.form.fields().find(|field| field.key == key) {
                Some(field) if !Procedure::of(study).form.has(field) => Some(Unsettled::Samples),
                _ => Some(Unsettled::Results),
            },
            Location::Row(id) | Location::Cell(id, _) => match self.replay.cells.row(*id)?.now.kind
            {
                Kind::Sample => Some(Unsettled::Samples),
                kind => Procedure::of(study)
                    .form
                    .grid(kind)
                    .map(|_| Unsettled::Results),
            },
        }
    }

    /// Lists the missing entries and altered lines. Each stays listed until a sound copy comes or
    /// its loss is accepted.
    pub(super) fn lost(&self) -> BTreeSet<Id> {
        let accepted = &self.replay.accepted;
        let mut lost = BTreeSet::new();
        lost.extend(
            self.replay
                .missing
                .iter()
                .filter(|id| !accepted.contains(id)),
        );
        for flaw in self.log.flaws() {
            if flaw.stands_for.iter().all(|id| self.log.get(*id).is_none()) {
                let name = flaw
                    .stands_for
                    .iter()
                    .find(|id| self.replay.missing.contains(id));
                let name = name.or(flaw.stands_for.first()).unwrap_or(&flaw.id);
                lost.extend((!accepted.contains(name)).then_some(*name));
            }
        }
        lost
    }

    /// Whether it is one of the lab's studies, archived or not. One that was undone to nothing is not.
    pub(super) fn has_entries(&self) -> bool {
        !self.log.entries().is_empty()
    }

    pub(super) fn holds_something(&self) -> bool {
        !self.records.is_empty() || !self.conflicts.is_empty() || !self.study.is_blank()
    }

    /// The entries that a change to these locations would replace.
    pub(super) fn replaced_by(&self, changes: &Changes) -> Vec<Id> {
        let named: HashSet<_> = changes.rows.iter().map(|(row, _)| *row).collect();
        let mut ids = BTreeSet::new();
        for (location, _) in changes.writes() {
            // Changing a cell is no answer to whether its row was rightly deleted.
            let is_implied = matches!(location, Location::Row(row) if !named.contains(&row));
            let candidates = self.replay.cells.candidates(&location).into_iter();
            ids.extend(
                candidates
                    .filter(|candidate| !is_implied || candidate.text == KEPT)
                    .map(|candidate| candidate.entry.id),
            );
        }
        ids.into_iter().collect()
    }

    /// Makes the lines of an action that follows every entry in the journal.
    pub(super) fn lines_for(&self, mut entry: Entry) -> Vec<JournalLine> {
        let mut after = BTreeSet::new();
        for latest in &self.replay.latest {
            // Only archiving or restoring follows an `Archive` entry. Any other entry stands beside
            // it, as a conflict.
            if latest.kind == EntryKind::Archive
                && !matches!(entry.kind, EntryKind::Archive | EntryKind::Restore)
            {
                after.extend(&latest.after);
            } else {
                after.insert(latest.id);
            }
        }
        let steps = self.replay.latest.iter().map(|latest| latest.step);
        entry.step = steps.max().unwrap_or(0).saturating_add(1);
        entry.study.clone_from(&self.study.id);
        entry.after.extend(after);
        entry.into_lines()
    }

    /// Each location that an entry changed, in order.
    pub(super) fn changed_by<'a>(&'a self, entry: &'a Arc<HashedEntry>) -> Vec<LocationChange<'a>> {
        let mut changes = BTreeMap::new();
        for (location, after) in self.log.changes(entry).flat_map(Changes::writes) {
            changes.entry(location.clone()).or_insert(LocationChange {
                location,
                before: String::new(),
                after,
            });
        }
        let rows: HashSet<_> = changes.keys().filter_map(Location::row).collect();
        let mut note = |location: Location, text: &str| {
            if let Some(change) = changes.get_mut(&location) {
                change.before = text.into();
            }
        };
        let mut replaced: Vec<_> = entry
            .replaces
            .iter()
            .filter_map(|id| self.log.get(*id))
            .collect();
        replaced.sort_by_key(|old| old.order());
        note(Location::Procedure, Study::blank().procedure.name());
        for old in replaced {
            for piece in self.log.pieces(old) {
                for row in piece
                    .changes
                    .add
                    .iter()
                    .filter(|row| rows.contains(&row.id))
                {
                    note(Location::Row(row.id), KEPT);
                    for column in Column::ALL {
                        note(Location::Cell(row.id, column), row.typed(column));
                    }
                }
                if piece.kind.is_adoption() {
                    note(Location::Limit(piece.id), KEPT);
                }
                piece
                    .changes
                    .writes()
                    .for_each(|(location, text)| note(location, text));
            }
        }
        changes.into_values().collect()
    }
}

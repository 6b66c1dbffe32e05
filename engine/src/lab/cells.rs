//! The text in each location of a study, with the entries that gave it.
//!
//! A location keeps each text that no entry has replaced. More than one different text is a conflict.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use compact_str::CompactString;

use crate::journal::{EntryKind, HashedEntry, Id, KEPT, Location};
use crate::study::{Column, Measurement, Study};

#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) entry: Arc<HashedEntry>,
    pub(super) text: CompactString,
}

pub(super) struct RowState {
    pub(super) now: Arc<Measurement>,
    pub(super) is_kept: bool,
    /// This is the row as it was added. It supplies the text of the row's locations until they are
    /// written, which most never are.
    first: Arc<Measurement>,
    pub(super) added_by: Arc<HashedEntry>,
}

#[derive(Default)]
pub(super) struct CellStore {
    written: BTreeMap<Location, Vec<Candidate>>,
    pub(super) rows: Vec<RowState>,
    places: HashMap<u32, usize>,
    /// Other entries that added the very same row, as each copy of a format 1 study does.
    also_added_by: HashMap<u32, Vec<Arc<HashedEntry>>>,
    pub(super) disputed: BTreeSet<Location>,
    /// These format 1 copies were merged into a study that the lab already had.
    pub(super) compared: HashSet<Id>,
}

impl CellStore {
    pub(super) fn row(&self, id: u32) -> Option<&RowState> {
        self.rows.get(*self.places.get(&id)?)
    }

    /// The texts that nothing has replaced, in the journal's order.
    pub(super) fn candidates(&self, location: &Location) -> Vec<Candidate> {
        self.written
            .get(location)
            .map_or_else(|| self.first_candidates(location), Vec::clone)
    }

    fn first_candidates(&self, location: &Location) -> Vec<Candidate> {
        let first = match location {
            Location::Row(id) => self.row(*id).map(|row| (row, KEPT)),
            Location::Cell(id, column) => self.row(*id).map(|row| (row, row.first.typed(*column))),
            _ => None,
        };
        let Some((row, text)) = first else {
            return vec![];
        };
        let others = self.also_added_by.get(&row.first.id).into_iter().flatten();
        let adders = [&row.added_by].into_iter().chain(others);
        adders
            .map(|entry| Candidate {
                entry: entry.clone(),
                text: text.into(),
            })
            .collect()
    }

    /// Returns the text to show. In a conflict the lab's own entry wins over a format 1 copy, a row
    /// stays if anyone kept it, and a limit counts only if everyone kept it.
    pub(super) fn text(&self, location: &Location) -> CompactString {
        let rank = |candidate: &Candidate| match candidate.entry.kind {
            EntryKind::Copy if self.compared.contains(&candidate.entry.id) => 0,
            EntryKind::Copy | EntryKind::Migrated { .. } | EntryKind::CarryOver => 1,
            _ => 2,
        };
        let prefers_empty = matches!(location, Location::Limit(_));
        let all = self.candidates(location).into_iter();
        all.max_by_key(|candidate| (rank(candidate), candidate.text.is_empty() == prefers_empty))
            .map(|candidate| candidate.text)
            .unwrap_or_default()
    }

    pub(super) fn write(&mut self, location: &Location, text: &str, entry: &Arc<HashedEntry>) {
        let written = self.written.get_mut(location).map(std::mem::take);
        let mut all = written.unwrap_or_else(|| self.first_candidates(location));
        let is_replaced = |candidate: &Candidate| entry.replaces.contains(&candidate.entry.id);
        // A format 1 copy never undoes a later change, even if it comes to light afterwards.
        if !entry.kind.is_migration()
            && all
                .iter()
                .any(|candidate| candidate.entry.kind.is_migration())
        {
            let replaced: Vec<_> = all
                .iter()
                .filter(|candidate| is_replaced(candidate))
                .cloned()
                .collect();
            let is_outdated = |candidate: &Candidate| {
                let is_mere_absence =
                    candidate.text.is_empty() && !matches!(location, Location::Cell(..));
                is_mere_absence || replaced.iter().any(|old| old.text == candidate.text)
            };
            all.retain(|candidate| {
                !(candidate.entry.kind.is_migration() && is_outdated(candidate))
            });
        }
        all.retain(|candidate| !is_replaced(candidate) && candidate.entry != *entry);
        let is_disputed = all.iter().any(|candidate| candidate.text != text);
        all.push(Candidate {
            entry: entry.clone(),
            text: text.into(),
        });
        self.written.insert(location.clone(), all);
        if is_disputed {
            self.disputed.insert(location.clone());
            self.show(location, &self.text(location));
        } else {
            self.disputed.remove(location);
            self.show(location, text);
        }
    }

    fn show(&mut self, location: &Location, text: &str) {
        let Some(row) = location
            .row()
            .and_then(|id| self.rows.get_mut(*self.places.get(&id)?))
        else {
            return;
        };
        match location {
            Location::Cell(_, column) if row.now.typed(*column) == text => {}
            Location::Cell(_, column) => Arc::make_mut(&mut row.now).set(*column, text),
            _ => row.is_kept = !text.is_empty(),
        }
    }

    pub(super) fn add(&mut self, row: &Arc<Measurement>, entry: &Arc<HashedEntry>) {
        let is_written = self.written.contains_key(&Location::Row(row.id));
        let place = *self.places.entry(row.id).or_insert(self.rows.len());
        match self.rows.get(place) {
            None => self.rows.push(RowState {
                now: row.clone(),
                is_kept: true,
                first: row.clone(),
                added_by: entry.clone(),
            }),
            Some(known) if known.first == *row && !is_written => {
                self.also_added_by
                    .entry(row.id)
                    .or_default()
                    .push(entry.clone());
            }
            Some(_) => {
                for column in Column::ALL {
                    self.write(&Location::Cell(row.id, column), row.typed(column), entry);
                }
                return self.write(&Location::Row(row.id), KEPT, entry);
            }
        }
        if is_written {
            self.write(&Location::Row(row.id), KEPT, entry);
        }
    }

    /// Builds the study from the texts that are shown. It has no id and no adoptions yet.
    pub(super) fn study(&self) -> Study {
        let mut study = Study::blank();
        for (location, _) in self.written.range(..Location::Row(0)) {
            match (location, self.text(location)) {
                (Location::Field(key), text) => study.set(key, &text),
                (_, procedure) => study.procedure = procedure.parse().unwrap_or(study.procedure),
            }
        }
        let kept = self.rows.iter().filter(|row| row.is_kept);
        study.measurements = kept.map(|row| row.now.clone()).collect();
        study
    }
}

//! Undo and redo, which are entries like any other, and reach only this tab's own edits.

use std::sync::Arc;

use super::Lab;
use super::study_journal::{LocationChange, StudyJournal};
use super::unfinished::UndoStep;
use crate::journal::{Changes, Entry, EntryKind, HashedEntry, Location};
use crate::reporting::permits;
use crate::study::Kind;
use crate::study::{COMMA, DATE_ORDER};

impl StudyJournal {
    /// Takes back what an entry did to the locations that still hold its text, and are `ours`.
    pub(super) fn reversal(
        &self,
        entry: &Arc<HashedEntry>,
        ours: impl Fn(&Location) -> bool,
    ) -> Changes {
        let (cells, mut changes) = (&self.replay.cells, Changes::default());
        let is_kept = |id| cells.row(id).is_some_and(|row| row.is_kept);
        for LocationChange {
            location,
            before,
            after,
        } in self.changed_by(entry)
        {
            let is_in_view = !matches!(location, Location::Cell(row, _) if !is_kept(row));
            if before != after && is_in_view && cells.text(&location) == after && ours(&location) {
                changes.write(location, &before);
            }
        }
        for added in self.log.changes(entry).flat_map(|changes| &changes.add) {
            if cells
                .row(added.id)
                .is_some_and(|row| row.is_kept && row.now == *added)
            {
                changes.write(Location::Row(added.id), "");
            }
        }
        changes
    }

    fn is_about_samples(&self, entry: &Arc<HashedEntry>) -> bool {
        let is_sample = |id| {
            self.replay
                .cells
                .row(id)
                .is_some_and(|row| row.now.kind == Kind::Sample)
        };
        self.log.changes(entry).any(|changes| {
            changes.add.iter().any(|row| row.kind == Kind::Sample)
                || changes
                    .writes()
                    .any(|(location, _)| location.row().is_some_and(is_sample))
                || changes
                    .fields
                    .keys()
                    .any(|key| permits::is_key(key) || key == DATE_ORDER.key || key == COMMA.key)
        })
    }
}

impl Lab {
    fn reachable<'a>(&self, steps: Option<&'a Vec<UndoStep>>, id: &str) -> Option<&'a UndoStep> {
        steps?
            .last()
            .filter(|step| step.adoptions == self.records(id).len())
    }

    /// With `samples_only`, an edit that was made on the worksheet is out of sight, and so cannot
    /// be undone.
    pub fn can_undo(&self, id: &str, samples_only: bool) -> bool {
        let in_sight = |step: &UndoStep| {
            !samples_only
                || self
                    .journals
                    .get(id)
                    .is_some_and(|journal| journal.is_about_samples(&step.entry))
        };
        self.draft().is_some_and(|draft| draft.study == id)
            || self
                .reachable(self.steps.done.get(id), id)
                .is_some_and(in_sight)
    }

    /// Returns false if there was nothing to undo, or someone else has changed it since.
    pub fn undo(&mut self, id: &str, samples_only: bool) -> bool {
        if !self.finish_draft() {
            self.discard_draft();
            return true;
        }
        if !self.can_undo(id, samples_only) {
            return false;
        }
        let step = self.steps.done.get_mut(id).and_then(Vec::pop);
        let undone = step.and_then(|step| self.reverse(&step, EntryKind::Undo));
        let is_undone = undone.is_some();
        self.steps
            .undone
            .entry(id.into())
            .or_default()
            .extend(undone);
        is_undone
    }

    pub fn redo(&mut self, id: &str) {
        if self.finish_draft() && self.reachable(self.steps.undone.get(id), id).is_some() {
            let step = self.steps.undone.get_mut(id).and_then(Vec::pop);
            let redone = step.and_then(|step| self.reverse(&step, EntryKind::Redo));
            self.steps.done.entry(id.into()).or_default().extend(redone);
        }
    }

    fn reverse(&mut self, step: &UndoStep, kind: EntryKind) -> Option<UndoStep> {
        let id = &step.entry.study;
        let journal = self
            .journals
            .get(id)
            .filter(|journal| !journal.replay.is_archived())?;
        let changes = journal.reversal(&step.entry, |location| {
            journal
                .replay
                .cells
                .candidates(location)
                .iter()
                .all(|candidate| self.steps.own.contains(&candidate.entry.id))
        });
        if changes.is_empty() {
            return None;
        }
        let lines = self.prepare(id, Entry::new(kind, changes));
        self.add_own_lines(lines)
    }
}

//! Editing. Every edit begins as a draft, and becomes an entry when it is finished.

use std::collections::HashSet;
use std::sync::Arc;

use super::study_journal::StudyJournal;
use super::unfinished::Draft;
use super::{Lab, Screen};
use crate::journal::{Changes, Entry, EntryKind, JournalLine, Location};
use crate::study::{Column, Kind, Measurement, Study};

impl StudyJournal {
    /// Whether the changes alter or delete a result that a standing record used. Filling in a
    /// detail that was empty is no correction.
    fn is_correction(&self, changes: &Changes) -> bool {
        let corrected = changes.cells.iter().filter(|(row, column, _)| {
            column.is_corrected_by_filling()
                || !self
                    .replay
                    .cells
                    .text(&Location::Cell(*row, *column))
                    .is_empty()
        });
        let deleted = changes.rows.iter().map(|(row, _)| *row);
        let rows: HashSet<_> = corrected.map(|(row, ..)| *row).chain(deleted).collect();
        !rows.is_empty()
            && self
                .standing()
                .any(|record| record.adopted.used().any(|row| rows.contains(&row.id)))
    }

    fn count_rows_of_added_kind(&self, changes: &Changes) -> usize {
        changes
            .add
            .first()
            .map_or(0, |row| self.study.of_kind(row.kind).count())
    }

    /// Drops what was typed and then put back as it was.
    fn without_no_ops(&self, mut changes: Changes) -> Changes {
        let cells = &self.replay.cells;
        changes
            .fields
            .retain(|key, text| cells.text(&Location::Field(key.clone())) != *text);
        changes
            .cells
            .retain(|(row, column, text)| cells.text(&Location::Cell(*row, *column)) != *text);
        if changes.add.iter().all(|row| row.is_empty()) {
            changes.add.clear();
        }
        changes
    }
}

impl Lab {
    pub fn draft(&self) -> Option<&Draft> {
        self.draft.as_ref()
    }

    /// Returns a box's text, including what is being typed in it.
    pub fn typed(&self, id: &str, key: &str) -> String {
        let draft = self.draft().filter(|draft| draft.study == id);
        let typing = draft.and_then(|draft| draft.changes.fields.get(key));
        typing
            .cloned()
            .unwrap_or_else(|| self.study(id).typed(key).into())
    }

    /// The draft, if it cannot be finished without a reason or an answer.
    pub fn held(&self) -> Option<&Draft> {
        self.draft().filter(|draft| draft.needs_reason)
    }

    pub fn type_field(&mut self, id: &str, key: &str, text: &str) {
        self.type_in(id, Location::Field(key.into()), text, vec![]);
    }

    /// `position` counts the rows of that kind. Rows are added to reach it.
    pub fn type_cell(&mut self, id: &str, kind: Kind, position: usize, column: Column, text: &str) {
        let row_at = |lab: &Self| Some(lab.study(id).of_kind(kind).nth(position)?.1.id);
        if let Some(row) = row_at(self) {
            let location = Location::Cell(row, column);
            if self.is_typing(id, &location) {
                return self.type_in(id, location, text, vec![]);
            }
        }
        // Finishing may drop empty rows, so the row is looked for afterwards.
        self.finish_draft();
        let lacking = (position + 1).saturating_sub(self.study(id).of_kind(kind).count());
        let mut add: Vec<_> = (0..lacking)
            .map(|_| Arc::new(Measurement::new(kind)))
            .collect();
        self.assign_row_ids(id, &mut add);
        if let Some(row) = add.last().map(|row| row.id).or_else(|| row_at(self)) {
            self.type_in(id, Location::Cell(row, column), text, add);
        }
    }

    pub(super) fn is_typing(&self, id: &str, location: &Location) -> bool {
        self.draft()
            .is_some_and(|draft| draft.study == id && draft.typing.as_ref() == Some(location))
    }

    pub(super) fn type_in(
        &mut self,
        id: &str,
        location: Location,
        text: &str,
        add: Vec<Arc<Measurement>>,
    ) {
        let write = |changes: &mut Changes| {
            if let (Some(row), Location::Cell(_, column)) = (changes.add.last_mut(), &location) {
                Arc::make_mut(row).set(*column, text);
            } else {
                changes.cells.clear();
                changes.write(location.clone(), text);
            }
        };
        if self.is_typing(id, &location)
            && let Some(draft) = &mut self.draft
        {
            write(&mut draft.changes);
            draft.stamp = self.stamp.clone();
        } else if self.finish_draft() {
            let mut changes = Changes {
                add,
                ..Changes::default()
            };
            write(&mut changes);
            self.begin(id, changes, Some(location));
        }
        self.show_draft();
    }

    /// Records the procedure that a new study's empty sheet showed, before its first edit.
    fn keep_first_sheet(&mut self, id: &str) {
        let changes = Changes::between(&Study::blank(), &self.first_sheet(id));
        if !changes.is_empty() {
            let source = "an empty worksheet".into();
            self.commit(id, Entry::new(EntryKind::Start { source }, changes));
        }
    }

    pub(super) fn begin(&mut self, id: &str, changes: Changes, typing: Option<Location>) {
        self.keep_first_sheet(id);
        let (stamp, action) = (self.stamp.clone(), self.actions.tag_for(&self.view));
        let journal = self.journal(id);
        let (replaces, rows) = (
            journal.replaced_by(&changes),
            journal.count_rows_of_added_kind(&changes),
        );
        self.draft = Some(Draft {
            study: id.into(),
            changes,
            replaces,
            stamp,
            rows,
            typing,
            needs_reason: false,
            stays_excluded: false,
            are_seconds_answered: false,
            action: Some(action),
        });
    }

    pub(super) fn show_draft(&mut self) {
        self.drafted = self.draft.as_ref().and_then(|draft| {
            let journal = self.journals.get(&draft.study)?;
            // Nothing is worked out from a new header or typed MDL until the user has said what it means.
            if journal.needs_answer(&draft.with_full_dates(&journal.study)) {
                return None;
            }
            let mut study = Study::clone(&journal.study);
            draft.with_full_dates(&study).lay_over(&mut study);
            Some(Arc::new(study))
        });
    }

    /// Makes one whole edit, such as a paste or an exclusion.
    pub fn edit(&mut self, id: &str, change: impl FnOnce(&mut Study)) {
        if self.finish_draft() {
            self.keep_first_sheet(id);
            let changes = self.changes_made_by(id, change);
            self.begin(id, changes, None);
            self.finish_draft();
        }
    }

    /// Works as [`Self::edit`] does, but `change` sees the samples' flows as they are shown, and so
    /// can copy or clear them.
    pub fn edit_as_shown(&mut self, id: &str, change: impl FnOnce(&mut Study)) {
        if self.finish_draft() {
            let shown = self.for_reporting(&self.study(id), &self.flows());
            let changes = self.changes_from(&shown, change);
            self.begin(id, changes, None);
            self.finish_draft();
        }
    }

    pub(super) fn changes_made_by(&mut self, id: &str, change: impl FnOnce(&mut Study)) -> Changes {
        let before = self.journal(id).study.clone();
        self.changes_from(&before, change)
    }

    fn changes_from(&mut self, before: &Study, change: impl FnOnce(&mut Study)) -> Changes {
        let mut after = before.clone();
        change(&mut after);
        let mut changes = Changes::between(before, &after);
        self.assign_row_ids(&before.id, &mut changes.add);
        changes
    }

    /// Turns the draft into an entry. Returns false if it must first be given a reason or an
    /// answer.
    pub fn finish_draft(&mut self) -> bool {
        let has_second_results = self.draft_has_second_results();
        let Some(draft) = &mut self.draft else {
            return true;
        };
        if let Some(journal) = self.journals.get(&draft.study) {
            let changes = journal.without_no_ops(draft.with_full_dates(&journal.study));
            // An exclusion is its own reason.
            let is_exclusion = match changes.cells.as_slice() {
                [(_, Column::Excluded, why), rest @ ..] => {
                    !why.trim().is_empty() && matches!(rest, [] | [(_, Column::Cause, _)])
                }
                _ => false,
            };
            if journal.needs_answer(&changes)
                || has_second_results
                || (!is_exclusion && journal.is_correction(&changes))
                || (!draft.stays_excluded && !journal.retyped_exclusions(&changes).is_empty())
            {
                (draft.needs_reason, draft.typing) = (true, None);
                self.show_draft();
                return false;
            }
        }
        self.finish_because("");
        true
    }

    pub fn finish_because(&mut self, why: &str) {
        self.clear_with_result([Column::Confirmed, Column::ConfirmedBecause]);
        let (Some(draft), shown) = (self.draft.take(), self.drafted.take()) else {
            return;
        };
        let mut changes = draft.with_full_dates(&self.journal(&draft.study).study);
        let elsewhere = self.take_flows(&draft.study, &mut changes);
        let stamp = if draft.needs_reason {
            self.stamp.clone()
        } else {
            draft.stamp
        };
        let journal = self.journal(&draft.study);
        let mut changes = journal.without_no_ops(changes);
        if journal.needs_answer(&changes) {
            return;
        }
        let (kept, mut replaces) = (journal.defaults_to_keep(&changes), draft.replaces);
        replaces.extend(journal.replaced_by(&kept));
        replaces.sort();
        replaces.dedup();
        changes.add_settings(kept);
        let add = |lab: &mut Self, lines| match draft.action.clone() {
            Some(tag) => lab.add_to_action(tag, lines),
            None => _ = lab.add(lines),
        };
        if !changes.is_empty() {
            let lines = journal.lines_for(Entry {
                stamp,
                why: why.trim().into(),
                replaces,
                ..Entry::new(EntryKind::Edit, changes)
            });
            add(self, lines);
        }
        for (id, changes) in elsewhere {
            let lines = self.prepare(&id, Entry::new(EntryKind::Edit, changes));
            add(self, lines);
        }
        // Reusing the study that was on show saves evaluating it again.
        let study = &mut self.journal(&draft.study).study;
        if let Some(shown) = shown.filter(|shown| shown.shallow_eq(study)) {
            *study = shown;
        }
    }

    /// Gives the draft the lab's present stamp, as when a name was picked after it was typed. A
    /// result on Today takes that name as its analyst too, unless it has one.
    pub fn stamp_draft(&mut self) {
        if let Some(draft) = &mut self.draft {
            draft.stamp = self.stamp.clone();
            let is_of_today = self.view.screen == Screen::Today;
            for row in draft
                .changes
                .add
                .iter_mut()
                .filter(|row| is_of_today && !row.has(Column::Analyst))
            {
                Arc::make_mut(row).set(Column::Analyst, &self.stamp.by);
            }
        }
    }

    pub fn discard_draft(&mut self) {
        (self.draft, self.drafted) = (None, None);
    }

    /// Takes in lines that are not yet in the browser's store, and returns how many were new.
    pub fn add(&mut self, lines: Vec<JournalLine>) -> usize {
        let new = self.receive(lines);
        self.unsaved.extend_from_slice(&new);
        new.len()
    }

    /// Takes in lines from the browser's store, and returns those that were new.
    pub fn receive(&mut self, lines: Vec<JournalLine>) -> Vec<JournalLine> {
        let new = self.unite(lines);
        if let Some(draft) = self
            .draft()
            .filter(|draft| new.iter().any(|line| line.study() == draft.study))
        {
            // Typing cannot go on in a row or study that someone else has deleted. Finishing the
            // draft makes it a conflict.
            if self.has_place_for(draft) {
                self.show_draft();
            } else {
                self.finish_draft();
            }
        }
        new
    }

    pub(super) fn commit(&mut self, study: &str, entry: Entry) {
        let lines = self.prepare(study, entry);
        self.add(lines);
    }

    fn has_place_for(&self, draft: &Draft) -> bool {
        self.journals.get(&draft.study).is_none_or(|journal| {
            let is_kept = |id| journal.replay.cells.row(id).is_some_and(|row| row.is_kept);
            !journal.replay.is_archived()
                && draft.changes.cells.iter().all(|(row, ..)| is_kept(*row))
        })
    }

    /// Finishes a closed tab's draft, if its cell is unchanged. This tab must have no draft of its
    /// own. A draft that cannot be applied is returned, unless the study already says the same.
    pub fn resume(&mut self, mut draft: Draft) -> Option<Draft> {
        let has_place = self.has_place_for(&draft);
        let journal = self.journal(&draft.study);
        let cells = &journal.replay.cells;
        if draft
            .changes
            .add
            .iter()
            .any(|row| cells.row(row.id).is_some())
            || journal
                .without_no_ops(draft.with_full_dates(&journal.study))
                .is_empty()
        {
            return None;
        }
        let locations = draft
            .changes
            .writes()
            .filter(|(location, text)| !matches!(location, Location::Row(_)) || text.is_empty());
        let is_unchanged = locations
            .flat_map(|(location, _)| cells.candidates(&location))
            .all(|candidate| draft.replaces.contains(&candidate.entry.id));
        // A result that came with its date was typed for that day, and not for a place in a list.
        let is_logged = |row: &Arc<Measurement>| row.has(Column::Result) && !row.date().is_empty();
        let is_place_free = draft.changes.add.iter().all(is_logged)
            || journal.count_rows_of_added_kind(&draft.changes) == draft.rows;
        if !has_place || !is_unchanged || !is_place_free {
            return Some(draft);
        }
        draft.replaces = journal.replaced_by(&draft.changes);
        // Nobody is there to ask, and the month's sheet says where a day is an average.
        (draft.action, draft.are_seconds_answered) = (None, true);
        self.draft = Some(draft);
        self.finish_draft();
        None
    }
}

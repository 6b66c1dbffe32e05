//! Undo and redo, which are entries like any other. Each reverses this tab's own last action on the
//! screen in view, in every study that the action touched.

use std::collections::HashSet;
use std::sync::Arc;

use super::own_actions::{ActionTag, Direction, OwnAction, UndoStep, View};
use super::reversed::{NotReversed, Reversed};
use super::study_journal::{LocationChange, StudyJournal};
use super::{LAB_RECORD, Lab};
use crate::journal::{Changes, Entry, EntryKind, HashedEntry, JournalLine, Location};
use crate::words::list;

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
}

impl Lab {
    /// Makes every edit in `edits` part of one action, which one undo reverses, however many
    /// studies they are in.
    pub fn as_one_action<T>(&mut self, edits: impl FnOnce(&mut Self) -> T) -> T {
        let tag = self.actions.tag_for(&self.view);
        let outer = self.actions.group.replace(tag);
        let result = edits(self);
        self.actions.group = outer;
        result
    }

    /// Adds a prepared import as an action that can be undone from `view`, as any paste can.
    pub fn add_pasted(&mut self, lines: Vec<JournalLine>, view: &View) {
        let tag = self.actions.tag_for(view);
        let imports = lines.iter().filter_map(|line| match line {
            JournalLine::Sound(entry) if entry.kind != EntryKind::Part => Some(entry.clone()),
            _ => None,
        });
        let imports: Vec<_> = imports.collect();
        self.add(lines);
        for entry in imports {
            let step = self.own_step(entry);
            self.actions.record(tag.clone(), step);
        }
    }

    /// Adds a prepared import of a file, which is taken back by its own action. Undo must not reach
    /// past it to an older edit, so those on its screen and in its studies are forgotten.
    pub fn add_imported(&mut self, lines: Vec<JournalLine>, view: &View) {
        let studies: HashSet<_> = lines.iter().map(JournalLine::study).collect();
        let stays = |action: &OwnAction| {
            let mut steps = action.steps.iter();
            !action.is_in(view) && !steps.any(|step| studies.contains(step.entry.study.as_str()))
        };
        for actions in self.actions.lists(Direction::Undo) {
            actions.retain(|action| studies.is_empty() || stays(action));
        }
        self.add(lines);
    }

    /// Adds one entry's lines, as an action on the screen in view.
    pub(super) fn add_undoable(&mut self, lines: Vec<JournalLine>) {
        let tag = self.actions.tag_for(&self.view);
        self.add_to_action(tag, lines);
    }

    pub(super) fn add_to_action(&mut self, tag: ActionTag, lines: Vec<JournalLine>) {
        if let Some(step) = self.add_own_lines(lines) {
            self.actions.record(tag, step);
        }
    }

    fn add_own_lines(&mut self, lines: Vec<JournalLine>) -> Option<UndoStep> {
        let JournalLine::Sound(entry) = lines.last()?.clone() else {
            return None;
        };
        self.add(lines);
        Some(self.own_step(entry))
    }

    fn own_step(&mut self, entry: Arc<HashedEntry>) -> UndoStep {
        self.actions.entries.insert(entry.id);
        UndoStep {
            adoptions: self.records(&entry.study).len(),
            entry,
        }
    }

    /// Gives the id of a study in which a limit has been adopted since the action.
    fn adopted_since<'a>(&self, action: &'a OwnAction) -> Option<&'a str> {
        let mut steps = action.steps.iter();
        let step = steps.find(|step| step.adoptions != self.records(&step.entry.study).len())?;
        Some(&step.entry.study)
    }

    pub fn can_undo(&self, view: &View) -> bool {
        let last = self.actions.done.iter().rfind(|action| action.is_in(view));
        self.draft().is_some() || last.is_some_and(|action| self.adopted_since(action).is_none())
    }

    pub fn undo(&mut self, view: &View) -> Result<Reversed, NotReversed> {
        if self.finish_draft() {
            return self.reverse_last(view, Direction::Undo);
        }
        // The edit was still waiting for its reason, so it has no entry to reverse.
        self.discard_draft();
        Ok(Reversed::new(Direction::Undo))
    }

    pub fn redo(&mut self, view: &View) -> Result<Reversed, NotReversed> {
        if self.finish_draft() {
            self.reverse_last(view, Direction::Redo)
        } else {
            Err(NotReversed::NothingToRedo)
        }
    }

    fn reverse_last(&mut self, view: &View, direction: Direction) -> Result<Reversed, NotReversed> {
        let [from, _] = self.actions.lists(direction);
        let place = from.iter().rposition(|action| action.is_in(view));
        let place = place.ok_or(match direction {
            Direction::Undo => NotReversed::NothingToUndo,
            Direction::Redo => NotReversed::NothingToRedo,
        })?;
        let action = from.remove(place);
        if let Some(id) = self.adopted_since(&action) {
            let refusal = NotReversed::AdoptedSince(self.study(id).name().into());
            // It goes on blocking the way, so that a second press cannot reach an earlier action.
            let [from, _] = self.actions.lists(direction);
            from.insert(place, action);
            return Err(refusal);
        }

        let (mut reversed, mut steps) = (Reversed::new(direction), Vec::new());
        for step in action.steps.iter().rev() {
            let id = &step.entry.study;
            let name = self.journal(id).study.name().to_owned();
            let reversal = self.reverse(step, direction, &mut reversed);
            let names = match reversal {
                Some(_) => &mut reversed.tests,
                None => &mut reversed.tests_left,
            };
            if id != LAB_RECORD && !names.contains(&name) {
                names.insert(0, name);
            }
            steps.extend(reversal);
        }
        if steps.is_empty() {
            return Err(NotReversed::ChangedSince(
                match reversed.tests_left.as_slice() {
                    [] => "the lab's settings".into(),
                    tests => list(tests),
                },
            ));
        }
        let [_, to] = self.actions.lists(direction);
        to.push(OwnAction { steps, ..action });
        Ok(reversed)
    }

    fn reverse(
        &mut self,
        step: &UndoStep,
        direction: Direction,
        reversed: &mut Reversed,
    ) -> Option<UndoStep> {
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
                .all(|candidate| self.actions.entries.contains(&candidate.entry.id))
        });
        if changes.is_empty() {
            return None;
        }
        reversed.note_before(journal, &changes);
        let kind = match direction {
            Direction::Undo => EntryKind::Undo,
            Direction::Redo => EntryKind::Redo,
        };
        let lines = self.prepare(id, Entry::new(kind, changes.clone()));
        let step = self.add_own_lines(lines);
        reversed.note_after(self.journal(id), &changes);
        step
    }
}

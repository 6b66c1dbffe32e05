//! Whole studies: starting, archiving and restoring them.

use std::sync::Arc;

use super::Lab;
use crate::journal::{Changes, Entry, EntryKind, JournalLine};
use crate::procedures::revision2::form::{KEEP, NEW_INSTRUMENT, STAGE};
use crate::study::{Study, field};

/// An action that is not yet in the lab.
pub struct PreparedAction {
    pub study: String,
    pub lines: Vec<JournalLine>,
}

impl Lab {
    /// Fills `entry` with the changes that turn the lab's study into `study`.
    pub(super) fn prepare_whole(&mut self, study: &Study, mut entry: Entry) -> PreparedAction {
        let (id, study) = if study.id.is_empty() {
            (self.new_id(), &self.with_settings(study.clone()))
        } else {
            (study.id.clone(), study)
        };
        entry.changes = Changes {
            from: entry.changes.from,
            ..Changes::between(&self.journal(&id).study, study)
        };
        let kept = self.journal(&id).defaults_to_keep(&entry.changes);
        entry.changes.add_settings(kept);
        self.assign_row_ids(&id, &mut entry.changes.add);
        let lines = self.prepare(&id, entry);
        PreparedAction { study: id, lines }
    }

    /// Begins a study with the contents of another, which `source` names, and returns its id.
    pub fn start(&mut self, study: Study, source: &str) -> String {
        let entry = Entry::bare(EntryKind::Start {
            source: source.into(),
        });
        let action = self.prepare_whole(
            &Study {
                id: String::new(),
                ..study
            },
            entry,
        );
        self.add(action.lines);
        action.study
    }

    /// A duplicate is for a new study, so it has no limit, existing or adopted.
    pub fn duplicate(&mut self, id: &str) -> String {
        let mut copy = Study::clone(&self.study(id));
        let of_the_limit = field::EXISTING.into_iter().chain([&STAGE, &NEW_INSTRUMENT]);
        for key in of_the_limit.map(|field| field.key).chain([KEEP]) {
            copy.set(key, "");
        }
        for earlier in self.study(id).earlier_mdls() {
            copy.set(&earlier.key(), "");
        }
        // Otherwise the copy would take the imports that are meant for the original.
        for name in self.study(id).test().other_names() {
            copy.remove_other_name(name);
        }
        let name = copy.name().to_owned();
        copy.set(field::ANALYTE.key, &format!("{name} (copy)"));
        self.start(copy, &format!("a duplicate of {name}"))
    }

    pub fn archive(&mut self, id: &str) {
        self.archive_because(id, "");
    }

    pub(super) fn archive_because(&mut self, id: &str, why: &str) {
        if self.finish_draft() && self.get(id).is_some() {
            self.commit(
                id,
                Entry {
                    why: why.into(),
                    ..Entry::bare(EntryKind::Archive)
                },
            );
        }
    }

    pub fn restore(&mut self, id: &str) {
        if self.is_archived(id) {
            self.commit(id, Entry::bare(EntryKind::Restore));
        }
    }

    pub fn is_archived(&self, id: &str) -> bool {
        self.journals
            .get(id)
            .is_some_and(|journal| journal.replay.is_archived())
    }

    pub fn archived(&self) -> impl Iterator<Item = &Arc<Study>> {
        let journals = self.journals.values();
        journals
            .filter(|journal| journal.replay.is_archived() && journal.holds_something())
            .map(|journal| &journal.study)
    }
}

//! Whole studies: starting, importing, archiving and restoring them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Lab;
use crate::journal::{
    Changes, Choices, ConfirmedLayout, Entry, EntryKind, Id, JournalLine, Location, Origins,
};
use crate::procedures::revision2::form::{KEEP, NEW_INSTRUMENT, STAGE};
use crate::study::{Study, field};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotTakenBack {
    #[error("A limit has been adopted since, so the import stays. Withdraw that limit first.")]
    Adopted,
    #[error("Nothing of that import is left to take back.")]
    Gone,
}

/// An action that is not yet in the lab.
pub struct PreparedAction {
    pub study: String,
    pub lines: Vec<JournalLine>,
}

impl Lab {
    /// Fills `entry` with the changes that turn the lab's study into `study`.
    fn prepare_whole(&mut self, study: &Study, mut entry: Entry) -> PreparedAction {
        let (id, study) = if study.id.is_empty() {
            (self.new_id(), &self.with_settings(study.clone()))
        } else {
            (study.id.clone(), study)
        };
        entry.changes = Changes {
            from: entry.changes.from,
            ..Changes::between(&self.journal(&id).study, study)
        };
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
        let name = copy.name().to_owned();
        copy.set(field::ANALYTE.key, &format!("{name} (copy)"));
        self.start(copy, &format!("a duplicate of {name}"))
    }

    /// Prepares the action that turns the lab's study into `study`. Nothing changes until its lines
    /// are added, so an import of many studies can be prepared a little at a time and still come in
    /// at once. `from` says where each new row stood in the file, and `layouts` are kept for the
    /// next import.
    pub fn prepare_import(
        &mut self,
        study: &Study,
        file: &str,
        from: Origins,
        layouts: BTreeMap<String, Choices>,
    ) -> PreparedAction {
        let numbered = layouts.into_iter().map(|(headings, choices)| {
            let latest = self.layouts.get(&headings).map_or(0, |kept| kept.revision);
            ConfirmedLayout {
                headings,
                revision: latest.saturating_add(1),
                choices,
            }
        });
        let kind = EntryKind::Import {
            file: file.into(),
            layouts: numbered.collect(),
        };
        let entry = Entry::new(
            kind,
            Changes {
                from,
                ..Changes::default()
            },
        );
        self.prepare_whole(study, entry)
    }

    /// The latest layout that any of the lab's PCs has confirmed for each row of headings.
    pub fn layouts(&self) -> impl Iterator<Item = (String, Choices)> {
        self.layouts
            .iter()
            .map(|(headings, latest)| (headings.clone(), latest.choices.clone()))
    }

    /// Takes out the rows that an import added. A study that is nothing but that import is archived.
    pub fn take_back(&mut self, id: &str, import: Id) -> Result<(), NotTakenBack> {
        let journal = self
            .journals
            .get(id)
            .filter(|journal| !journal.replay.is_archived());
        let (journal, entry) = journal
            .and_then(|journal| Some((journal, journal.log.get(import)?)))
            .ok_or(NotTakenBack::Gone)?;
        if journal
            .standing()
            .filter_map(|record| journal.log.get(record.id))
            .any(|adoption| journal.log.follows(adoption, entry))
        {
            return Err(NotTakenBack::Adopted);
        }
        let EntryKind::Import { file, .. } = &entry.kind else {
            return Err(NotTakenBack::Gone);
        };
        let file = file.clone();
        if journal.log.entries().len() == journal.log.pieces(entry).count() {
            let why = format!("Took back the import of {file}");
            self.commit(
                id,
                Entry {
                    why,
                    ..Entry::bare(EntryKind::Archive)
                },
            );
            return Ok(());
        }
        let mut changes = journal.reversal(entry, |_| true);
        for added in journal.log.changes(entry).flat_map(|changes| &changes.add) {
            let row = journal.replay.cells.row(added.id);
            if row.is_some_and(|row| row.is_kept && row.now != *added) {
                changes.write(Location::Row(added.id), "");
            }
        }
        if changes.is_empty() {
            return Err(NotTakenBack::Gone);
        }
        self.commit(id, Entry::new(EntryKind::TakeBack { file }, changes));
        Ok(())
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

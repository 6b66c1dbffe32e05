//! An import's entries: making them, and taking them back.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::study_journal::StudyJournal;
use super::{Lab, PreparedAction};
use crate::journal::{
    Changes, Choices, ConfirmedLayout, Entry, EntryKind, HashedEntry, Id, Location, Origins,
};
use crate::study::test::ALSO_CALLED;
use crate::study::{Study, field};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotTakenBack {
    /// This holds the test's name.
    #[error(
        "Nothing was taken back, because the MDL adopted for {0} uses results from this import. \
         Withdraw that MDL first."
    )]
    Adopted(String),
    #[error("Nothing of that import is left to take back.")]
    Gone,
}

/// What the entries of one import have in common.
pub struct ImportSource {
    file: String,
    /// This is empty for an import that changes only one study.
    together: String,
}

impl StudyJournal {
    fn rows_added_by(&self, entry: &Arc<HashedEntry>) -> HashSet<u32> {
        let added = self.log.changes(entry).flat_map(|changes| &changes.add);
        added.map(|row| row.id).collect()
    }

    fn has_limit_resting_on(&self, import: &Arc<HashedEntry>) -> bool {
        let rows = self.rows_added_by(import);
        self.standing().any(|record| {
            // A record whose results cannot be listed may rest on any.
            !record.is_whole || record.adopted.used().any(|row| rows.contains(&row.id))
        })
    }

    /// Gives the entry that takes an import back, unless nothing of it is left. A study that is
    /// nothing but that import is archived.
    fn taking_back(&self, import: &Arc<HashedEntry>, file: &str) -> Option<Entry> {
        if self.log.entries().len() == self.log.pieces(import).count() {
            return Some(Entry {
                why: format!("Took back the import of {file}"),
                ..Entry::bare(EntryKind::Archive)
            });
        }
        let is_later =
            |entry: &HashedEntry| entry.id != import.id && self.log.follows(entry, import);
        let mut adoptions = self.standing().filter_map(|record| self.log.get(record.id));
        let is_adopted_since = adoptions.any(|adoption| is_later(adoption));
        let rows = self.rows_added_by(import);
        let has_later_rows = self.study.measurements.iter().any(|row| {
            let kept = self
                .replay
                .cells
                .row(row.id)
                .filter(|_| !rows.contains(&row.id));
            kept.is_some_and(|kept| !row.is_empty() && kept.added_by.step > import.step)
        });
        // What has been entered since needs the name, units and procedure that the import gave.
        let mut changes = self.reversal(import, |location| match location {
            Location::Field(key) if key.starts_with(ALSO_CALLED) => true,
            Location::Field(key) if key == field::EXISTING_MDL.key => !is_adopted_since,
            Location::Field(_) | Location::Procedure => !is_adopted_since && !has_later_rows,
            _ => true,
        });
        for added in self.log.changes(import).flat_map(|changes| &changes.add) {
            let row = self.replay.cells.row(added.id);
            if row.is_some_and(|row| row.is_kept && row.now != *added) {
                changes.write(Location::Row(added.id), "");
            }
        }
        (!changes.is_empty())
            .then(|| Entry::new(EntryKind::TakeBack { file: file.into() }, changes))
    }
}

impl Lab {
    /// Begins an import of `file` that changes this many studies.
    pub fn import_source(&mut self, file: &str, studies: usize) -> ImportSource {
        ImportSource {
            file: file.into(),
            together: if studies > 1 {
                self.new_id()
            } else {
                String::new()
            },
        }
    }

    /// Prepares the action that turns the lab's study into `study`. Nothing changes until its lines
    /// are added, so an import of many studies can be prepared a little at a time and still come in
    /// at once. `from` says where each new row stood in the file, and `layouts` are kept for the
    /// next import.
    pub fn prepare_import(
        &mut self,
        study: &Study,
        source: &ImportSource,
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
            file: source.file.clone(),
            together: source.together.clone(),
            layouts: numbered.collect(),
        };
        let changes = Changes {
            from,
            ..Changes::default()
        };
        self.prepare_whole(study, Entry::new(kind, changes))
    }

    /// The latest layout that any of the lab's PCs has confirmed for each row of headings.
    pub fn layouts(&self) -> impl Iterator<Item = (String, Choices)> {
        self.layouts
            .iter()
            .map(|(headings, latest)| (headings.clone(), latest.choices.clone()))
    }

    /// Takes an import out of every study that it went into, given its entry in one of them. Either
    /// all of it is taken back or none. Returns how many studies it changed.
    pub fn take_back(&mut self, study: &str, import: Id) -> Result<usize, NotTakenBack> {
        let entry = self.journals.get(study).and_then(|it| it.log.get(import));
        let Some(EntryKind::Import { file, together, .. }) = entry.map(|entry| &entry.kind) else {
            return Err(NotTakenBack::Gone);
        };
        let is_part = |entry: &&Arc<HashedEntry>| match &entry.kind {
            EntryKind::Import { together: own, .. } if !own.is_empty() => own == together,
            _ => entry.id == import,
        };
        let mut entries = Vec::new();
        for (id, journal) in self.journals.iter().filter(|it| !it.1.replay.is_archived()) {
            let Some(part) = journal.log.entries().iter().find(is_part) else {
                continue;
            };
            if journal.has_limit_resting_on(part) {
                return Err(NotTakenBack::Adopted(journal.study.name().into()));
            }
            entries.extend(
                journal
                    .taking_back(part, file)
                    .map(|entry| (id.clone(), entry)),
            );
        }
        let studies = entries.len();
        for (id, entry) in entries {
            self.commit(&id, entry);
        }
        (studies > 0).then_some(studies).ok_or(NotTakenBack::Gone)
    }
}

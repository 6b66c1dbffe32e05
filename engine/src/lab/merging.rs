//! Lab files: saving one, and the union with one.

use std::collections::HashSet;
use std::sync::Arc;

use super::Lab;
use crate::journal::file::{self, LabFile, LabFileRefusal};
use crate::journal::{Entry, EntryKind, HashedEntry, Id, JournalLine, format1};
use crate::study::{LAB_RECORD, Study};

impl LabFile {
    /// Builds a lab from this file alone.
    pub fn lab(&self) -> Lab {
        let mut lab = Lab::new(0, 0);
        lab.unite_with(self);
        lab
    }

    /// Lists the file's studies in its own order, without the archived ones.
    pub fn studies(&self) -> Vec<Study> {
        let lab = Self {
            lines: self.lines.clone(),
            ..Self::default()
        }
        .lab();
        let journalled = lab.studies().map(|study| Study::clone(study));
        self.copies.iter().cloned().chain(journalled).collect()
    }

    /// This equals [`Lab::checksum`] for a lab that holds just this file.
    pub fn checksum(&self) -> Id {
        let migrated = self
            .copies
            .iter()
            .flat_map(format1::entries)
            .map(|entry| entry.id);
        let ids: HashSet<_> = self
            .lines
            .iter()
            .map(JournalLine::id)
            .chain(migrated)
            .collect();
        ids.into_iter().fold(Id::default(), Id::plus)
    }

    /// Yields the study of each line and copy. Every lab has the lab's record, so that is left out.
    pub(super) fn study_ids(&self) -> impl Iterator<Item = &str> {
        let copies = self.copies.iter().map(|study| study.id.as_str());
        let ids = self.lines.iter().map(JournalLine::study).chain(copies);
        ids.filter(|id| ![LAB_RECORD, ""].contains(id))
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.copies.is_empty()
    }
}

impl Lab {
    /// The draft is not an entry and is not written, so finish it first.
    pub fn write_file(&self) -> String {
        let latest = self
            .journals
            .iter()
            .filter(|(_, journal)| !journal.replay.latest.is_empty());
        let latest = latest.map(|(id, journal)| {
            (
                id.clone(),
                journal.replay.latest.iter().map(|entry| entry.id).collect(),
            )
        });
        file::write(
            self.journals
                .values()
                .flat_map(|journal| journal.log.lines()),
            latest.collect(),
        )
    }

    /// Lines that the lab has already are not checked again.
    pub fn read_file(&self, bytes: &[u8]) -> Result<LabFile, LabFileRefusal> {
        LabFile::read(bytes, &|text| {
            let (study, id) = JournalLine::address(text)?;
            let known = self.journals.get(study)?.log.get(id)?;
            (known.text() == text).then(|| JournalLine::Sound(known.clone()))
        })
    }

    pub(super) fn knows(&self, study: &str) -> bool {
        self.journals
            .get(study)
            .is_some_and(|journal| !journal.log.entries().is_empty())
    }

    /// A lab has no id, so a study in common is how a file shows that it is the same lab's.
    pub fn may_be_another_labs(&self, file: &LabFile) -> bool {
        let mut ids = self.journals.keys().filter(|id| *id != LAB_RECORD);
        let has_studies = self.draft.is_some() || ids.any(|id| self.knows(id));
        has_studies
            && file.study_ids().next().is_some()
            && !file.study_ids().any(|id| self.knows(id))
    }

    /// Takes in the file's entries and does no more. [`Self::merge`] is this, made safe from Replace.
    pub(super) fn unite_with(&mut self, file: &LabFile) {
        for study in &file.copies {
            self.merge_copy(study);
        }
        self.add(file.lines.clone());
    }

    pub(super) fn merge_copy(&mut self, study: &Study) -> usize {
        let mut entries = format1::entries(study);
        let is_known = |copy: &&Arc<HashedEntry>| {
            self.journals.get(&study.id).is_some_and(|journal| {
                journal.log.has(copy.id) || journal.replay.missing.contains(&copy.id)
            })
        };
        if let Some(copy) = entries
            .last()
            .filter(|copy| self.knows(&study.id) && !is_known(copy))
        {
            entries.push(HashedEntry::new(Entry {
                study: study.id.clone(),
                step: copy.step + 1,
                stamp: self.stamp.clone(),
                after: vec![copy.id],
                ..Entry::bare(EntryKind::Compare)
            }));
        }
        self.add(entries.into_iter().map(JournalLine::Sound).collect())
    }
}

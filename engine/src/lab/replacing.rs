//! Replace, and keeping what it does from spreading.
//!
//! Replace speaks for one PC, but its entries travel as any others do. So wherever they meet a lab
//! or a file that still has what they remove, a merge puts that back.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt;
use std::sync::Arc;

use super::Lab;
use super::study_journal::StudyJournal;
use crate::journal::file::LabFile;
use crate::journal::{Changes, Entry, EntryKind, HashedEntry, JournalLine, Location};
use crate::study::{LAB_RECORD, Study};
use crate::words::list;

/// Replace's entries are known by these stored reasons, as release 2.0.0's are, so neither may change.
const STUDY_REPLACED: &str = "Replaced by a lab file that lacks it";
const SETTINGS_REPLACED: &str = "Replaced by the settings of a lab file";

const KEPT_AFTER_REPLACE: &str = "Still in use when a lab file was merged, after Replace";

/// What a Replace on one side of a merge would take from the other side.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Removals {
    /// Each study's name is under its id.
    studies: BTreeMap<String, String>,
    /// These fields of the lab's record have the texts that they would lose.
    settings: BTreeMap<String, String>,
}

impl Removals {
    pub fn is_empty(&self) -> bool {
        self.studies.is_empty() && self.settings.is_empty()
    }

    pub fn has_studies(&self) -> bool {
        !self.studies.is_empty()
    }

    fn between(replaced: &Lab, other: &Lab) -> Self {
        let is_removed = |study: &&Arc<Study>| {
            let (here, there) = (replaced.journals.get(&study.id), &other.journals[&study.id]);
            let archivings = here.map(StudyJournal::archivings_by_replace);
            archivings.is_some_and(|all| all.iter().any(|entry| !there.log.has(entry.id)))
        };
        let studies = other.studies().filter(is_removed);
        let records = [replaced, other].map(|lab| lab.journals.get(LAB_RECORD));
        Self {
            studies: studies
                .map(|study| (study.id.clone(), study.name().into()))
                .collect(),
            settings: match records {
                [Some(replaced), Some(other)] => settings_lost(replaced, other),
                _ => BTreeMap::new(),
            },
        }
    }
}

/// Names every study, as in `Ammonia, TSS and the lab's settings`.
impl fmt::Display for Removals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = (!self.settings.is_empty()).then(|| "the lab's settings".into());
        let names: Vec<_> = self.studies.values().cloned().chain(settings).collect();
        f.write_str(&list(&names))
    }
}

fn is_by_replace(entry: &Entry) -> bool {
    match entry.kind {
        EntryKind::Archive => entry.why == STUDY_REPLACED,
        EntryKind::Edit => entry.why == SETTINGS_REPLACED && entry.study == LAB_RECORD,
        _ => false,
    }
}

/// Finds the fields of `other` that Replace has written over, and that nobody changed by hand.
fn settings_lost(replaced: &StudyJournal, other: &StudyJournal) -> BTreeMap<String, String> {
    let mut changed_by_hand = HashSet::new();
    for entry in replaced
        .log
        .entries()
        .iter()
        .filter(|entry| !is_by_replace(entry))
    {
        for key in entry.changes.fields.keys() {
            changed_by_hand.extend(entry.replaces.iter().map(|giver| (key, *giver)));
        }
    }
    let is_lost = |(key, text): &(&String, &String)| {
        let location = Location::Field((*key).clone());
        let [here, there] = [replaced, other].map(|side| side.replay.cells.candidates(&location));
        let is_written_over = here.iter().any(|candidate| {
            let entry = &candidate.entry;
            is_by_replace(entry) && !other.log.has(entry.id) && candidate.text != text.as_str()
        });
        let mut givers = there.iter().map(|candidate| candidate.entry.id);
        is_written_over && givers.any(|giver| !changed_by_hand.contains(&(*key, giver)))
    };
    let lost = other.study.fields.iter().filter(is_lost);
    lost.map(|(key, text)| (key.clone(), text.clone()))
        .collect()
}

impl StudyJournal {
    /// This is empty if the study was also deleted on purpose.
    fn archivings_by_replace(&self) -> Vec<&Arc<HashedEntry>> {
        let (archivings, _) = self.replay.archivings_and_edits();
        if archivings.iter().all(|entry| is_by_replace(entry)) {
            archivings
        } else {
            vec![]
        }
    }
}

impl Lab {
    fn replace_entries(&self) -> impl Iterator<Item = &Arc<HashedEntry>> {
        let journals = self.journals.values();
        let entries = journals.flat_map(|journal| journal.log.entries());
        entries.filter(|entry| is_by_replace(entry))
    }

    /// The count rises whenever [`Self::would_remove_from`] may have more to say of the same file.
    pub fn count_replace_entries(&self) -> usize {
        self.replace_entries().count()
    }

    /// Adds up those of the file's studies in which only one side knows of a Replace. There are
    /// usually none.
    fn replaced_part_of(&self, file: &LabFile) -> Self {
        let in_file = file.lines.iter().filter_map(|line| match line {
            JournalLine::Sound(entry) if is_by_replace(entry) => Some((&entry.study, entry.id)),
            _ => None,
        });
        let here = self.replace_entries().map(|entry| (&entry.study, entry.id));
        let (in_file, here): (BTreeSet<_>, BTreeSet<_>) = (in_file.collect(), here.collect());
        let ids: HashSet<_> = in_file
            .symmetric_difference(&here)
            .map(|(study, _)| study.as_str())
            .collect();
        let lines = file.lines.iter().filter(|line| ids.contains(line.study()));
        let copies = file.copies.iter().filter(|copy| ids.contains(&*copy.id));
        let part = LabFile {
            lines: lines.cloned().collect(),
            copies: copies.cloned().collect(),
            remarks: vec![],
        };
        part.lab()
    }

    /// What a Replace on this PC would take from the PCs that use the file.
    pub fn would_remove_from(&self, file: &LabFile) -> Removals {
        Removals::between(self, &self.replaced_part_of(file))
    }

    /// What a Replace on either side would take from the other.
    pub fn removals(&self, file: &LabFile) -> Removals {
        let theirs = self.replaced_part_of(file);
        let (mut removals, from_here) = (
            Removals::between(self, &theirs),
            Removals::between(&theirs, self),
        );
        removals.studies.extend(from_here.studies);
        removals.settings.extend(from_here.settings);
        removals
    }

    /// Takes in the file's entries, and keeps whatever a Replace on one side would take from the
    /// other. Returns how many lines were new.
    pub fn merge(&mut self, file: &LabFile) -> usize {
        self.merge_and(file, &EntryKind::Restore, KEPT_AFTER_REPLACE)
    }

    /// As `merge`, but the studies that a Replace archived are deleted for every PC.
    pub fn merge_deleting_replaced(&mut self, file: &LabFile) -> usize {
        self.merge_and(
            file,
            &EntryKind::Archive,
            "Deleted on every PC, after Replace",
        )
    }

    fn merge_and(&mut self, file: &LabFile, answer: &EntryKind, why: &str) -> usize {
        let (removals, before) = (self.removals(file), self.unsaved.len());
        self.unite_with(file);
        for id in removals.studies.keys() {
            let entry = Entry {
                why: why.into(),
                ..Entry::bare(answer.clone())
            };
            self.commit(id, entry);
        }
        self.write_settings(removals.settings, KEPT_AFTER_REPLACE);
        self.unsaved.len() - before
    }

    fn write_settings(&mut self, fields: BTreeMap<String, String>, why: &str) {
        if !fields.is_empty() {
            let changes = Changes {
                fields,
                ..Changes::default()
            };
            let entry = Entry {
                why: why.into(),
                ..Entry::new(EntryKind::Edit, changes)
            };
            self.commit(LAB_RECORD, entry);
        }
    }

    /// Whether the file has one of the studies that this PC works on, or deleted on purpose.
    pub fn works_on_a_study_of(&self, file: &LabFile) -> bool {
        file.study_ids()
            .any(|id| self.knows(id) && self.journals[id].archivings_by_replace().is_empty())
    }

    /// Takes in the file's entries, and archives every study that the file lacks or has archived.
    /// Another lab's file brings its own settings. Returns how many studies were archived.
    pub fn replace_with(&mut self, file: &LabFile) -> usize {
        let (theirs, is_same_lab) = (file.lab(), self.works_on_a_study_of(file));
        let lost_earlier = Removals::between(self, &theirs).settings;
        let entered_since = self.settings_missing_from(&theirs);
        self.unite_with(file);

        let ids = self.studies().map(|study| study.id.clone());
        let others: Vec<_> = ids.filter(|id| theirs.get(id).is_none()).collect();
        for id in &others {
            self.archive_because(id, STUDY_REPLACED);
        }
        for study in theirs.studies() {
            let replay = &self.journal(&study.id).replay;
            if !replay.archivings_and_edits().0.is_empty() {
                self.commit(&study.id, Entry::bare(EntryKind::Restore));
            }
        }
        if is_same_lab {
            self.write_settings(lost_earlier, KEPT_AFTER_REPLACE);
        } else {
            let mut settings = self.settings_unlike(theirs.record());
            settings.extend(entered_since);
            self.write_settings(settings, SETTINGS_REPLACED);
        }
        others.len()
    }

    /// A study that comes back after a Replace has the samples that were entered since `backup` was
    /// saved. Their flows are among what that Replace wrote over.
    fn settings_missing_from(&self, backup: &Self) -> BTreeMap<String, String> {
        let journals = backup
            .studies()
            .filter_map(|study| self.journals.get(&study.id));
        let archiving = journals
            .flat_map(StudyJournal::archivings_by_replace)
            .next();
        let Some((archiving, record)) = archiving.zip(self.journals.get(LAB_RECORD)) else {
            return BTreeMap::new();
        };
        let mut entries = record.log.entries().iter();
        let replacing =
            entries.rfind(|entry| is_by_replace(entry) && entry.stamp == archiving.stamp);
        let changes = replacing
            .map(|entry| record.changed_by(entry))
            .unwrap_or_default();
        let missing = changes
            .into_iter()
            .filter_map(|change| match change.location {
                Location::Field(key)
                    if !change.before.is_empty() && backup.record().typed(&key).is_empty() =>
                {
                    Some((key, change.before))
                }
                _ => None,
            });
        missing.collect()
    }

    /// Gives `wanted`'s text for each field of the lab's record that has another, or is in conflict.
    fn settings_unlike(&self, wanted: &Study) -> BTreeMap<String, String> {
        let Some(journal) = self.journals.get(LAB_RECORD) else {
            return BTreeMap::new();
        };
        let differs = |key: &&String| {
            let candidates = journal
                .replay
                .cells
                .candidates(&Location::Field((*key).clone()));
            candidates
                .iter()
                .any(|candidate| candidate.text != wanted.typed(key))
        };
        let keys = journal.study.fields.keys().chain(wanted.fields.keys());
        keys.filter(differs)
            .map(|key| (key.clone(), wanted.typed(key).into()))
            .collect()
    }
}

//! Keeping the lab and the browser's store in step, while other tabs write to that store too.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Lab;
use super::file::{FORMAT, read_study, write_study};
use super::history::same_version;
use crate::study::Study;

/// A study as stored, under its id.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    /// New at each write. A write goes ahead only if the stored one is the one that it started from.
    pub revision: String,
    pub format: u32,
    pub json: String,
}

/// What the store holds under an id.
pub enum Stored {
    Nothing,
    Record(Record),
    /// Not even a record, as text.
    Other(String),
}

pub struct Write {
    pub id: String,
    pub expected: Option<String>,
    /// The new revision and version. `None` deletes.
    new: Option<(String, Arc<Study>)>,
}

impl Write {
    pub fn record(&self) -> Option<Record> {
        self.new.as_ref().map(|(revision, study)| Record {
            revision: revision.clone(),
            format: FORMAT,
            json: write_study(study),
        })
    }

    pub fn rows(&self) -> usize {
        self.new
            .as_ref()
            .map_or(0, |(_, study)| study.measurements.len())
    }
}

#[derive(Clone, PartialEq)]
pub struct Unreadable {
    /// Completes "It …".
    pub why: String,
    pub text: String,
}

#[derive(Default)]
pub struct Ledger {
    saved: BTreeMap<String, (String, Arc<Study>)>,
    /// Never written over.
    pub unreadable: BTreeMap<String, Unreadable>,
}

impl Ledger {
    /// What must be written for the store to match the lab.
    pub fn pending(&self, lab: &mut Lab) -> Vec<Write> {
        let changed = lab.studies().filter(|study| {
            !same_version(Some(study), self.saved.get(&study.id).map(|saved| &saved.1))
        });
        let changed: Vec<_> = changed.cloned().collect();
        let write = |id: &String, new| Write {
            id: id.clone(),
            expected: self.saved.get(id).map(|saved| saved.0.clone()),
            new,
        };
        let mut writes: Vec<_> = self
            .saved
            .keys()
            .filter(|id| lab.get(id).is_none())
            .map(|id| write(id, None))
            .collect();
        writes.extend(
            changed
                .iter()
                .map(|study| write(&study.id, Some((lab.new_id(), study.clone())))),
        );
        writes
    }

    pub fn written(&mut self, writes: Vec<Write>) {
        for write in writes {
            match write.new {
                Some(saved) => self.saved.insert(write.id, saved),
                None => self.saved.remove(&write.id),
            };
        }
    }

    /// Each unsaved study beside its saved version, for a page that is closing before its write is done.
    pub fn unfinished(&self, lab: &mut Lab) -> Vec<Unfinished> {
        let before = |id: &str| self.saved.get(id).map(|saved| write_study(&saved.1));
        let unfinished = |write: Write| {
            Some(Unfinished {
                format: FORMAT,
                before: before(&write.id),
                after: write.record()?.json,
            })
        };
        self.pending(lab)
            .into_iter()
            .filter_map(unfinished)
            .collect()
    }

    /// The revision and id of the study that was written last.
    pub fn newest(&self) -> Option<(&str, &str)> {
        self.saved
            .iter()
            .map(|(id, saved)| (saved.0.as_str(), id.as_str()))
            .max()
    }

    pub fn ids(&self) -> impl Iterator<Item = &String> {
        self.saved.keys()
    }

    /// Takes in what the store holds, merged with anything not yet saved here. Gives whether the lab changed.
    pub fn receive(&mut self, lab: &mut Lab, id: &str, stored: Stored) -> bool {
        let theirs = match stored {
            Stored::Nothing if !self.saved.contains_key(id) => return false,
            Stored::Record(record)
                if record.format <= FORMAT
                    && self
                        .saved
                        .get(id)
                        .is_some_and(|saved| saved.0 == record.revision) =>
            {
                return false;
            }
            Stored::Nothing => None,
            Stored::Record(record) => match read_study(&record.json, record.format) {
                Ok(study) => Some((
                    record.revision,
                    lab.numbered(Study {
                        id: id.into(),
                        ..study
                    }),
                )),
                Err(why) => {
                    return self.set_aside(
                        lab,
                        id,
                        Unreadable {
                            why,
                            text: record.json,
                        },
                    );
                }
            },
            Stored::Other(text) => {
                return self.set_aside(
                    lab,
                    id,
                    Unreadable {
                        why: "is damaged".into(),
                        text,
                    },
                );
            }
        };
        let base = self.saved.remove(id).map(|saved| saved.1);
        self.saved
            .extend(theirs.clone().map(|saved| (id.into(), saved)));
        let (ours, theirs) = (lab.get(id).cloned(), theirs.map(|saved| saved.1));
        let result = match (ours, theirs) {
            (ours, theirs) if same_version(ours.as_ref(), base.as_ref()) => theirs,
            (Some(ours), Some(theirs)) => {
                let (merged, clashed) = ours.merged(&base.unwrap_or_default(), &theirs);
                if clashed {
                    add(lab, theirs.copy("from another tab"));
                }
                Some(Arc::new(merged))
            }
            // An edit outweighs a deletion.
            (ours, theirs) => ours.or(theirs),
        };
        lab.place(id, result);
        true
    }

    /// Our own version, if any, moves to a new id.
    fn set_aside(&mut self, lab: &mut Lab, id: &str, unreadable: Unreadable) -> bool {
        self.saved.remove(id);
        self.unreadable.insert(id.into(), unreadable);
        lab.place(id, None)
            .map(|ours| {
                add(
                    lab,
                    Study {
                        id: String::new(),
                        ..Study::clone(&ours)
                    },
                );
            })
            .is_some()
    }
}

fn add(lab: &mut Lab, study: Study) {
    let study = lab.numbered(study);
    lab.place(&study.id.clone(), Some(study));
}

#[derive(Serialize, Deserialize)]
pub struct Unfinished {
    format: u32,
    before: Option<String>,
    after: String,
}

impl Unfinished {
    /// Makes the edits again, whether or not their write went through. False if they cannot be read.
    pub fn finish(&self, lab: &mut Lab) -> bool {
        let before = self.before.as_ref().map_or_else(
            || Ok(Study::default()),
            |json| read_study(json, self.format),
        );
        let (Ok(before), Ok(after)) = (before, read_study(&self.after, self.format)) else {
            return false;
        };
        let merged = lab
            .get(&after.id)
            .map(|stored| after.merged(&before, stored).0);
        add(lab, merged.unwrap_or(after));
        true
    }
}

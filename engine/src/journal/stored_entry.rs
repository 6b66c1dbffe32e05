//! An entry as JSON. `docs/formats.md` describes each member.
//!
//! **An entry's id is a hash of this text**, so the members keep their names and their order.

use std::mem::take;
use std::sync::Arc;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::adoption_snapshot::AdoptionSnapshot;
use super::changes::Changes;
use super::entry::{Choices, ConfirmedLayout, Entry, EntryKind, Stamp};
use super::id::Id;
use crate::study::Adopted;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum StoredKind {
    #[default]
    Edit,
    Undo,
    Redo,
    Start,
    Import,
    TakeBack,
    Change,
    Adopt,
    Withdraw,
    Archive,
    Restore,
    Settle,
    AcceptLoss,
    Part,
    Migrated,
    Copy,
    Compare,
    CarryOver,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredEntry {
    study: String,
    step: u32,
    did: StoredKind,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    at: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    by: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    why: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    source: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    together: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    layouts: Vec<(String, u32, Choices)>,
    #[serde(default, skip_serializing_if = "Changes::is_empty")]
    set: Changes,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    adopts: Option<Box<AdoptionSnapshot>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    record: Option<Arc<Adopted>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    accepts: Vec<Id>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    distinct: Vec<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    after: Vec<Id>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    replaces: Vec<Id>,
}

impl From<Entry> for StoredEntry {
    fn from(entry: Entry) -> Self {
        let mut stored = Self {
            study: entry.study,
            step: entry.step,
            at: entry.stamp.at,
            by: entry.stamp.by,
            why: entry.why,
            set: entry.changes,
            after: entry.after,
            replaces: entry.replaces,
            ..Self::default()
        };
        stored.did = match entry.kind {
            EntryKind::Edit => StoredKind::Edit,
            EntryKind::Undo => StoredKind::Undo,
            EntryKind::Redo => StoredKind::Redo,
            EntryKind::Change => StoredKind::Change,
            EntryKind::Withdraw => StoredKind::Withdraw,
            EntryKind::Archive => StoredKind::Archive,
            EntryKind::Restore => StoredKind::Restore,
            EntryKind::Part => StoredKind::Part,
            EntryKind::Copy => StoredKind::Copy,
            EntryKind::Compare => StoredKind::Compare,
            EntryKind::CarryOver => StoredKind::CarryOver,

            EntryKind::Start { source } => {
                stored.source = source;
                StoredKind::Start
            }
            EntryKind::Import {
                file,
                together,
                layouts,
            } => {
                stored.together = together;
                stored.source = file;
                stored.layouts = layouts
                    .into_iter()
                    .map(|layout| (layout.headings, layout.revision, layout.choices))
                    .collect();
                StoredKind::Import
            }
            EntryKind::TakeBack { file } => {
                stored.source = file;
                StoredKind::TakeBack
            }
            EntryKind::Adopt(snapshot) => {
                stored.adopts = Some(snapshot);
                StoredKind::Adopt
            }
            EntryKind::Settle { distinct } => {
                stored.distinct = distinct;
                StoredKind::Settle
            }
            EntryKind::AcceptLoss { lost } => {
                stored.accepts = lost;
                StoredKind::AcceptLoss
            }
            EntryKind::Migrated { record } => {
                stored.record = record;
                StoredKind::Migrated
            }
        };
        stored
    }
}

impl TryFrom<StoredEntry> for Entry {
    type Error = &'static str;

    fn try_from(mut stored: StoredEntry) -> Result<Self, Self::Error> {
        let layout = |(headings, revision, choices)| ConfirmedLayout {
            headings,
            revision,
            choices,
        };
        let kind = match take(&mut stored.did) {
            StoredKind::Edit => EntryKind::Edit,
            StoredKind::Undo => EntryKind::Undo,
            StoredKind::Redo => EntryKind::Redo,
            StoredKind::Change => EntryKind::Change,
            StoredKind::Withdraw => EntryKind::Withdraw,
            StoredKind::Archive => EntryKind::Archive,
            StoredKind::Restore => EntryKind::Restore,
            StoredKind::Part => EntryKind::Part,
            StoredKind::Copy => EntryKind::Copy,
            StoredKind::Compare => EntryKind::Compare,
            StoredKind::CarryOver => EntryKind::CarryOver,

            StoredKind::Start => EntryKind::Start {
                source: take(&mut stored.source),
            },
            StoredKind::Import => EntryKind::Import {
                file: take(&mut stored.source),
                together: take(&mut stored.together),
                layouts: stored.layouts.drain(..).map(layout).collect(),
            },
            StoredKind::TakeBack => EntryKind::TakeBack {
                file: take(&mut stored.source),
            },
            StoredKind::Adopt => {
                EntryKind::Adopt(stored.adopts.take().ok_or("an adoption lacks its record")?)
            }
            StoredKind::Settle => EntryKind::Settle {
                distinct: take(&mut stored.distinct),
            },
            StoredKind::AcceptLoss => EntryKind::AcceptLoss {
                lost: take(&mut stored.accepts),
            },
            StoredKind::Migrated => EntryKind::Migrated {
                record: stored.record.take(),
            },
        };
        let entry = Self {
            study: take(&mut stored.study),
            step: take(&mut stored.step),
            kind,
            stamp: Stamp {
                at: take(&mut stored.at),
                by: take(&mut stored.by),
            },
            why: take(&mut stored.why),
            changes: take(&mut stored.set),
            after: take(&mut stored.after),
            replaces: take(&mut stored.replaces),
        };
        // Whatever is left over would otherwise be dropped without a word.
        if stored != StoredEntry::default() {
            return Err("an entry has a member that its kind does not have");
        }
        Ok(entry)
    }
}

impl Serialize for Entry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredEntry::from(self.clone()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        StoredEntry::deserialize(deserializer)?
            .try_into()
            .map_err(D::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::journal::JournalLine;
    use crate::journal::file::LabFile;
    use crate::journal::line::HashedEntry;

    #[test]
    fn each_entry_of_format_2_is_written_again_byte_for_byte() {
        let file = LabFile::read(include_bytes!("../../../tests/formats/lab-2.json"), &|_| {
            None
        })
        .unwrap();
        assert!(!file.lines.is_empty());
        for line in &file.lines {
            let JournalLine::Sound(entry) = line else {
                continue;
            };
            assert_eq!(HashedEntry::new(Entry::clone(entry)).text(), line.text());
        }
    }

    /// The kinds that the fixture lacks, as docs/formats.md gives them.
    #[test]
    fn the_other_kinds_are_written_as_they_were_read() {
        for rest in [
            r#""take-back","at":"2026-03-09T09:14:05-06:00","source":"a.csv","set":{"rows":[[4,false]]}"#,
            r#""change","by":"QA","why":"Slip","set":{"fields":{"spike":"0.5"}}"#,
            r#""compare""#,
            r#""carry-over""#,
            r#""import","source":"a.csv","layouts":[["result",2,{"column:0":"Result"}]]"#,
        ] {
            let json = format!(r#"{{"study":"a","step":1,"did":{rest}}}"#);
            assert_eq!(
                crate::json::to_json(&serde_json::from_str::<Entry>(&json).unwrap()),
                json
            );
        }
    }

    #[test]
    fn a_member_of_another_kind_is_refused() {
        let read = |rest: &str| {
            serde_json::from_str::<Entry>(&format!(r#"{{"study":"a","step":1,{rest}}}"#))
        };
        assert!(read(r#""did":"settle","distinct":[4]"#).is_ok());
        assert!(read(r#""did":"edit","distinct":[4]"#).is_err());
        assert!(read(r#""did":"adopt""#).is_err());
    }
}

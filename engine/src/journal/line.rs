//! An entry as it is stored: one line of text, which never changes.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::entry::{Entry, EntryKind};
use super::id::Id;
use crate::ProcedureId;
use crate::json::to_json;

const BEFORE_ID: &str = "{\"id\":\"";
const BEFORE_ENTRY: &str = "\",\"entry\":";

#[derive(Clone, Debug, PartialEq)]
pub enum JournalLine {
    Sound(Arc<HashedEntry>),
    Flawed(Arc<Flaw>),
}

/// An entry with its stored text, and the id that is the hash of its JSON.
#[derive(Debug)]
pub struct HashedEntry {
    pub(crate) id: Id,
    text: Box<str>,
    entry: Entry,
}

impl PartialEq for HashedEntry {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Deref for HashedEntry {
    type Target = Entry;

    fn deref(&self) -> &Entry {
        &self.entry
    }
}

impl HashedEntry {
    pub(crate) fn new(entry: Entry) -> Arc<Self> {
        let json = to_json(&entry);
        let id = Id::of(&json);
        let text = format!("{BEFORE_ID}{id}{BEFORE_ENTRY}{json}}}").into();
        Arc::new(Self { id, text, entry })
    }

    /// Entries sort by this key. The id breaks a tie, the same way on every PC.
    pub(crate) fn order(&self) -> (u32, Id) {
        (self.step, self.id)
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }
}

/// What was found in place of an entry. It is kept, and counts for nothing.
#[derive(Debug, PartialEq)]
pub struct Flaw {
    pub(crate) id: Id,
    text: Box<str>,
    /// This is empty if the line does not name its study.
    pub(crate) study: String,
    pub(crate) cause: FlawCause,
    /// The ids that the sound entry may have.
    pub(crate) stands_for: Vec<Id>,
    /// This is the entry that the line claims to be, if it can be read. It is used only to tell the
    /// user which entry is meant.
    pub(crate) claims: Option<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FlawCause {
    /// It does not match its id.
    Altered,
    /// It is not an entry at all.
    Unreadable,
    /// It matches its id, but says what this version does not know.
    Newer,
    /// A file named it as a study's latest, and did not hold it.
    Missing,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredFlaw {
    Altered(String),
    Missing(String, Id),
}

/// The id that a line gives itself, and the text of its entry.
fn split_id_and_entry(text: &str) -> Option<(Id, &str)> {
    let (id, rest) = text.strip_prefix(BEFORE_ID)?.split_at_checked(Id::DIGITS)?;
    let json = rest.strip_prefix(BEFORE_ENTRY)?.strip_suffix('}')?;
    Some((Id::parse(id)?, json))
}

/// Finds a member's text in JSON that may be broken.
fn member(text: &str, name: &str) -> Option<String> {
    let (_, rest) = text.split_once(&format!("\"{name}\":"))?;
    String::deserialize(&mut serde_json::Deserializer::from_str(rest)).ok()
}

fn is_understood(entry: &Entry) -> bool {
    entry.changes.procedure != Some(ProcedureId::Unset)
        && !matches!(&entry.kind, EntryKind::Migrated { record: Some(record) } if !record.is_whole())
}

impl JournalLine {
    pub(crate) fn by_study(lines: Vec<Self>) -> BTreeMap<String, Vec<Self>> {
        let mut studies = BTreeMap::<_, Vec<_>>::new();
        for line in lines {
            studies
                .entry(line.study().to_owned())
                .or_default()
                .push(line);
        }
        studies
    }

    /// Reads a line of a file, and checks its id against its text.
    pub fn checked(text: &str) -> Self {
        Self::sound(text, true).unwrap_or_else(|| match serde_json::from_str(text) {
            // A later version may understand what an earlier one set aside.
            Ok(StoredFlaw::Altered(found)) => {
                Self::sound(&found, true).unwrap_or_else(|| Self::altered(found))
            }
            Ok(StoredFlaw::Missing(study, id)) => Self::missing(study, id),
            Err(_) => Self::altered(text.into()),
        })
    }

    /// Reads a line of the browser's store. Its id was checked on the way in, and is not checked
    /// again.
    pub fn stored(text: &str) -> Self {
        Self::sound(text, false).unwrap_or_else(|| Self::checked(text))
    }

    fn sound(text: &str, check: bool) -> Option<Self> {
        let (id, json) =
            split_id_and_entry(text).filter(|(id, json)| !check || Id::of(json) == *id)?;
        let entry = serde_json::from_str(json).ok().filter(is_understood)?;
        let text = text.into();
        Some(Self::Sound(Arc::new(HashedEntry { id, text, entry })))
    }

    fn altered(found: String) -> Self {
        let json = found.split_once(BEFORE_ENTRY);
        let json = json.and_then(|(_, rest)| rest.strip_suffix('}'));
        let claimed = member(&found, "id").and_then(|id| Id::parse(&id));
        let hashed = json.map(Id::of);
        let claims = json.and_then(|json| serde_json::from_str(json).ok());
        let cause = match claimed {
            Some(_) if claimed == hashed => FlawCause::Newer,
            None if claims.is_none() => FlawCause::Unreadable,
            _ => FlawCause::Altered,
        };
        let study = member(&found, "study").unwrap_or_default();
        let stands_for = claimed.into_iter().chain(hashed).collect();
        Self::flawed(
            &StoredFlaw::Altered(found),
            study,
            cause,
            stands_for,
            claims,
        )
    }

    pub(super) fn missing(study: String, id: Id) -> Self {
        let kept = StoredFlaw::Missing(study.clone(), id);
        Self::flawed(&kept, study, FlawCause::Missing, vec![id], None)
    }

    fn flawed(
        kept: &StoredFlaw,
        study: String,
        cause: FlawCause,
        stands_for: Vec<Id>,
        claims: Option<Entry>,
    ) -> Self {
        let text = to_json(kept);
        let (id, text) = (Id::of(&text), text.into());
        Self::Flawed(Arc::new(Flaw {
            id,
            text,
            study,
            cause,
            stands_for,
            claims,
        }))
    }

    /// Returns the study and id that a line claims, without parsing the rest.
    pub(crate) fn address(text: &str) -> Option<(&str, Id)> {
        let (id, json) = split_id_and_entry(text)?;
        Some((json.strip_prefix("{\"study\":\"")?.split('"').next()?, id))
    }

    pub fn id(&self) -> Id {
        match self {
            Self::Sound(entry) => entry.id,
            Self::Flawed(flaw) => flaw.id,
        }
    }

    pub fn study(&self) -> &str {
        match self {
            Self::Sound(entry) => &entry.study,
            Self::Flawed(flaw) => &flaw.study,
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Self::Sound(entry) => &entry.text,
            Self::Flawed(flaw) => &flaw.text,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::journal::{Changes, EntryKind};
    use crate::study::{Column, Kind, Measurement};
    use crate::test_support::seeded;

    const AWKWARD: &str = r#"(0\.2|["\\\x00-\x1f\x7fµ ]|\PC){0,4}"#;

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_entry_is_read_back_from_its_line(
            rows in prop::collection::vec((any::<u32>(), 0..32_u32, 0..4_usize, prop::collection::vec((0..Column::ALL.len(), AWKWARD), 0..5)), 0..4),
            why in AWKWARD,
            from in prop::collection::vec((AWKWARD, any::<u32>()), 0..4),
        ) {
            let add = rows.iter().map(|(id, shift, kind, cells)| {
                let mut row = Measurement::new(Kind::ALL[*kind]);
                row.id = id >> shift;
                for (column, text) in cells {
                    row.set(Column::ALL[*column], text);
                }
                row.into()
            });
            let from = from.iter().map(|(sheet, row)| (sheet.as_str(), *row)).collect();
            let entry = Entry { why, ..Entry::new(EntryKind::Import { file: "a.csv".into(), together: String::new(), layouts: vec![] }, Changes { add: add.collect(), from, ..Changes::default() }) };
            let sealed = HashedEntry::new(entry.clone());
            prop_assert!(matches!(JournalLine::checked(sealed.text()), JournalLine::Sound(back) if **back == entry));
        }
    }
}

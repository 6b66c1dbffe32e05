//! The first release's studies, and the entries that they become.
//!
//! **The mapping never changes.** Two PCs must get the same entries from one study, years apart.

use std::collections::HashSet;
use std::sync::Arc;

use serde::Deserialize;

use super::changes::{Changes, Location};
use super::entry::{Entry, EntryKind};
use super::id::Id;
use super::line::HashedEntry;
use crate::ProcedureId;
use crate::UnknownProcedure;
use crate::json::to_json;
use crate::study::{Adopted, Study};

/// Each message completes a sentence that begins with the study, such as "This study …".
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum UnreadableStudy {
    #[error("was saved by a newer version of MDL Calculator")]
    Newer,
    #[error("is damaged: {0}")]
    Damaged(String),
    #[error(transparent)]
    Procedure(#[from] UnknownProcedure),
    #[error("is damaged: an adopted record does not match its results")]
    Record,
}

/// A study as the first release's store holds it, under its id.
#[derive(Clone, Debug)]
pub struct Stored {
    pub format: u32,
    pub json: String,
}

impl Stored {
    pub fn study(&self, id: &str) -> Result<Study, UnreadableStudy> {
        if self.format > 1 {
            return Err(UnreadableStudy::Newer);
        }
        let study = read(&self.json)?;
        Ok(Study {
            id: id.into(),
            ..study
        })
    }
}

/// Edits that the first release was still saving when its page closed.
#[derive(Deserialize)]
pub struct Unfinished {
    pub before: Option<String>,
    pub after: String,
}

pub fn read(json: &str) -> Result<Study, UnreadableStudy> {
    #[derive(Deserialize)]
    struct ProcedureName {
        procedure: String,
    }
    // A procedure from a later release has a message of its own, since it is no damage.
    if let Ok(ProcedureName { procedure }) = serde_json::from_str(json) {
        procedure.parse::<ProcedureId>()?;
    }
    let mut study: Study = serde_json::from_str(json).map_err(|cause| {
        let place = format!(" at line {} column {}", cause.line(), cause.column());
        UnreadableStudy::Damaged(cause.to_string().trim_end_matches(&place).into())
    })?;
    if !study.adopted.iter().all(|record| record.is_whole()) {
        return Err(UnreadableStudy::Record);
    }
    if study.id.is_empty() {
        name_by_content(&mut study);
    }
    // A row with no id of its own gets the lowest that is free.
    let candidate: HashSet<_> = study.measurements.iter().map(|row| row.id).collect();
    let (mut free, mut seen) = (
        (1..u32::MAX).filter(|id| !candidate.contains(id)),
        HashSet::from([0]),
    );
    for row in &mut study.measurements {
        if !seen.insert(row.id) {
            Arc::make_mut(row).id = free.next().unwrap_or_default();
        }
    }
    Ok(study)
}

/// Makes an id from the study's content, for a study that has no id or has another's.
pub(super) fn name_by_content(study: &mut Study) {
    study.id = Id::of(&to_json(study)).to_string();
}

fn migrated(study: &Study, changes: Changes, record: Option<Arc<Adopted>>) -> Arc<HashedEntry> {
    HashedEntry::new(Entry {
        study: study.id.clone(),
        ..Entry::new(EntryKind::Migrated { record }, changes)
    })
}

pub(crate) fn adoption(study: &Study, record: &Arc<Adopted>) -> Arc<HashedEntry> {
    migrated(study, Changes::default(), Some(record.clone()))
}

/// Makes an entry for each field, row and adoption, and last a `Copy` entry that lists them all.
pub(crate) fn entries(study: &Study) -> Vec<Arc<HashedEntry>> {
    let setting = |location, text: &str| {
        let mut changes = Changes::default();
        changes.write(location, text);
        migrated(study, changes, None)
    };
    let mut entries = vec![setting(Location::Procedure, study.procedure.name())];
    for (key, text) in study.fields.iter() {
        entries.push(setting(Location::Field(key.clone()), text));
    }
    for row in &study.measurements {
        let add = vec![row.clone()];
        entries.push(migrated(
            study,
            Changes {
                add,
                ..Changes::default()
            },
            None,
        ));
    }
    entries.extend(study.adopted.iter().map(|record| adoption(study, record)));
    entries.push(HashedEntry::new(Entry {
        study: study.id.clone(),
        step: 1,

        after: entries.iter().map(|entry| entry.id).collect(),
        ..Entry::bare(EntryKind::Copy)
    }));
    entries
}

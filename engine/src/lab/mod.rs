//! The lab's studies, and every change to them.

pub mod adoption;
mod example;
pub mod file;
mod history;
pub mod listing;
pub mod records;
mod undo;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::evaluation::Evaluation;
use crate::study::{Study, field};
use crate::{Day, procedures};
pub use history::Edit;
use history::History;

pub struct Lab {
    /// By id, which sorts as they were made.
    studies: BTreeMap<String, Arc<Study>>,
    history: History,
    /// Starts every id made here, so that two tabs or two PCs never make the same one.
    origin: String,
    ids_made: u32,
    last_row_id: u32,
}

impl Lab {
    /// The host supplies the time, in milliseconds, and a random number.
    pub fn new(time: u64, random: u32) -> Self {
        Self {
            studies: BTreeMap::new(),
            history: History::default(),
            origin: format!("{time:011x}{:04x}", random >> 16),
            ids_made: 0,
            last_row_id: random,
        }
    }

    pub fn new_id(&mut self) -> String {
        self.ids_made += 1;
        format!("{}-{:05x}", self.origin, self.ids_made)
    }

    pub fn get(&self, id: &str) -> Option<&Arc<Study>> {
        self.studies.get(id)
    }

    /// A study that is not in the lab is an empty sheet, which its first edit adds.
    pub fn study(&self, id: &str) -> Arc<Study> {
        self.get(id).cloned().unwrap_or_else(|| {
            Arc::new(Study {
                id: id.into(),
                ..Study::new("replicates")
            })
        })
    }

    pub fn studies(
        &self,
    ) -> impl DoubleEndedIterator<Item = &Arc<Study>> + ExactSizeIterator + Clone {
        self.studies.values()
    }

    pub fn evaluate(&self, study: &Study, today: Day) -> Evaluation {
        procedures::evaluate_among(study, today, self.studies().map(Arc::as_ref))
    }

    /// Gives the study, and any new row, an id.
    fn numbered(&mut self, mut study: Study) -> Arc<Study> {
        if study.id.is_empty() {
            study.id = self.new_id();
        }
        for row in study.measurements.iter_mut().filter(|row| row.id == 0) {
            self.last_row_id = self.last_row_id.wrapping_add(1).max(1);
            Arc::make_mut(row).id = self.last_row_id;
        }
        Arc::new(study)
    }

    /// Puts a version in place, or removes the study, and gives the version that was there.
    fn place(&mut self, id: &str, study: Option<Arc<Study>>) -> Option<Arc<Study>> {
        match study {
            Some(study) => self.studies.insert(id.into(), study),
            None => self.studies.remove(id),
        }
    }

    pub fn edit(&mut self, id: &str, edit: Edit, change: impl FnOnce(&mut Study)) {
        let before = self.study(id);
        let mut study = Study::clone(&before);
        change(&mut study);
        if study != *before {
            self.apply(edit, vec![study], &[]);
        }
    }

    /// Adds or replaces some studies and removes others, as one step. Gives the ids of those added or replaced.
    pub fn apply(&mut self, edit: Edit, studies: Vec<Study>, removed: &[String]) -> Vec<String> {
        let mut changes: Vec<_> = removed.iter().map(|id| (id.clone(), None)).collect();
        for study in studies {
            let study = self.numbered(study);
            changes.push((study.id.clone(), Some(study)));
        }
        let ids = changes[removed.len()..]
            .iter()
            .map(|change| change.0.clone())
            .collect();
        self.record(edit, changes);
        ids
    }
}

impl Study {
    /// A study of its own with the same entries, and `remark` after its name.
    pub fn copy(&self, remark: &str) -> Self {
        let mut copy = Self {
            id: String::new(),
            ..self.clone()
        };
        copy.set(field::ANALYTE.key, &format!("{} ({remark})", self.name()));
        copy
    }
}

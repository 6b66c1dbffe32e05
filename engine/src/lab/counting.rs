//! The lab's rules for non-detects and weeks, and its influent.

use std::sync::Arc;

use super::{LAB_RECORD, Lab};
use crate::reporting::Influent;
use crate::reporting::counting::{LabRules, is_key};
use crate::study::{Kind, Study, Unsettled};

impl Lab {
    /// The rules hold from their month until the next choice, if there is a later one.
    pub fn choose_rules(&mut self, chosen: &LabRules) {
        self.edit(LAB_RECORD, |record| {
            record.set(&chosen.key(), &chosen.stored_text());
        });
    }

    /// The choice before it then holds in its months.
    pub fn remove_rules(&mut self, chosen: &LabRules) {
        self.edit(LAB_RECORD, |record| record.set(&chosen.key(), ""));
    }

    pub fn choose_influent(&mut self, influent: &Influent) {
        self.edit(LAB_RECORD, |record| influent.store_in(record));
    }

    /// Gives a test copies of the lab's rules and influent, so that reporting it needs nothing else.
    /// While two people disagree on one of those, its figures are withheld.
    pub(super) fn with_rules(&self, mut study: Arc<Study>) -> Arc<Study> {
        for (key, text) in self.record().fields.iter().filter(|(key, _)| is_key(key)) {
            Arc::make_mut(&mut study).set(key, text);
        }
        if self.disputed_settings().any(is_key) && study.has(Kind::Sample) {
            Arc::make_mut(&mut study)
                .unsettled
                .insert(Unsettled::Samples);
        }
        study
    }
}

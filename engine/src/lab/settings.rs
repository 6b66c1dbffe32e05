//! The settings of the whole lab, which its one record holds.

use std::sync::{Arc, LazyLock};

use super::Lab;
use super::conflicts::Conflict;
use crate::ProcedureId;
use crate::journal::Location;
use crate::procedures::revision2::form::INTERVAL;
use crate::study::{LAB_RECORD, Study, field};

impl Lab {
    /// The lab's own record, whose fields are changed by editing [`LAB_RECORD`].
    pub fn record(&self) -> &Study {
        static EMPTY: LazyLock<Study> = LazyLock::new(Study::blank);
        self.journals
            .get(LAB_RECORD)
            .map_or(&EMPTY, |journal| &journal.study)
    }

    /// Yields the key of each of the record's fields that two people changed differently.
    pub(super) fn disputed_settings(&self) -> impl Iterator<Item = &str> {
        let record = self.journals.get(LAB_RECORD).into_iter();
        let conflicts = record.flat_map(|journal| &journal.conflicts);
        conflicts
            .flat_map(Conflict::locations)
            .filter_map(|location| match location {
                Location::Field(key) => Some(key.as_str()),
                _ => None,
            })
    }

    /// Earlier releases kept the name in each study, so the newest that gives one stands in.
    pub fn name(&self) -> &str {
        let studies = self.own_studies().rev().map(Arc::as_ref);
        let mut names = [self.record()]
            .into_iter()
            .chain(studies)
            .map(|study| study.get(&field::LAB));
        names.find(|name| !name.is_empty()).unwrap_or_default()
    }

    /// The number of months between verifications, once the lab has said.
    pub fn verify_every(&self) -> Option<i32> {
        INTERVAL.parse(self.record().typed(INTERVAL.key))
    }

    /// Each study is evaluated by itself, so it keeps its own copy of the interval. One that had
    /// chosen another than the lab's keeps that.
    pub(super) fn set_verify_every(&mut self, months: i32) {
        let before = self.verify_every().unwrap_or(INTERVAL.default_value());
        self.edit(LAB_RECORD, |record| record.choose(&INTERVAL, &months));
        let following = self.own_studies().filter(|study| {
            is_verified(study) && study.chosen(&INTERVAL) == before && before != months
        });
        for id in following.map(|study| study.id.clone()).collect::<Vec<_>>() {
            self.edit(&id, |study| study.choose(&INTERVAL, &months));
        }
    }

    /// The ids of the studies whose own copy of one of the lab's settings has this text.
    pub(super) fn studies_following(&self, key: &str, text: &str) -> Vec<String> {
        let follows = |study: &&Arc<Study>| {
            if key == INTERVAL.key {
                is_verified(study) && Some(study.chosen(&INTERVAL)) == INTERVAL.parse(text)
            } else {
                key == field::LAB.key && study.typed(key) == text
            }
        };
        let following = self.own_studies().filter(follows);
        following.map(|study| study.id.clone()).collect()
    }

    /// Gives a new study the lab's interval, unless it has its own.
    pub(super) fn with_settings(&self, mut study: Study) -> Study {
        let months = self
            .verify_every()
            .filter(|months| *months != INTERVAL.default_value());
        if let Some(months) = months
            && is_verified(&study)
            && study.typed(INTERVAL.key).is_empty()
        {
            study.choose(&INTERVAL, &months);
        }
        study
    }
}

/// A test that has no study yet may be given one, as TSS may.
fn is_verified(study: &Study) -> bool {
    let may_be = study.procedure == ProcedureId::NoStudy && study.test().takes_blanks();
    (may_be || study.procedure == ProcedureId::Revision2) && !study.is_example()
}

//! One sample, entered for several tests at once.

use super::Lab;
use crate::Day;
use crate::reporting::why_last_is_held;
use crate::study::{Column, Measurement, Study};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotAdded {
    #[error("Enter at least one result.")]
    NoResult,
    /// This holds the test's name, and the problem that its row would be marked with.
    #[error("{0}: {1}")]
    Marked(String, String),
}

impl Lab {
    /// Each of `results` is a study's id and a result. Either all are added or none, since a bad
    /// row in a test that is out of sight would not be noticed. Returns how many were added.
    pub fn add_sample(
        &mut self,
        sample: &Measurement,
        results: &[(String, String)],
        today: Day,
    ) -> Result<usize, NotAdded> {
        let given = || {
            results
                .iter()
                .filter(|(_, result)| !result.trim().is_empty())
        };
        let add = |study: &mut Study, result: &str| {
            study.push(sample.clone().with(Column::Result, result.trim()));
        };
        for (id, result) in given() {
            let mut study = Study::clone(&self.study(id));
            add(&mut study, result);
            if let Some(why) = why_last_is_held(&study, today) {
                return Err(NotAdded::Marked(study.name().into(), why));
            }
        }
        self.as_one_action(|lab| {
            for (id, result) in given() {
                lab.edit(id, |study| add(study, result));
            }
        });
        Some(given().count())
            .filter(|added| *added > 0)
            .ok_or(NotAdded::NoResult)
    }
}

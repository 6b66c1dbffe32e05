//! A study to start from.

use crate::Day;
use crate::study::{Study, field};

pub struct Example {
    pub title: &'static str,
    pub procedure: &'static str,
    /// Key and value.
    pub(super) fields: &'static [(&'static str, &'static str)],
    pub(super) credit: &'static str,
    /// Adds the rows. Made-up dates count back from today, so that an example never ages.
    pub(super) rows: fn(&mut Study, Day),
}

impl Example {
    pub fn study(&self, today: Day) -> Study {
        let mut study = Study::new(self.procedure);
        for (key, value) in self.fields {
            study.set(key, value);
        }
        study.set(field::NOTES.key, self.credit);
        (self.rows)(&mut study, today);
        study
    }
}

//! A study to start from.

use crate::Day;
use crate::ProcedureId;
use crate::study::{Column, Kind, Study, field};

pub struct Example {
    pub title: &'static str,
    pub procedure: ProcedureId,
    /// The key and the value of each field to fill in.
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

    /// Whether `study` is this example, unedited. Dates are ignored, since they count back from the
    /// day that it was loaded.
    pub(crate) fn is_unchanged_in(&self, study: &Study) -> bool {
        study.typed(field::NOTES.key) == self.credit
            && study.procedure == self.procedure
            && self.has_fields_of(study)
            && results(study).eq(results(&self.study(Day::from_unix_days(0))))
    }

    /// Whether the study's spikes and blanks are this example's. Where an example has none, its
    /// boxes are its data.
    pub(super) fn has_data_of(&self, study: &Study) -> bool {
        let example = self.study(Day::from_unix_days(0));
        let mut study = study.clone();
        study.measurements.retain(|row| row.kind != Kind::Sample);
        results(&study).eq(results(&example))
            && (!example.measurements.is_empty() || self.has_fields_of(&study))
    }

    fn has_fields_of(&self, study: &Study) -> bool {
        let mut fields = self.fields.iter();
        fields.all(|(key, value)| study.typed(key) == *value)
    }
}

fn results(study: &Study) -> impl Iterator<Item = &str> {
    let rows = study.measurements.iter();
    rows.map(|row| row.get(Column::Result))
        .filter(|result| !result.is_empty())
}

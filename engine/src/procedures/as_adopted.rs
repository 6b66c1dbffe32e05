//! A study that has not changed since its limit was adopted is shown as it was adopted.

use std::sync::Arc;

use super::procedure::Procedure;
use super::revision2::rules::restart::is_due_soon;
use crate::Day;
use crate::evaluation::Evaluation;
use crate::study::{Adopted, Kind, Study, field};

/// Where the rules go by the date, a quarter without results is itself something new to say.
const FRESH_MONTHS: i32 = 3;

impl Procedure {
    /// Works the latest adoption out again, since its record has no formulas and no place for the
    /// rows added since. Returns `None` if the study has moved on, or gives other limits now.
    pub(crate) fn evaluate_as_adopted(
        &self,
        study: &Study,
        today: Day,
        peers: &[&Study],
    ) -> Option<Evaluation> {
        let (record, earlier) = study.adopted.split_last()?;
        let made = record.made.unwrap_or(record.effective);
        let is_aged = self.form.has(&field::EVALUATED)
            && (today > made.max(record.effective).plus_months(FRESH_MONTHS)
                || is_due_soon(record.expires, today));
        if today > record.expires || is_aged || !self.is_unchanged_since(study, record) {
            return None;
        }
        let mut then = Study {
            fields: record.study.fields.clone(),
            adopted: earlier.into(),
            ..study.clone()
        };
        // Each row keeps its place in the study, and loses what adopting filled in.
        for grid in self.form.grids {
            let recorded = record.study.measurements.iter();
            let recorded = recorded.filter(|row| row.kind == grid.kind && !row.is_empty());
            let rows = then.measurements.iter_mut();
            let rows = rows.filter(|row| row.kind == grid.kind && !row.is_empty());
            for (row, recorded) in rows.zip(recorded) {
                *row = Arc::clone(recorded);
            }
        }
        let evaluation = self.evaluate_to_adopt(&then, made, peers);
        (evaluation.can_be_adopted() && evaluation.limits == record.evaluation.limits)
            .then_some(evaluation)
    }

    /// Samples do not count, since no limit rests on them.
    fn is_unchanged_since(&self, study: &Study, record: &Adopted) -> bool {
        let rows = |study: &Study| {
            let rows = study.measurements.iter();
            rows.filter(|row| row.kind != Kind::Sample && !row.is_empty())
                .count()
        };
        if record.study.procedure != study.procedure || rows(study) != rows(&record.study) {
            return false;
        }
        let then = self.study_after(record);
        let same_rows = self
            .form
            .grids
            .iter()
            .all(|grid| study.same_rows(&then, grid.kind));
        let same_fields = self
            .form
            .fields()
            .all(|field| !(self.form.applies)(study, field) || study.get(field) == then.get(field));
        same_rows && same_fields && study.events() == then.events()
    }
}

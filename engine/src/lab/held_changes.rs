//! Which edits would change what earlier results mean, and so wait for the user to say how.

use super::study_journal::StudyJournal;
use crate::journal::Changes;
use crate::study::field::{self, EXISTING_DATE, EXISTING_LOQ, Field};
use crate::study::label::{HeaderChange, Label};
use crate::study::set_limit::{SetLimit, UNNAMED};
use crate::study::{Column, Kind, Measurement, Study, dates};

fn results(study: &Study) -> impl Iterator<Item = &Measurement> {
    let rows = study.measurements.iter().map(AsRef::as_ref);
    rows.filter(|row| !row.get(Column::Result).is_empty())
}

impl StudyJournal {
    pub(super) fn needs_answer(&self, changes: &Changes) -> bool {
        self.header_change(changes).is_some() || self.retyped_mdl_box(changes).is_some()
    }

    /// Once a test has a limit, or has results and needs no study, what its header says of its
    /// results cannot change unasked.
    pub(super) fn header_change(&self, changes: &Changes) -> Option<HeaderChange> {
        let study = &self.study;
        Label::ALL.into_iter().find_map(|label| {
            let to = changes.fields.get(label.field().key)?.trim();
            let limit = study.set_limits().pop();
            let is_reported_by = matches!(label, Label::Units | Label::Method)
                && study.test().can_report()
                && results(study).next().is_some();
            if limit.is_none() && !is_reported_by {
                return None;
            }
            let from = match (study.get(label.field()), label) {
                ("", Label::Level) if !to.is_empty() => limit?.level()?.to_string(),
                ("", Label::Instrument)
                    if !to.is_empty()
                        && limit?.label(label) == UNNAMED
                        && study.instruments_in_use().is_empty() =>
                {
                    UNNAMED.into()
                }
                (from, _) => from.into(),
            };
            (!from.is_empty() && !label.is_same(study, &from, to)).then(|| HeaderChange {
                label,
                from,
                to: to.into(),
            })
        })
    }

    /// Finds the box of a typed MDL that is given another value, if results were judged by it.
    pub(super) fn retyped_mdl_box(&self, changes: &Changes) -> Option<&'static Field> {
        let study = &self.study;
        field::EXISTING.into_iter().find(|field| {
            let Some(to) = changes.fields.get(field.key).map(|text| text.trim()) else {
                return false;
            };
            let Some(limit) = study.typed_limit().filter(SetLimit::is_dated) else {
                return false;
            };
            let new_date = dates::read_alone(to)
                .ok()
                .flatten()
                .filter(|_| *field == &EXISTING_DATE);
            // An earlier date takes days from the MDL before this one.
            let moved_to = new_date.filter(|_| study.earlier_mdls().next().is_some());
            let since = moved_to.map_or(limit.effective, |day| day.min(limit.effective));
            let is_same = if *field == &EXISTING_DATE {
                new_date == Some(limit.effective)
            } else {
                study.amount(to, study.get(&field::UNITS)) == study.amount_in(field)
            };
            // Only samples are judged by an LOQ, so without them a first one may be filled in freely.
            let is_first_loq = *field == &EXISTING_LOQ && study.get(field).is_empty();
            let was_judged = |row: &Measurement| {
                (row.kind == Kind::Sample || !is_first_loq) && study.day_of(row) >= Some(since)
            };
            !is_same && results(study).any(was_judged)
        })
    }
}

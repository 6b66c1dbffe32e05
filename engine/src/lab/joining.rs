//! Joining two studies of one test, as two PCs that were each set up have.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Lab;
use crate::Day;
use crate::catalogue::{same_method, test_key};
use crate::journal::{Entry, EntryKind};
use crate::procedures::Procedure;
use crate::reporting::permit::Permit;
use crate::reporting::permits::{self, Permits};
use crate::study::event::Event;
use crate::study::label::Label;
use crate::study::{COMMA, Column, Kind, Measurement, Purpose, Study, field, units};
use crate::text::same_name;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NotJoined {
    #[error(
        "One study is in {0} and the other is in {1}, and those cannot be converted. Correct the units of one of them first."
    )]
    Units(String, String),
    #[error(
        "Two people changed one of these studies in different ways, or part of its history is \
         missing. Answer the notice about that study first."
    )]
    InDoubt,
    #[error(
        "One of these studies has just been changed elsewhere. Check what will happen, then choose Join again."
    )]
    Outdated,
}

/// What one study can hand to another.
pub struct Handover {
    /// This is the study that continues, with the settings that only the other had.
    pub continuing: Study,
    /// This has the same header, and the other's rows, each stating what its own header said of it.
    pub incoming: Study,
    /// These spikes and blanks were run by another method or on a retired instrument.
    pub left_behind: usize,
    /// Both have permit limits, and those of the study that continues hold.
    pub has_two_permits: bool,
}

impl Handover {
    pub fn between(continuing: &Study, other: &Study) -> Result<Self, NotJoined> {
        if !continuing.unsettled.is_empty() || !other.unsettled.is_empty() {
            return Err(NotJoined::InDoubt);
        }
        let [ours, theirs] = [continuing, other].map(|study| study.get(&field::UNITS));
        if units::shift_if_needed(theirs, ours).is_none() {
            return Err(NotJoined::Units(ours.into(), theirs.into()));
        }
        let has_permit = |study: &Study| !permits_of(study).is_empty();
        let has_two_permits = has_permit(continuing) && has_permit(other);
        let mut joined = continuing.clone();
        take_settings(&mut joined, other);
        if !has_two_permits {
            take_permits(&mut joined, other);
        }

        let mut rows = self_contained_rows(other, joined.get(&field::UNITS));
        let all = rows.len();
        let counts = counts_in(continuing, other);
        rows.retain(|row| row.kind == Kind::Sample || counts(row));
        Ok(Self {
            left_behind: all - rows.len(),
            incoming: Study {
                fields: joined.fields.clone(),
                measurements: rows,
                ..Study::new(joined.procedure)
            },
            continuing: joined,
            has_two_permits,
        })
    }
}

fn permits_of(study: &Study) -> Vec<Permit> {
    Permits::of(study, study.get(&field::UNITS)).all
}

/// The first release's standard is in no field of a permit, so it is written as one.
fn take_permits(study: &mut Study, other: &Study) {
    for (key, text) in other.fields.iter().filter(|(key, _)| permits::is_key(key)) {
        study.set(key, text);
    }
    for permit in permits_of(other) {
        study.set(&permit.key(), &permit.stored_text());
    }
}

fn take_settings(study: &mut Study, other: &Study) {
    let mut boxes = vec![&field::METHOD, &field::UNITS, &COMMA.field];
    let [ours, theirs] = [&*study, other].map(|study| study.get(&field::UNITS));
    // A limit was set with its own level and instrument, even where those boxes are empty.
    if !study.has_limit() && units::shift_if_needed(theirs, ours) == Some(0) {
        boxes.extend([&field::SPIKE, &field::INSTRUMENT]);
    }
    for key in boxes.into_iter().map(|field| field.key) {
        if study.typed(key).is_empty() {
            study.set(key, other.typed(key));
        }
    }
    for name in other.test().other_names() {
        study.add_other_name(name);
    }
    if other.was_set_up() {
        study.keep_as(Purpose::OnToday);
    }
}

/// Copies the study's rows, so that each means the same in a study of these units.
fn self_contained_rows(study: &Study, units: &str) -> Vec<Arc<Measurement>> {
    let mut copy = study.clone();
    copy.measurements.retain(|row| !row.is_empty());
    let is_qc = |row: &Measurement| row.kind != Kind::Sample;
    copy.keep_label(Label::Level, study.get(&field::SPIKE), is_qc);
    copy.keep_label(Label::Instrument, study.get(&field::INSTRUMENT), is_qc);
    if Procedure::of(study).form.has(&field::DATE) {
        copy.fill_empty(Column::Date, study.get(&field::DATE), is_qc);
    }
    if !units::same(study.get(&field::UNITS), units) {
        copy.keep_label(Label::Units, study.get(&field::UNITS), |_| true);
    }
    for row in &mut copy.measurements {
        let row = Arc::make_mut(row);
        row.id = 0;
        // The two studies may read 4/1/2026 in different orders.
        for column in Column::ALL
            .into_iter()
            .filter(|column| column.holds_dates())
        {
            if let Ok(Some(day)) = study.read_date(row.get(column)) {
                row.set(column, &day.to_string());
            }
        }
    }
    copy.measurements
}

/// Returns a test of whether one of the other study's spikes or blanks may count towards our MDL.
fn counts_in<'a>(ours: &'a Study, other: &'a Study) -> impl Fn(&Measurement) -> bool + use<'a> {
    let methods = [ours, other].map(|study| study.get(&field::METHOD));
    let is_one_method = methods.contains(&"") || same_method(methods[0], methods[1]);
    let since = other.method_change_by(Day::FAR_AHEAD).map(|event| event.on);
    let events = other.events();
    let retired: Vec<_> = events
        .iter()
        .filter_map(Event::retired_instrument)
        .collect();
    move |row| {
        is_one_method
            && other.day_of(row) >= since
            && !retired
                .iter()
                .any(|name| same_name(name, row.get(Column::Instrument)))
    }
}

impl Lab {
    /// Lists the groups of the lab's studies that are of one test, each with its oldest first.
    pub fn studies_of_one_test(&self) -> Vec<Vec<Arc<Study>>> {
        let mut groups = BTreeMap::<String, Vec<_>>::new();
        for study in self.own_studies() {
            let key = test_key(study.get(&field::ANALYTE));
            groups.entry(key).or_default().push(study.clone());
        }
        groups.remove("");
        groups
            .into_values()
            .filter(|group| group.len() > 1)
            .collect()
    }

    /// Finds the set-up test that a new study would stand beside on Today, under the same name. A
    /// study with a limit of its own is meant to be separate.
    pub fn test_doubled_by(&self, id: &str) -> Option<Arc<Study>> {
        let new = self.get(id)?;
        if !new.is_on_today() || new.was_set_up() || new.has_limit() {
            return None;
        }
        let mut tests = self.own_studies().filter(|test| test.was_set_up());
        tests
            .find(|test| test.test().is_called(new.get(&field::ANALYTE)))
            .cloned()
    }

    /// Makes the continuing study `joined`, and archives the other with its records. `seen` holds
    /// the two as they were when that was worked out, the continuing one first.
    pub fn join(&mut self, seen: [&Study; 2], joined: &Study) -> Result<(), NotJoined> {
        let is_current =
            |lab: &Self, study: &Study| lab.get(&study.id).is_some_and(|now| now.shallow_eq(study));
        if !self.finish_draft() || !seen.iter().all(|study| is_current(self, study)) {
            return Err(NotJoined::Outdated);
        }
        let [continuing, other] = seen;
        let entry = Entry {
            why: format!("Joined with the other study “{}”", other.title()),
            ..Entry::new(
                EntryKind::Edit,
                self.changes_made_by(&continuing.id, |study| study.clone_from(joined)),
            )
        };
        if !entry.changes.is_empty() {
            let lines = self.prepare(&continuing.id, entry);
            self.add_undoable(lines);
        }
        self.archive_because(
            &other.id,
            &format!("Joined to the other study “{}”", continuing.title()),
        );
        Ok(())
    }
}

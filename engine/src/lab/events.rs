//! Recording what has happened to a test: a new header and what it means, or a dated event.

use super::Lab;
use crate::Day;
use crate::journal::{Changes, Entry, EntryKind};
use crate::procedures::Procedure;
use crate::study::earlier_mdl::EarlierMdl;
use crate::study::event::Event;
use crate::study::field;
use crate::study::label::HeaderChange;
use crate::study::label::Label;
use crate::study::set_limit::SetLimit;
use crate::study::stored_event::EventKind;
use crate::study::{Column, Measurement, Study, dates, short_date, units};

/// What the user says a change of header means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChangeMeaning<'a> {
    /// The old header was wrong, and the new one was true of the results all along.
    Mislabelled,
    /// The new header applies from `day`. With `retires`, the old instrument is no longer used.
    From { day: &'a str, retires: bool },
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotRecorded {
    #[error("Enter the date.")]
    NoDate,
    #[error(transparent)]
    NotADate(#[from] dates::NotADate),
    #[error("{0:#} is in the future. Record the change once it has happened.")]
    InTheFuture(Day),
    #[error("This was last changed on {0:#}. Enter that date or a later one.")]
    BeforeLastChange(Day),
    #[error(
        "The earlier results cannot be converted to these units. Start a new study for the new \
         units."
    )]
    NotConvertible,
    #[error("The earlier results depend on this box, so it cannot be left empty.")]
    Emptied,
    #[error("The spike concentration must be a number above zero.")]
    NotALevel,
    #[error("Say what changed. It is printed on the record.")]
    NoDescription,
    #[error(
        "This study has just been changed in another tab or on another PC. Check it, and try \
         again."
    )]
    Outdated,
}

pub(super) fn day_of(text: &str, today: Day) -> Result<Day, NotRecorded> {
    match short_date::read_typed(text, today)? {
        None => Err(NotRecorded::NoDate),
        Some(day) if day > today => Err(NotRecorded::InTheFuture(day)),
        Some(day) => Ok(day),
    }
}

/// A change of a study's header that waits for an answer.
#[derive(Clone, Debug, PartialEq)]
pub struct HeldChange {
    pub study: String,
    pub change: HeaderChange,
}

impl Lab {
    pub fn held_change(&self) -> Option<HeldChange> {
        let draft = self.held()?;
        let change = self
            .journals
            .get(&draft.study)?
            .header_change(&draft.changes)?;
        let study = draft.study.clone();
        Some(HeldChange { study, change })
    }

    /// Makes the held change, or explains one that the first release let through.
    pub fn explain(
        &mut self,
        id: &str,
        change: &HeaderChange,
        meaning: ChangeMeaning<'_>,
        today: Day,
    ) -> Result<(), NotRecorded> {
        let study = self.journal(id).study.clone();
        let is_held = self
            .held_change()
            .is_some_and(|held| held.study == id && held.change == *change);
        if !is_held && study.open_change().as_ref() != Some(change) {
            return Err(NotRecorded::Outdated);
        }
        let HeaderChange { label, from, to } = change;
        if to.is_empty() && *label != Label::Instrument {
            return Err(NotRecorded::Emptied);
        }
        let mut is_level_put_back = false;
        if *label == Label::Level {
            let level = study
                .amount(to, study.get(&field::UNITS))
                .ok_or(NotRecorded::NotALevel)?;
            is_level_put_back =
                study.determined_by(today).and_then(|limit| limit.level()) == Some(level);
        }
        // While the units are in question, so is what the level's number means.
        let mut study = study.with_implied_events(is_held && !is_level_put_back);
        study.keep_implied_source();
        match meaning {
            ChangeMeaning::Mislabelled => correct(&mut study, change, today)?,
            ChangeMeaning::From { day, retires } => {
                let day = day_of(day, today)?;
                let earlier = study.events().into_iter();
                let last = earlier
                    .filter(|event| event.change_of(*label).is_some())
                    .map(|event| event.on)
                    .max();
                if let Some(last) = last.filter(|last| *last > day) {
                    return Err(NotRecorded::BeforeLastChange(last));
                }
                if is_held && *label == Label::Units {
                    study.remember_boxes(from, day);
                }
                // Results that were typed today, before the header changed, keep the old header.
                // The first release does not say when its header changed, so there the date
                // decides.
                let first_new = (!is_held || day < today).then_some(day);
                keep_old_results(&mut study, change, first_new, is_held)?;
                study.record_event(day, &EventKind::Changed(change.clone()));
                if retires && *label == Label::Instrument {
                    study.record_event(day, &EventKind::retired(from, ""));
                }
            }
        }
        study.set(label.field().key, to);
        if is_held {
            self.discard_draft();
        }
        let why = if meaning == ChangeMeaning::Mislabelled {
            "The results were mislabeled"
        } else {
            ""
        };
        let entry = Entry {
            why: why.into(),
            ..Entry::new(EntryKind::Change, self.changes_to(&study))
        };
        let lines = self.prepare(id, entry);
        self.add_undoable(lines);
        Ok(())
    }

    /// Records a change of method that leaves the method's name as it is.
    pub fn change_method(
        &mut self,
        id: &str,
        day: &str,
        description: &str,
        today: Day,
    ) -> Result<(), NotRecorded> {
        let (day, description) = (day_of(day, today)?, description.trim());
        if description.is_empty() {
            return Err(NotRecorded::NoDescription);
        }
        self.edit(id, |study| {
            study.record_event(day, &EventKind::method_changed(description));
        });
        Ok(())
    }

    pub fn retire(
        &mut self,
        id: &str,
        day: &str,
        instrument: &str,
        note: &str,
        today: Day,
    ) -> Result<(), NotRecorded> {
        let day = day_of(day, today)?;
        self.edit(id, |study| {
            study.record_event(day, &EventKind::retired(instrument, note.trim()));
        });
        Ok(())
    }

    /// Removes an event or an earlier MDL that was recorded by mistake. History keeps it, with the reason.
    pub fn remove_event(&mut self, id: &str, key: &str, why: &str) {
        if self.finish_draft() {
            let changes = self.changes_made_by(id, |study| study.set(key, ""));
            let lines = self.prepare(
                id,
                Entry {
                    why: why.trim().into(),
                    ..Entry::new(EntryKind::Edit, changes)
                },
            );
            self.add_undoable(lines);
        }
    }

    /// Finds the changes from what the entries say to `study`. They include what the journal has
    /// only inferred, such as the units of the first release's rows.
    pub(super) fn changes_to(&mut self, study: &Study) -> Changes {
        Changes::between(&self.journal(&study.id).replay.cells.study(), study)
    }
}

fn correct(study: &mut Study, change: &HeaderChange, today: Day) -> Result<(), NotRecorded> {
    let HeaderChange { label, from, to } = change;

    // If the earlier change to these units was itself the mistake, the boxes that it converted are
    // converted again.
    let since = study
        .set_limits()
        .pop()
        .map(|limit| limit.events_since())
        .unwrap_or_default();
    let converted = |event: &Event<'_>| {
        event
            .change_of(Label::Units)
            .is_some_and(|earlier| units::same(&earlier.to, from))
    };
    if *label == Label::Units && since.iter().any(converted) {
        study
            .convert_boxes(from, to, &|_, _| true)
            .ok_or(NotRecorded::NotConvertible)?;
    }
    if *label == Label::Units {
        relabel_stored_limits(study, from, to);
    }
    let old_level = study.amount(from, study.get(&field::UNITS));
    let says_old = |study: &Study, row: &Measurement, column| match label {
        Label::Level => old_level.is_some() && study.level_of(row) == old_level,
        _ => label.is_same(study, row.get(column), from),
    };
    if let Some(column) = label.column() {
        let text = if column == Column::Units { "" } else { to };
        study.relabel(column, text, &|study, row| says_old(study, row, column));
    }
    study.record_event(today, &EventKind::Corrected(change.clone()));
    Ok(())
}

/// A fixed limit and an earlier typed MDL are stored with their units, which were just as wrong.
fn relabel_stored_limits(study: &mut Study, from: &str, to: &str) {
    let before = study.clone();
    for earlier in before
        .earlier_mdls()
        .filter(|earlier| units::same(earlier.units, from))
    {
        study.set(
            &earlier.key(),
            &EarlierMdl {
                units: to,
                ..earlier
            }
            .text(),
        );
    }
    for mut period in before.test().periods() {
        if let Some(limit) = period
            .reporting_limit
            .as_mut()
            .filter(|limit| units::same(&limit.units, from))
        {
            limit.units = to.into();
            study.set(&period.key(), &period.text());
        }
    }
}

/// The results from before `first_new`, or all of them, keep what the header said.
fn keep_old_results(
    study: &mut Study,
    change: &HeaderChange,
    first_new: Option<Day>,
    is_held: bool,
) -> Result<(), NotRecorded> {
    let HeaderChange { label, from, to } = change;
    let before = study.clone();
    let outdated_limit = before
        .last_unexplained_change(*label)
        .map(|found| found.limit)
        .filter(|_| !is_held);
    // An undated result of the first release's is old only if its record has it.
    let is_adopted = outdated_limit.as_ref().map(SetLimit::is_row_in_record);
    study.keep_label(*label, from, |row| match (before.day_of(row), first_new) {
        (Some(day), Some(first_new)) => day < first_new,
        _ => is_adopted.as_ref().is_none_or(|is_adopted| is_adopted(row)),
    });
    if *label != Label::Units {
        return Ok(());
    }
    // In the first release, the user may have converted some boxes already.
    let record = outdated_limit
        .and_then(|limit| limit.record)
        .map(|(_, record)| record);
    let then = record.map(|record| Procedure::of(&record.study).study_after(record));
    let is_unconverted =
        |key: &str, text: &str| then.as_ref().is_none_or(|then| then.typed(key) == text);
    study
        .convert_boxes(from, to, &is_unconverted)
        .ok_or(NotRecorded::NotConvertible)
}

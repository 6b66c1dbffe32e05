//! A test as it stood on a day. Whatever shows or judges a past day starts here.

use std::borrow::Cow;

use crate::catalogue::LimitSource;
use crate::procedures::revision2::form::{INTERVAL, NEW_INSTRUMENT, STAGE, quarter_of_key};
use crate::procedures::revision2::monitor::with_loq;
use crate::study::event::Event;
use crate::study::field::{self, EXISTING_DATE, EXISTING_LOQ, EXISTING_MDL};
use crate::study::label::{HeaderChange, Label};
use crate::study::set_limit::{SetLimit, UNNAMED};
use crate::study::source_period::SourcePeriod;
use crate::study::stored_event::EventKind;
use crate::study::{Adopted, Column, Measurement, Study, units};
use crate::{Day, ProcedureId};

impl Study {
    /// Gives the test with the method, level, instruments, units, limits and source of limits that
    /// it had at the end of `day`. A correction holds whenever it was made, since it says what was
    /// true all along.
    ///
    /// Every row keeps its place and its meaning, so a later result names its own level,
    /// instrument and units. [`Self::without_results_after`] leaves those out.
    pub fn as_it_stood_on(&self, day: Day) -> Self {
        let mut then = self.clone();
        then.undo_events(self, day, |_, _| true);
        then.undo_adoptions(self, day);
        then.undo_typed_mdls(self, day);
        then.recall_boxes(self, day);
        // The first release stored no events, so there the results show when the header changed.
        let implied = then.with_implied_events(true);
        if !implied.events_to_undo(day).is_empty() {
            then.undo_events(&implied, day, |row, event| {
                implied.day_of(row) >= Some(event.on)
            });
        }
        then.undo_sources(self, day);
        for key in self
            .fields
            .keys()
            .filter(|key| quarter_of_key(key) > Some(day))
        {
            then.set(key, "");
        }
        then
    }

    /// A result with no date may be of any day, so it stays.
    pub fn without_results_after(mut self, day: Day) -> Self {
        let mut rows = std::mem::take(&mut self.measurements);
        rows.retain(|row| self.day_of(row).is_none_or(|own| own <= day));
        self.measurements = rows;
        self
    }

    /// Gives the study as its evaluation judges it: as it stood on the date under “Evaluate as of”,
    /// if there is one. It keeps today's units and procedure, which the worksheet around it shows.
    pub fn as_evaluated(&self) -> Cow<'_, Self> {
        let Ok(Some(day)) = self.pinned_date() else {
            return Cow::Borrowed(self);
        };
        let mut then = self.as_it_stood_on(day);
        then.procedure = self.procedure;
        let units = self.get(&field::UNITS);
        if then.get(&field::UNITS) != units {
            then.put_back(Label::Units, units, |_| true);
            for event in self.events() {
                if event
                    .change_of(Label::Units)
                    .or(event.correction_of(Label::Units))
                    .is_some()
                {
                    then.set(event.key, self.typed(event.key));
                }
            }
        }
        Cow::Owned(then)
    }

    /// Lists the events after `day` in the order that they were recorded, with the corrections of
    /// what those events brought in.
    fn events_to_undo(&self, day: Day) -> Vec<Event<'_>> {
        // Release 2.0.0 let a record be backdated across a change, which then holds from its date.
        let is_signed = |event: &Event<'_>| {
            let mut records = self
                .adopted
                .iter()
                .filter(|record| record.worked_out() <= day);
            records.any(|record| !record.study.typed(event.key).is_empty())
        };
        let (all, mut later) = (self.events(), Vec::<Event<'_>>::new());
        for event in &all {
            let is_later = match event.kind {
                EventKind::Changed(change) => {
                    event.on > day && (change.from.is_empty() || !is_signed(event))
                }
                EventKind::Corrected(correction) => later.iter().any(|earlier| {
                    let change = earlier.change_of(correction.label);
                    change.is_some_and(|change| !change.from.is_empty())
                }),
                // The first release kept all the retired instruments in one box.
                EventKind::Retired { .. } => all
                    .iter()
                    .all(|other| other.key != event.key || other.on > day),
            };
            later.extend(is_later.then_some(*event));
        }
        later
    }

    /// Undoes the events of `now` that are after `day`. `is_under` says whether a row that names
    /// nothing itself means what the event brought in.
    fn undo_events(
        &mut self,
        now: &Self,
        day: Day,
        is_under: impl Fn(&Measurement, &Event<'_>) -> bool,
    ) {
        for event in now.events_to_undo(day).iter().rev() {
            self.set(event.key, "");
            if let EventKind::Changed(HeaderChange { label, from, .. }) = event.kind
                && !from.is_empty()
            {
                self.put_back(*label, from, |row| is_under(row, event));
            }
        }
    }

    /// Gives the header another text. The rows that are `wanted` keep the present one.
    fn put_back(&mut self, label: Label, text: &str, wanted: impl Fn(&Measurement) -> bool) {
        let present = self.get(label.field()).to_owned();
        self.keep_label(label, &present, wanted);
        let is_unnamed = label == Label::Instrument && text == UNNAMED;
        if label == Label::Units {
            // Units that cannot be converted were only relabeled, so their numbers stay.
            _ = self.convert_boxes(&present, text, &|_, _| true);
        }
        self.set(label.field().key, if is_unnamed { "" } else { text });
        if label == Label::Units {
            self.clear_units_of_header();
        } else if is_unnamed {
            self.relabel(Column::Instrument, "", &|_, row| {
                row.get(Column::Instrument) == UNNAMED
            });
        }
    }

    /// Empties each cell of units that only repeats the header.
    pub(crate) fn clear_units_of_header(&mut self) {
        self.relabel(Column::Units, "", &|study, row| {
            row.has(Column::Units) && units::same(row.get(Column::Units), study.get(&field::UNITS))
        });
    }

    /// A limit that was adopted ahead stays, since it was known by `day`.
    fn undo_adoptions(&mut self, now: &Self, day: Day) {
        let is_later = |record: &Adopted| record.worked_out() > day;
        self.adopted.retain(|record| !is_later(record));
        if self.adopted.len() == now.adopted.len() {
            return;
        }
        // The first release let the header change unasked between two records.
        for label in [Label::Method, Label::Instrument] {
            if let Some(change) = self
                .last_unexplained_change(label)
                .map(|found| found.change)
            {
                self.put_back(label, &change.from, |_| true);
            }
        }
        // Adopting under Revision 2 wrote over these boxes, and its record has what they held.
        let mut later = now.adopted_limits().filter(|limit| limit.worked_out > day);
        let Some(next) = later.find(SetLimit::is_of_revision_2) else {
            return;
        };
        for field in [
            &EXISTING_DATE,
            &NEW_INSTRUMENT,
            &STAGE.field,
            &INTERVAL.field,
        ] {
            self.set(field.key, next.study_then.typed(field.key));
        }
        for field in [&EXISTING_MDL, &EXISTING_LOQ] {
            let text = next.study_then.typed(field.key);
            self.set_amount(field.key, text, next.label(Label::Units));
        }
    }

    fn undo_typed_mdls(&mut self, now: &Self, day: Day) {
        for later in now.earlier_mdls().filter(|earlier| earlier.from > day) {
            self.set(&later.key(), "");
        }
        if self
            .typed_limit()
            .is_none_or(|typed| typed.effective <= day)
        {
            return;
        }
        for field in field::EXISTING {
            self.set(field.key, "");
        }
        let Some(earlier) = now
            .earlier_mdls()
            .filter(|earlier| earlier.from <= day)
            .last()
        else {
            return;
        };
        let limits = earlier.as_limits();
        self.set(&earlier.key(), "");
        self.set(EXISTING_DATE.key, &earlier.from.to_string());
        self.set_amount(EXISTING_MDL.key, &limits.detection, earlier.units);
        let by_rule = self
            .typed_limit()
            .and_then(|typed| with_loq(&typed).first()?.loq());
        self.set_amount(EXISTING_LOQ.key, &limits.quantitation, earlier.units);
        if earlier.is_loq_by_rule && by_rule == self.amount_in(&EXISTING_LOQ) {
            self.set(EXISTING_LOQ.key, "");
        }
    }

    /// Fills a box from text that is in `units`.
    fn set_amount(&mut self, key: &str, text: &str, units: &str) {
        let shift =
            units::shift_if_needed(units, self.get(&field::UNITS)).filter(|shift| *shift != 0);
        let converted = shift.and_then(|shift| units::shifted(self.amount(text, units)?, shift));
        self.set(
            key,
            &converted.map_or(text.into(), |amount| amount.to_string()),
        );
    }

    fn undo_sources(&mut self, now: &Self, day: Day) {
        let periods = now.test().periods();
        for later in periods.iter().filter(|period| period.from > Some(day)) {
            self.set(&later.key(), "");
        }
        // With its later limits gone, a test could otherwise take the catalogue's source.
        let holding = SourcePeriod::holding_on(&periods, day);
        if self.test().source_on(day) != holding.source {
            self.set(&holding.key(), &holding.text());
        }
        if holding.source != now.test().source() {
            let adopted = self.adopted.last().map(|record| record.study.procedure);
            self.procedure = match holding.source {
                LimitSource::OwnStudy if self.procedure != ProcedureId::NoStudy => self.procedure,
                LimitSource::OwnStudy => adopted.unwrap_or(ProcedureId::Revision2),
                _ => ProcedureId::NoStudy,
            };
        }
    }
}

//! What has happened to a test, each with its date: a change of method, level, instrument or units.

use std::fmt;

use super::label::{HeaderChange, Label};
use super::stored_event::{EventKind, NOTHING, StoredEvent};
use super::{Column, Kind, Measurement, Study, field};
use crate::Day;
use crate::text::same_name;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event<'a> {
    /// This is the key of the study's field that stores the event.
    pub key: &'a str,
    pub on: Day,
    pub kind: &'a EventKind,
}

impl<'a> Event<'a> {
    /// The change, if the header's `label` was changed from this event's date on.
    pub(crate) fn change_of(&self, label: Label) -> Option<&'a HeaderChange> {
        match self.kind {
            EventKind::Changed(change) if change.label == label => Some(change),
            _ => None,
        }
    }

    /// The correction, if the header's `label` was found to have been wrong all along.
    pub fn correction_of(&self, label: Label) -> Option<&'a HeaderChange> {
        match self.kind {
            EventKind::Corrected(change) if change.label == label => Some(change),
            _ => None,
        }
    }

    pub(crate) fn retired_instrument(&self) -> Option<&'a str> {
        match self.kind {
            EventKind::Retired { instrument, .. } => Some(instrument),
            _ => None,
        }
    }

    /// Describes the event with its date, as in `June 1, 2026: Meter A retired`.
    pub fn dated(&self) -> String {
        match self.on {
            Day::LONG_AGO => self.kind.to_string(),
            day => format!("{day:#}: {}", self.kind),
        }
    }
}

impl fmt::Display for EventKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let or_nothing = |text: &str| {
            if text.is_empty() {
                NOTHING.into()
            } else {
                text.to_owned()
            }
        };
        let remark = |text: &str| {
            if text.is_empty() {
                String::new()
            } else {
                format!(": {text}")
            }
        };
        match self {
            Self::Changed(HeaderChange { label, from, to }) if from.is_empty() => {
                write!(f, "{} changed{}", label.field().label, remark(to))
            }
            Self::Changed(HeaderChange { label, from, to }) => write!(
                f,
                "{} changed from {from} to {}",
                label.field().label,
                or_nothing(to)
            ),
            Self::Corrected(HeaderChange { label, from, to }) => write!(
                f,
                "{} corrected from {from} to {}, because the results were mislabeled",
                label.field().label,
                or_nothing(to)
            ),
            Self::Retired { instrument, note } => write!(f, "{instrument} retired{}", remark(note)),
        }
    }
}

impl Study {
    /// Lists the events in the order that they were recorded. Those from the first release's boxes
    /// come first.
    pub fn events(&self) -> Vec<Event<'_>> {
        let stored = self.fields.events().iter();
        stored
            .map(|stored| Event {
                key: &stored.key,
                on: self.day_of_event(stored),
                kind: &stored.kind,
            })
            .collect()
    }

    /// The first release gave a retirement no date, so it is dated by the instrument's last result.
    fn day_of_event(&self, event: &StoredEvent) -> Day {
        match (event.on, &event.kind) {
            (Some(day), _) => day,
            (None, EventKind::Retired { instrument, .. }) => {
                self.last_day_on(instrument).unwrap_or(Day::LONG_AGO)
            }
            (None, _) => Day::LONG_AGO,
        }
    }

    fn last_day_on(&self, instrument: &str) -> Option<Day> {
        let rows = self.measurements.iter();
        rows.filter(|row| same_name(row.get(Column::Instrument), instrument))
            .filter_map(|row| self.day_of(row))
            .max()
    }

    pub(crate) fn record_event(&mut self, on: Day, kind: &EventKind) {
        let latest = self
            .fields
            .events()
            .last()
            .map_or(0, |latest| latest.number);
        self.set(&kind.key(latest.saturating_add(1), on), kind.text());
    }

    /// Writes the header's old text into the results that are `wanted`, so that they keep it.
    pub(crate) fn keep_label(
        &mut self,
        label: Label,
        old: &str,
        wanted: impl Fn(&Measurement) -> bool,
    ) {
        if let Some(column) = label.column() {
            self.fill_empty(column, old, |row| {
                (label != Label::Level || row.kind == Kind::Spike) && wanted(row)
            });
        }
    }

    /// The latest change of method that has taken place by `day`.
    pub(crate) fn method_change_by(&self, day: Day) -> Option<Event<'_>> {
        let events = self.events().into_iter();
        events
            .filter(|event| event.change_of(Label::Method).is_some() && event.on <= day)
            .max_by_key(|event| event.on)
    }

    /// Names the method, and any others that the test has had since `day`, as in
    /// `SM 4500-P E until May 31, 2026, then EPA 365.1`.
    pub fn methods_since(&self, day: Day) -> String {
        let events = self.events().into_iter().filter(|event| event.on > day);
        let earlier = events.filter_map(|event| {
            let change = event
                .change_of(Label::Method)
                .filter(|change| !change.from.is_empty())?;
            Some(format!(
                "{} until {:#}",
                change.from,
                event.on.plus_days(-1)
            ))
        });
        let all: Vec<_> = earlier.chain([self.get(&field::METHOD).into()]).collect();
        all.join(", then ")
    }

    /// The instruments that its header and results name, and that have not been retired.
    pub fn instruments_in_use(&self) -> Vec<&str> {
        let events = self.events();
        let retired = events.iter().filter_map(Event::retired_instrument);
        let mut names: Vec<_> = retired.chain([""]).collect();
        let gone = names.len();
        let named = self
            .measurements
            .iter()
            .map(|row| row.get(Column::Instrument));
        for name in named.chain([self.get(&field::INSTRUMENT)]) {
            if !names.iter().any(|known| same_name(known, name)) {
                names.push(name);
            }
        }
        names.split_off(gone)
    }
}

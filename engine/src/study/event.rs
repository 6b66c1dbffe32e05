//! What has happened to a test, each with its date: a change of method, level, instrument or units.
//!
//! An event is stored as a field of its own, so it merges, conflicts and exports as any other does.

use std::fmt;

use super::field::{self, Field};
use super::{Column, Kind, Measurement, Study, dates, units};
use crate::Day;
use crate::text::same_name;

/// The parts of the header that say what a result means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Units,
    Level,
    Method,
    Instrument,
}

impl Label {
    pub(crate) const ALL: [Self; 4] = [Self::Units, Self::Level, Self::Method, Self::Instrument];

    pub fn field(self) -> &'static Field {
        match self {
            Self::Units => &field::UNITS,
            Self::Level => &field::SPIKE,
            Self::Method => &field::METHOD,
            Self::Instrument => &field::INSTRUMENT,
        }
    }

    /// Where a row says it for itself. A row's method is that of its date.
    pub(crate) fn column(self) -> Option<Column> {
        match self {
            Self::Units => Some(Column::Units),
            Self::Level => Some(Column::Level),
            Self::Method => None,
            Self::Instrument => Some(Column::Instrument),
        }
    }

    /// Whether two texts differ only in how they are written.
    pub(crate) fn is_same(self, study: &Study, a: &str, b: &str) -> bool {
        let amount = |text| study.amount(text, study.get(&field::UNITS));
        match self {
            Self::Units => units::same(a, b),
            Self::Level => a == b || amount(a).is_some_and(|a| Some(a) == amount(b)),
            Self::Method | Self::Instrument => same_name(a, b),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum What {
    /// From its date on.
    Changed(Label),
    /// The results were mislabelled all along.
    Corrected(Label),
    Retired,
}

/// As they are named in a lab file.
const NAMES: [(What, &str); 9] = [
    (What::Changed(Label::Units), "units"),
    (What::Changed(Label::Level), "level"),
    (What::Changed(Label::Method), "method"),
    (What::Changed(Label::Instrument), "instrument"),
    (What::Corrected(Label::Units), "corrected-units"),
    (What::Corrected(Label::Level), "corrected-level"),
    (What::Corrected(Label::Method), "corrected-method"),
    (What::Corrected(Label::Instrument), "corrected-instrument"),
    (What::Retired, "retired"),
];
const PREFIX: &str = "event ";
/// Stands for no text, since a field that holds none is not stored.
const NOTHING: &str = "(none)";
/// The answer about an empty quarter that retires its instrument, and how its key starts.
pub(crate) const RETIRED_THEN: &str = "retired";
pub(crate) const SAMPLES_IN: &str = "Samples in ";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event<'a> {
    /// Of the field that holds it.
    pub key: &'a str,
    /// The order that events were recorded in.
    number: u32,
    pub on: Day,
    pub what: What,
    /// The header's old text, or the instrument that is retired.
    pub(crate) from: &'a str,
    /// The header's new text, or else a description.
    pub(crate) to: &'a str,
}

impl<'a> Event<'a> {
    /// The key is `event 2 2026-06-01 level 0.25`, and the text `0.5`.
    pub(crate) fn read(key: &'a str, text: &'a str) -> Option<Self> {
        let mut parts = key.strip_prefix(PREFIX)?.splitn(4, ' ');
        let (number, on, name) = (parts.next()?, parts.next()?, parts.next()?);
        Some(Self {
            key,
            number: number.parse().ok()?,
            on: Day::from_iso(on)?,
            what: NAMES.iter().find(|known| known.1 == name)?.0,
            from: parts.next().unwrap_or_default(),
            to: if text == NOTHING { "" } else { text },
        })
    }

    /// `2026-06-01: Meter A retired`
    pub fn dated(&self) -> String {
        match self.on {
            Day::LONG_AGO => self.to_string(),
            day => format!("{day}: {self}"),
        }
    }

    fn unnumbered(key: &'a str, on: Day, what: What, from: &'a str) -> Self {
        Self {
            key,
            number: 0,
            on,
            what,
            from,
            to: "",
        }
    }

    fn retirement_in_quarter(key: &'a str, answer: &str) -> Option<Self> {
        let place = key
            .strip_prefix(SAMPLES_IN)
            .filter(|_| answer == RETIRED_THEN)?;
        let (quarter, instrument) = place.split_once(" on ")?;
        Some(Self::unnumbered(
            key,
            Day::of_quarter_named(quarter)?,
            What::Retired,
            instrument,
        ))
    }
}

impl fmt::Display for Event<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (from, to) = (
            self.from,
            if self.to.is_empty() { NOTHING } else { self.to },
        );
        match self.what {
            What::Changed(label) if from.is_empty() => {
                write!(f, "{} changed", label.field().label)?;
            }
            What::Changed(label) => {
                return write!(f, "{} changed from {from} to {to}", label.field().label);
            }
            What::Corrected(label) => {
                return write!(
                    f,
                    "{} corrected from {from} to {to}, as mislabelled",
                    label.field().label
                );
            }
            What::Retired => write!(f, "{from} retired")?,
        }
        match self.to {
            "" => Ok(()),
            description => write!(f, ": {description}"),
        }
    }
}

impl Study {
    /// In the order that they were recorded, the first release's first.
    pub fn events(&self) -> Vec<Event<'_>> {
        let mut events = Vec::new();
        if let Ok(Some(day)) = dates::read_alone(self.get(&field::METHOD_CHANGED)) {
            let what = What::Changed(Label::Method);
            events.push(Event::unnumbered(field::METHOD_CHANGED.key, day, what, ""));
        }
        let retired = self.get(&field::RETIRED).split([',', ';']).map(str::trim);
        for name in retired.filter(|name| !name.is_empty()) {
            let day = self.last_day_on(name).unwrap_or(Day::LONG_AGO);
            events.push(Event::unnumbered(
                field::RETIRED.key,
                day,
                What::Retired,
                name,
            ));
        }
        for (key, text) in &self.fields {
            events
                .extend(Event::read(key, text).or_else(|| Event::retirement_in_quarter(key, text)));
        }
        events.sort_by_key(|event| event.number);
        events
    }

    fn last_day_on(&self, instrument: &str) -> Option<Day> {
        let rows = self.measurements.iter();
        rows.filter(|row| same_name(row.get(Column::Instrument), instrument))
            .filter_map(|row| self.day_of(row))
            .max()
    }

    pub(crate) fn record_event(&mut self, on: Day, what: What, from: &str, to: &str) {
        let number = self
            .events()
            .last()
            .map_or(0, |last| last.number)
            .saturating_add(1);
        let name = NAMES
            .iter()
            .find(|known| known.0 == what)
            .map_or("", |known| known.1);
        let key = format!("{PREFIX}{number} {on} {name} {from}");
        self.set(key.trim_end(), if to.is_empty() { NOTHING } else { to });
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
            .filter(|event| event.what == What::Changed(Label::Method) && event.on <= day)
            .max_by_key(|event| event.on)
    }

    /// The instruments that its header and results name, and that have not been retired.
    pub fn instruments_in_use(&self) -> Vec<&str> {
        let events = self.events();
        let retired = events.iter().filter(|event| event.what == What::Retired);
        let mut names: Vec<_> = retired.map(|event| event.from).chain([""]).collect();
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

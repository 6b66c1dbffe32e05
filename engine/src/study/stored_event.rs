//! The kinds of event, and how one is stored and read back.
//!
//! An event is a field of its own, so it merges, conflicts and exports as any other field does. The key
//! `event 2 2026-06-01 level 0.25` with the text `0.5` is the study's second event, a change of level.

use super::dates;
use super::field::{METHOD_CHANGED, RETIRED};
use super::label::{HeaderChange, Label};
use crate::Day;

const PREFIX: &str = "event ";
const CORRECTED: &str = "corrected-";
/// This stands for empty text, since an empty field is not stored.
pub(super) const NOTHING: &str = "(none)";

/// This names a retirement in an event's key. As the answer about a quarter with no spikes, it
/// retires that quarter's instrument.
pub(crate) const RETIRED_THEN: &str = "retired";
/// This starts the key of the field that holds the answer about a quarter with no spikes.
pub(crate) const SAMPLES_IN: &str = "Samples in ";

#[derive(Clone, Debug, PartialEq)]
pub enum EventKind {
    /// The header was changed from the event's date on. A method that changed and kept its name has
    /// an empty `from`, and a description in `to`.
    Changed(HeaderChange),
    /// The results were mislabelled all along.
    Corrected(HeaderChange),
    Retired {
        instrument: String,
        note: String,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StoredEvent {
    pub(crate) key: String,
    /// Events are numbered from 1 in the order that they were recorded. One that a box implies has
    /// 0.
    pub(crate) number: u32,
    /// An instrument in the first release's list of retired ones has no date.
    pub(crate) on: Option<Day>,
    pub(crate) kind: EventKind,
}

impl Label {
    fn stored_name(self) -> &'static str {
        match self {
            Self::Units => "units",
            Self::Level => "level",
            Self::Method => "method",
            Self::Instrument => "instrument",
        }
    }
}

impl EventKind {
    pub(crate) fn retired(instrument: &str, note: &str) -> Self {
        Self::Retired {
            instrument: instrument.into(),
            note: note.into(),
        }
    }

    pub(crate) fn method_changed(description: &str) -> Self {
        Self::Changed(HeaderChange {
            label: Label::Method,
            from: String::new(),
            to: description.into(),
        })
    }

    pub(super) fn key(&self, number: u32, on: Day) -> String {
        let what = match self {
            Self::Changed(change) => format!("{} {}", change.label.stored_name(), change.from),
            Self::Corrected(change) => {
                format!("{CORRECTED}{} {}", change.label.stored_name(), change.from)
            }
            Self::Retired { instrument, .. } => format!("{RETIRED_THEN} {instrument}"),
        };
        format!("{PREFIX}{number} {on} {}", what.trim_end())
    }

    pub(super) fn text(&self) -> &str {
        let (Self::Changed(HeaderChange { to: text, .. })
        | Self::Corrected(HeaderChange { to: text, .. })
        | Self::Retired { note: text, .. }) = self;
        if text.is_empty() { NOTHING } else { text }
    }

    fn parse(name: &str, from: &str, text: &str) -> Option<Self> {
        let to = if text == NOTHING { "" } else { text };
        let change = |name: &str| {
            let label = Label::ALL
                .into_iter()
                .find(|label| label.stored_name() == name)?;
            Some(HeaderChange {
                label,
                from: from.into(),
                to: to.into(),
            })
        };
        match name.strip_prefix(CORRECTED) {
            Some(name) => change(name).map(Self::Corrected),
            None if name == RETIRED_THEN => Some(Self::retired(from, to)),
            None => change(name).map(Self::Changed),
        }
    }
}

impl StoredEvent {
    /// The events that one field of a study holds or implies. Most fields have none.
    pub(super) fn all_in(key: &str, text: &str) -> Vec<Self> {
        let implied = |on, kind| Self {
            key: key.into(),
            number: 0,
            on,
            kind,
        };
        if key == METHOD_CHANGED.key {
            let day = dates::read_alone(text.trim()).ok().flatten();
            Vec::from_iter(day.map(|day| implied(Some(day), EventKind::method_changed(""))))
        } else if key == RETIRED.key {
            let names = text
                .split([',', ';'])
                .map(str::trim)
                .filter(|name| !name.is_empty());
            names
                .map(|name| implied(None, EventKind::retired(name, "")))
                .collect()
        } else if let Some(place) = key
            .strip_prefix(SAMPLES_IN)
            .filter(|_| text == RETIRED_THEN)
        {
            let retirement = place.split_once(" on ").and_then(|(quarter, instrument)| {
                Some(implied(
                    Some(Day::of_quarter_named(quarter)?),
                    EventKind::retired(instrument, ""),
                ))
            });
            Vec::from_iter(retirement)
        } else {
            Vec::from_iter(Self::parse(key, text))
        }
    }

    /// Returns `None` unless the key is that of an event.
    pub(crate) fn parse(key: &str, text: &str) -> Option<Self> {
        let mut parts = key.strip_prefix(PREFIX)?.splitn(4, ' ');
        let (number, on, name) = (parts.next()?, parts.next()?, parts.next()?);
        Some(Self {
            key: key.into(),
            number: number.parse().ok()?,
            on: Some(Day::from_iso(on)?),
            kind: EventKind::parse(name, parts.next().unwrap_or_default(), text)?,
        })
    }

    /// The first release's boxes go first, and then the rest by their numbers.
    pub(super) fn order(&self, other: &Self) -> std::cmp::Ordering {
        let rank = |event: &Self| {
            (
                event.number,
                ![METHOD_CHANGED.key, RETIRED.key].contains(&event.key.as_str()),
            )
        };
        rank(self)
            .cmp(&rank(other))
            .then_with(|| self.key.cmp(&other.key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// docs/formats.md gives these forms.
    #[test]
    fn each_kind_is_stored_and_read_back() {
        let change = |label, from: &str, to: &str| HeaderChange {
            label,
            from: from.into(),
            to: to.into(),
        };
        let day = Day::new(2026, 6, 1).unwrap();
        for (kind, what, text) in [
            (
                EventKind::Changed(change(Label::Level, "0.25", "0.5")),
                "level 0.25",
                "0.5",
            ),
            (
                EventKind::Corrected(change(Label::Units, "mg N/L", "ug/L")),
                "corrected-units mg N/L",
                "ug/L",
            ),
            (
                EventKind::method_changed("New reagent"),
                "method",
                "New reagent",
            ),
            (
                EventKind::retired("Meter A", ""),
                "retired Meter A",
                "(none)",
            ),
        ] {
            let key = format!("event 2 2026-06-01 {what}");
            assert_eq!((kind.key(2, day), kind.text()), (key.clone(), text));
            assert_eq!(
                StoredEvent::all_in(&key, text),
                [StoredEvent {
                    key,
                    number: 2,
                    on: Some(day),
                    kind
                }]
            );
        }
    }
}

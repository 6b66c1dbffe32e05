//! Converting a study's boxes when its units change, and back again for an earlier day.
//!
//! Converting loses how a number was written: 0.15 mg/L is 150 ug/L, which comes back as 0.150. So a
//! field such as `Settings in mg/L until 2026-06-01` keeps the text, as in `spike 0.25; existing-loq 0.15`.

use std::collections::BTreeSet;

use crate::Day;
use crate::procedures::all_fields;
use crate::study::field::{self, Input};
use crate::study::{Study, units};

const PREFIX: &str = "Settings in ";
const UNTIL: &str = " until ";

/// The concentration boxes as they were written before a change of units.
pub(crate) struct BoxesBefore<'a> {
    key: &'a str,
    units: &'a str,
    until: Day,
    text: &'a str,
}

impl<'a> BoxesBefore<'a> {
    pub(crate) fn parse(key: &'a str, text: &'a str) -> Option<Self> {
        let (units, until) = key.strip_prefix(PREFIX)?.rsplit_once(UNTIL)?;
        Some(Self {
            key,
            units,
            until: Day::from_iso(until)?,
            text,
        })
    }

    /// Yields each box's key and text.
    pub(crate) fn boxes(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.text
            .split("; ")
            .filter_map(|part| part.split_once(' '))
    }
}

fn concentration_keys() -> BTreeSet<&'static str> {
    let fields = all_fields().chain([&field::STANDARD]);
    fields
        .filter(|field| field.input == Input::Concentration)
        .map(|field| field.key)
        .collect()
}

impl Study {
    /// Converts the concentration boxes that are `wanted`, by key and text. Returns `None`, and
    /// changes nothing, if the units cannot be converted.
    pub(crate) fn convert_boxes(
        &mut self,
        from: &str,
        to: &str,
        wanted: &dyn Fn(&str, &str) -> bool,
    ) -> Option<()> {
        let shift = units::shift(from, to)?;
        for key in concentration_keys() {
            let text = self.typed(key);
            let amount = self.amount(text, from).filter(|_| wanted(key, text));
            if let Some(value) = amount.and_then(|value| units::shifted(value, shift)) {
                self.set(key, &value.to_string());
            }
        }
        Some(())
    }

    /// Stores how the boxes are written, before they are converted from `units` on `day`.
    pub(crate) fn remember_boxes(&mut self, units: &str, day: Day) {
        let keys = concentration_keys().into_iter();
        let boxes: Vec<_> = keys
            .filter(|key| self.amount(self.typed(key), units).is_some())
            .map(|key| format!("{key} {}", self.typed(key).trim()))
            .collect();
        self.set(&format!("{PREFIX}{units}{UNTIL}{day}"), &boxes.join("; "));
    }

    /// Writes each box as it was written on `day`, if it still holds that amount. `now` is the
    /// study with all of its changes.
    pub(super) fn recall_boxes(&mut self, now: &Self, day: Day) {
        let fields = now.fields.iter();
        let mut later: Vec<_> = fields
            .filter_map(|(key, text)| BoxesBefore::parse(key, text))
            .filter(|before| before.until > day)
            .collect();
        later.sort_by_key(|before| before.until);
        let units = self.get(&field::UNITS).to_owned();
        let first = later
            .iter()
            .find(|before| units::same(before.units, &units));
        for (key, text) in first.into_iter().flat_map(BoxesBefore::boxes) {
            if self.amount(self.typed(key), &units) == self.amount(text, &units) {
                self.set(key, text);
            }
        }
        for before in later {
            self.set(before.key, "");
        }
    }
}

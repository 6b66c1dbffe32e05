//! How a permit is stored, and read back.
//!
//! Each is one field of the study, so it merges, conflicts and shows in History as any other does:
//! `Permit from 2026-03 at Effluent` holds `monthly-average 0.5; non-detects half; units mg/L`.

use super::counting::{month_in_key, month_of_key};
use super::form::{CODE, NON_DETECTS, PERIOD, STANDARD, STYLE, StandardPeriod};
use super::permit::Permit;
use super::rules::figures::FigureId;
use crate::study::Study;
use crate::study::field::UNITS;

pub(super) const PREFIX: &str = "Permit from ";
const AT: &str = " at ";
/// The text of a permit that says nothing, since a field that holds no text is not stored.
const NOTHING: &str = "no limits";

impl Permit {
    /// The key of the field that holds it.
    pub fn key(&self) -> String {
        let from = month_in_key(self.from);
        let at = if self.point.is_empty() { "" } else { AT };
        format!("{PREFIX}{from}{at}{}", self.point)
    }

    /// The text of the field that holds it. A box that has its default is left out.
    pub fn stored_text(&self) -> String {
        let boxes = self
            .to_form(&self.units)
            .into_iter()
            .chain([(&UNITS, self.units.clone())]);
        let parts: Vec<_> = boxes
            .filter(|(field, text)| text != field.default)
            .map(|(field, text)| format!("{} {text}", field.key))
            .collect();
        if parts.is_empty() {
            NOTHING.into()
        } else {
            parts.join("; ")
        }
    }

    /// Returns `None` if the field is not a permit. `test_units` apply if the permit names no units
    /// of its own.
    pub(crate) fn from_field(key: &str, text: &str, test_units: &str) -> Option<Self> {
        let place = key.strip_prefix(PREFIX)?;
        let (from, point) = place.split_once(AT).unwrap_or((place, ""));
        let mut permit = Self::default();
        (permit.point, permit.from) = (point.into(), month_of_key(from).ok()?);
        let parts = text.split("; ").filter(|part| *part != NOTHING);
        let mut boxes: Vec<_> = parts
            .map(|part| part.split_once(' ').unwrap_or(("", part)))
            .collect();
        let own_units = boxes
            .extract_if(.., |(key, _)| *key == UNITS.key)
            .last()
            .map(|(_, units)| units.trim());
        permit.units = own_units.unwrap_or_default().into();
        for (key, text) in boxes {
            permit.read_box(key, text, own_units.unwrap_or(test_units));
        }
        Some(permit)
    }

    /// The first release's standard is the monthly limit if its period was a month, and otherwise the daily limit.
    pub(super) fn of_first_release(study: &Study, test_units: &str) -> Option<Self> {
        let figure = match study.chosen(&PERIOD) {
            StandardPeriod::EachResult => FigureId::DailyMaximum,
            StandardPeriod::Month => FigureId::MonthlyAverage,
        };
        let amount = study.amount_in(&STANDARD).map(|amount| amount.to_string());
        let standard = (
            figure.field().key,
            amount.as_deref().unwrap_or(study.get(&STANDARD)),
        );
        let settings =
            [NON_DETECTS.key, CODE.key, STYLE.key].map(|key| (key, study.typed(key).trim()));
        let mut permit = None;
        for (key, text) in settings
            .into_iter()
            .chain([standard])
            .filter(|(_, text)| !text.is_empty())
        {
            permit
                .get_or_insert_with(Self::default)
                .read_box(key, text, test_units);
        }
        permit
    }
}

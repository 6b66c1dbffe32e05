//! What a permit says for a test at a sampling point, from a month on.
//!
//! Each is one field of the study, so it merges, conflicts and shows in History as any other does:
//! `Permit from 2026-03 at Effluent` holds `monthly-average 0.5; non-detects half; units mg/L`.

use rust_decimal::Decimal;

use super::form::{CODE, FIGURES, FORM, NON_DETECTS, PERIOD, SETTINGS, STANDARD, STYLE};
use crate::Day;
use crate::study::field::{self, Input, YES};
use crate::study::reading::{Comma, NotANumber, read_number};
use crate::study::{Field, Study, dates, units};
use crate::text::same_name;

const PREFIX: &str = "Permit from ";
const THE_START: &str = "the start";
const AT: &str = " at ";
/// A field that holds no text is not stored.
const NOTHING: &str = "no limits";
const LINK_PREFIX: &str = "Limits of ";
const LINK_AT: &str = " apply at ";
pub const LOAD_UNITS: &str = "lb/day";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Permit {
    /// Empty for samples that name none.
    pub point: String,
    /// The first of a month. `None` from the start.
    pub from: Option<Day>,
    /// By the keys of its fields, with the units that its limits were entered in.
    boxes: Study,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BadPermit {
    #[error("{0}: {1}")]
    Unreadable(&'static str, NotANumber),
    #[error("{0}: it must be greater than zero.")]
    NotPositive(&'static str),
    #[error("{0}: its units cannot be converted to the test's.")]
    OtherUnits(&'static str),
    #[error("From month: write it like 2026-03, or leave it empty for the start.")]
    NoMonth,
}

impl Permit {
    pub fn fields() -> impl Iterator<Item = &'static Field> {
        FIGURES.iter().chain(SETTINGS)
    }

    /// NR 809 counts a non-detect as zero, whatever was chosen.
    pub fn get(&self, field: &Field) -> &str {
        let is_fixed = field == &NON_DETECTS && self.boxes.get(&CODE) == "809";
        if is_fixed {
            field.default
        } else {
            self.boxes.get(field)
        }
    }

    pub fn set(&mut self, field: &Field, text: &str) {
        self.boxes.set(field.key, text.trim());
    }

    /// A concentration is in `units`.
    pub fn limit(&self, field: &'static Field, units: &str) -> Result<Option<Decimal>, BadPermit> {
        let (own, wanted) = match (&field.input, self.boxes.get(&field::UNITS)) {
            (Input::Concentration, "") => (units, units),
            (Input::Concentration, own) => (own, units),
            _ => (LOAD_UNITS, LOAD_UNITS),
        };
        match read_number(self.get(field), own, Comma::Open) {
            Err(cause) => Err(BadPermit::Unreadable(field.label, cause)),
            Ok(None) => Ok(None),
            Ok(Some(limit)) if limit <= Decimal::ZERO => Err(BadPermit::NotPositive(field.label)),
            Ok(Some(limit)) => units::convert(limit, own, wanted)
                .map(Some)
                .ok_or(BadPermit::OtherUnits(field.label)),
        }
    }

    /// Before it is edited, so that all of its limits are in the units that are on show.
    pub fn put_in(&mut self, units: &str) {
        for field in &FIGURES {
            if let Ok(Some(limit)) = self.limit(field, units) {
                self.set(field, &limit.to_string());
            }
        }
        self.set(&field::UNITS, units);
    }

    pub fn has_limits(&self) -> bool {
        FIGURES.iter().any(|field| !self.get(field).is_empty())
    }

    pub fn key(&self) -> String {
        let from = self.from.map_or(THE_START.into(), Day::month_name);
        let at = if self.point.is_empty() { "" } else { AT };
        format!("{PREFIX}{from}{at}{}", self.point)
    }

    /// The key and the text of its field, given its point and its first month as they were typed.
    pub fn stored_for(mut self, point: &str, from: &str) -> Result<(String, String), BadPermit> {
        let month = || {
            Day::from_iso(&format!("{}-01", from.trim()))
                .map(Some)
                .or_else(|| dates::read_alone(from).ok())
        };
        self.from = month().ok_or(BadPermit::NoMonth)?.map(Day::month_start);
        self.point = point.trim().into();
        let (units, mut said) = (self.boxes.get(&field::UNITS), Vec::new());
        for field in &FIGURES {
            said.extend(
                self.limit(field, units)?
                    .map(|limit| format!("{} {limit}", field.key)),
            );
        }
        let chosen = SETTINGS
            .into_iter()
            .chain([&field::UNITS])
            .filter(|field| self.get(field) != field.default);
        said.extend(chosen.map(|field| format!("{} {}", field.key, self.get(field))));
        Ok((
            self.key(),
            if said.is_empty() {
                NOTHING.into()
            } else {
                said.join("; ")
            },
        ))
    }

    fn read(key: &str, text: &str) -> Option<Self> {
        let place = key.strip_prefix(PREFIX)?;
        let (from, point) = place.split_once(AT).unwrap_or((place, ""));
        let mut permit = Self {
            point: point.into(),
            ..Self::default()
        };
        if from != THE_START {
            permit.from = Some(Day::from_iso(&format!("{from}-01"))?);
        }
        for (key, value) in text.split("; ").filter_map(|said| said.split_once(' ')) {
            permit.boxes.set(key, value);
        }
        Some(permit)
    }

    /// The first release's standard is the monthly limit if its period was a month, and else the daily.
    fn of_first_release(study: &Study) -> Option<Self> {
        let mut permit = Self::default();
        let figure = &FIGURES[if study.get(&PERIOD) == "month" { 2 } else { 0 }];
        let standard = study
            .amount_in(&STANDARD)
            .map(|standard| standard.to_string());
        permit.set(figure, standard.as_deref().unwrap_or(study.get(&STANDARD)));
        for field in [&NON_DETECTS, &CODE, &STYLE] {
            permit.set(field, study.typed(field.key));
        }
        (!permit.boxes.fields.is_empty()).then_some(permit)
    }
}

/// Whether a study's field is one of those here.
pub(crate) fn is_key(key: &str) -> bool {
    key.starts_with(PREFIX) || key.starts_with(LINK_PREFIX)
}

/// The first release's boxes are the permit from the start, and would otherwise take its place.
pub fn remove(study: &mut Study, key: &str) {
    study.set(key, "");
    if key == Permit::default().key() {
        FORM.fields().for_each(|field| study.set(field.key, ""));
    }
}

/// All of a test's.
pub struct Permits<'a> {
    study: &'a Study,
    pub all: Vec<Permit>,
}

/// A point that has no permit of its own, and another whose limits might be meant for it.
pub(crate) struct NewPoint {
    pub(crate) point: String,
    pub(crate) other: String,
}

impl NewPoint {
    /// Of the field that holds the answer.
    pub(crate) fn key(&self) -> String {
        format!("{LINK_PREFIX}“{}”{LINK_AT}“{}”", self.other, self.point)
    }
}

impl<'a> Permits<'a> {
    pub fn of(study: &'a Study) -> Self {
        let mut all = Vec::from_iter(Permit::of_first_release(study));
        for (key, text) in &study.fields {
            if let Some(permit) = Permit::read(key, text) {
                all.retain(|other| {
                    other.from != permit.from || !same_name(&other.point, &permit.point)
                });
                all.push(permit);
            }
        }
        Self { study, all }
    }

    fn own(&self, point: &str, month: Day) -> Option<&Permit> {
        let own = self
            .all
            .iter()
            .filter(|permit| same_name(&permit.point, point));
        own.filter(|permit| permit.from <= Some(month))
            .max_by_key(|permit| permit.from)
    }

    /// The point whose limits this one was asked about, and whether they apply.
    fn answer(&self, point: &str) -> Option<(&'a str, bool)> {
        self.study.fields.iter().find_map(|(key, answer)| {
            let (other, own) = key.strip_prefix(LINK_PREFIX)?.split_once(LINK_AT)?;
            let [other, own] = [other, own].map(|name| name.trim_matches(['“', '”']));
            same_name(own, point).then_some((other, answer == YES))
        })
    }

    pub(crate) fn question(&self, point: &str) -> Option<NewPoint> {
        let is_settled = self.answer(point).is_some()
            || self
                .all
                .iter()
                .any(|permit| same_name(&permit.point, point));
        let limited = self
            .all
            .iter()
            .filter(|permit| permit.has_limits() && !is_settled);
        let other = &limited.min_by_key(|permit| !permit.point.is_empty())?.point;
        Some(NewPoint {
            point: point.into(),
            other: other.clone(),
        })
    }

    /// The one in force. A point with none takes the settings of samples that name no point, and
    /// their limits only if it is the test's only point and nobody has said otherwise.
    pub fn at(&self, point: &str, month: Day, is_only_point: bool) -> Permit {
        let answer = self.answer(point);
        let shared = || self.own(answer.filter(|answer| answer.1)?.0, month);
        if let Some(permit) = self.own(point, month).or_else(shared) {
            return permit.clone();
        }
        let mut permit = self.own("", month).cloned().unwrap_or_default();
        if !is_only_point || answer.is_some() {
            for field in &FIGURES {
                permit.set(field, "");
            }
        }
        permit
    }
}

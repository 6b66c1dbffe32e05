//! How non-detects and estimates count, and what a week is. The lab chooses these rules from a
//! month on, and a permit may have its own.
//!
//! The lab's record has a field for each choice, such as `Rules from 2026-03`, and one for the
//! influent. A test is given copies of them before it is reported, as it is given its flows.

use super::form::{AVERAGE, ESTIMATES, NON_DETECTS, WEEK};
use super::rules::months::Average;
use super::rules::points::Influent;
use super::rules::weeks::Week;
use crate::Day;
use crate::study::{Field, Study};

const PREFIX: &str = "Rules from ";
const THE_START: &str = "the start";
const INFLUENT: &str = "Influent point";
const NO_INFLUENT: &str = "(none)";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CountingRules {
    /// A non-detect counts as this share of its MDL.
    pub(super) non_detect: f64,
    /// An estimate counts as this share of its MDL, or as itself if this is `None`.
    pub(super) estimate: Option<f64>,
    pub(super) average: Average,
    pub(super) week: Week,
}

impl Default for CountingRules {
    fn default() -> Self {
        Self {
            non_detect: NON_DETECTS.default_value(),
            estimate: ESTIMATES.default_value(),
            average: AVERAGE.default_value(),
            week: WEEK.default_value(),
        }
    }
}

impl CountingRules {
    /// Returns `None` if no rule has this key, or the text is not one of its options.
    pub fn set(&mut self, key: &str, stored: &str) -> Option<()> {
        match key {
            _ if key == NON_DETECTS.key => self.non_detect = NON_DETECTS.parse(stored)?,
            _ if key == ESTIMATES.key => self.estimate = ESTIMATES.parse(stored)?,
            _ if key == AVERAGE.key => self.average = AVERAGE.parse(stored)?,
            _ if key == WEEK.key => self.week = WEEK.parse(stored)?,
            _ => return None,
        }
        Some(())
    }

    /// Gives each rule's box, with the stored text of its option.
    pub fn boxes(&self) -> [(&'static Field, &'static str); 4] {
        [
            (&NON_DETECTS.field, NON_DETECTS.stored(&self.non_detect)),
            (&ESTIMATES.field, ESTIMATES.stored(&self.estimate)),
            (&AVERAGE.field, AVERAGE.stored(&self.average)),
            (&WEEK.field, WEEK.stored(&self.week)),
        ]
    }
}

/// Writes a first month as the keys of permits and of the lab's rules have it.
pub(super) fn month_in_key(from: Option<Day>) -> String {
    from.map_or(THE_START.into(), Day::month_name)
}

/// A key names neither a month nor the start.
pub(super) struct NotAMonth;

pub(super) fn month_of_key(text: &str) -> Result<Option<Day>, NotAMonth> {
    if text == THE_START {
        return Ok(None);
    }
    let first = Day::from_iso(&format!("{text}-01"));
    first.map(Some).ok_or(NotAMonth)
}

/// The lab's rules from one month on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LabRules {
    /// The first day of a month, or `None` for rules that hold from the start.
    pub from: Option<Day>,
    pub rules: CountingRules,
    /// The parts of the stored text that could not be understood.
    pub(super) unknown: Vec<String>,
}

impl LabRules {
    pub fn new(from: Option<Day>, rules: CountingRules) -> Self {
        Self {
            from,
            rules,
            unknown: vec![],
        }
    }

    /// Lists the choices that the lab's record holds, or that a test was given, oldest first.
    pub fn all_in(study: &Study) -> Vec<Self> {
        let fields = study.fields.iter();
        let mut all: Vec<_> = fields
            .filter_map(|(key, text)| Self::from_field(key, text))
            .collect();
        all.sort_by_key(|chosen| chosen.from);
        all
    }

    /// Picks from [`Self::all_in`]. Until the lab has chosen, the defaults hold.
    pub fn in_month(all: &[Self], month: Option<Day>) -> Self {
        let holding = all.iter().rfind(|chosen| chosen.from <= month);
        holding.cloned().unwrap_or_default()
    }

    pub(crate) fn from_field(key: &str, text: &str) -> Option<Self> {
        let from = month_of_key(key.strip_prefix(PREFIX)?).ok()?;
        let mut chosen = Self::new(from, CountingRules::default());
        for part in text.split_terminator("; ") {
            let (key, stored) = part.split_once(' ').unwrap_or_default();
            if chosen.rules.set(key, stored).is_none() {
                chosen.unknown.push(part.into());
            }
        }
        Some(chosen)
    }

    pub(crate) fn key(&self) -> String {
        format!("{PREFIX}{}", month_in_key(self.from))
    }

    pub(crate) fn stored_text(&self) -> String {
        let boxes = self.rules.boxes();
        let parts = boxes.map(|(field, stored)| format!("{} {stored}", field.key));
        parts.join("; ")
    }
}

impl Influent {
    /// Reads what the lab's record holds, or what a test was given.
    pub fn of(study: &Study) -> Self {
        match study.typed(INFLUENT).trim() {
            "" => Self::ByName,
            NO_INFLUENT => Self::NotSampled,
            point => Self::At(point.into()),
        }
    }

    pub(crate) fn store_in(&self, record: &mut Study) {
        let text = match self {
            Self::ByName => "",
            Self::At(point) => point.trim(),
            Self::NotSampled => NO_INFLUENT,
        };
        record.set(INFLUENT, text);
    }
}

/// Whether this field of the lab's record bears on how every test is reported.
pub(crate) fn is_key(key: &str) -> bool {
    key.starts_with(PREFIX) || key == INFLUENT
}

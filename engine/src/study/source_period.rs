//! Where a test's limits come from, from a date on, and how that is stored.
//!
//! Each period is a field of its own. The key `Limits from 2026-06-01` with the text `fixed 2 mg/L`
//! is a reporting limit of 2 mg/L from that day.

use std::fmt;

use rust_decimal::Decimal;

use crate::Day;
use crate::catalogue::LimitSource;
use crate::evaluation::{Limits, describe};

const PREFIX: &str = "Limits from ";
const THE_START: &str = "the start";

#[derive(Clone, Debug, PartialEq)]
pub struct SourcePeriod {
    /// This is `None` for the period that holds from the start.
    pub from: Option<Day>,
    pub source: LimitSource,
    /// Only a fixed limit has this, and only once its number has been entered.
    pub reporting_limit: Option<ReportingLimit>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ReportingLimit {
    pub amount: Decimal,
    /// These are the units that the limit was entered in, which the test's may since have left.
    pub units: String,
}

impl ReportingLimit {
    /// A reporting limit serves as both the MDL and the LOQ. It stays in its own units if it cannot
    /// be converted to `units`.
    pub(crate) fn as_limits(&self, units: &str) -> Limits {
        let converted = super::units::convert(self.amount, &self.units, units);
        let (amount, units) = match converted.filter(|_| !units.is_empty()) {
            Some(converted) => (converted, units),
            None => (self.amount, self.units.as_str()),
        };
        Limits {
            only_for: String::new(),
            detection: amount.to_string(),
            quantitation: amount.to_string(),
            units: units.into(),
        }
    }
}

impl LimitSource {
    pub const ALL: [Self; 4] = [Self::OwnStudy, Self::Fixed, Self::OtherLab, Self::NoLimits];

    /// Lab files hold these names, so they never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::OwnStudy => "own-study",
            Self::Fixed => "fixed",
            Self::OtherLab => "other-lab",
            Self::NoLimits => "none",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|source| source.name() == name)
    }

    /// The answer to the question “Where do its limits come from?”
    pub fn wording(self) -> &'static str {
        match self {
            Self::OwnStudy => "Our own MDL study",
            Self::Fixed => "A fixed reporting limit",
            Self::OtherLab => "Another lab",
            Self::NoLimits => "Nowhere: it needs no MDL",
        }
    }
}

impl SourcePeriod {
    pub(crate) fn own_study(from: Option<Day>) -> Self {
        Self {
            from,
            source: LimitSource::OwnStudy,
            reporting_limit: None,
        }
    }

    pub fn key(&self) -> String {
        match self.from {
            Some(day) => format!("{PREFIX}{day}"),
            None => format!("{PREFIX}{THE_START}"),
        }
    }

    pub(crate) fn text(&self) -> String {
        let source = self.source.name();
        match &self.reporting_limit {
            Some(ReportingLimit { amount, units }) => {
                format!("{source} {amount} {units}").trim_end().into()
            }
            None => source.into(),
        }
    }

    /// Returns `None` unless the key is that of a period. A text that cannot be read gives no limit
    /// to report against, so the results of that period are held.
    pub(crate) fn parse(key: &str, text: &str) -> Option<Self> {
        let from = match key.strip_prefix(PREFIX)? {
            THE_START => None,
            day => Some(Day::from_iso(day)?),
        };
        let mut parts = text.splitn(3, ' ');
        let source = parts.next().and_then(LimitSource::named);
        let amount = parts.next().and_then(|amount| amount.parse().ok());
        let amount = amount.filter(|amount| *amount > Decimal::ZERO);
        Some(Self {
            from,
            source: source.unwrap_or(LimitSource::Fixed),
            reporting_limit: amount
                .filter(|_| source == Some(LimitSource::Fixed))
                .map(|amount| ReportingLimit {
                    amount,
                    units: parts.next().unwrap_or_default().into(),
                }),
        })
    }
}

impl fmt::Display for SourcePeriod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.reporting_limit, self.source) {
            (Some(limit), _) => {
                let limit = describe(&[limit.as_limits("")]);
                write!(f, "A fixed reporting limit of {limit}")
            }
            (None, LimitSource::Fixed) => f.write_str("A fixed reporting limit, not yet entered"),
            (None, LimitSource::NoLimits) => f.write_str("No MDL or LOQ"),
            (None, source) => f.write_str(source.wording()),
        }
    }
}

//! The parts of the header that say what a result means, and a change to one of them.

use super::field::{self, Field};
use super::{Column, Study, units};
use crate::catalogue::same_method;
use crate::text::same_name;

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

    /// Returns the column in which a row can override the header. The method has none, since a
    /// row's date decides its method.
    pub(crate) fn column(self) -> Option<Column> {
        match self {
            Self::Units => Some(Column::Units),
            Self::Level => Some(Column::Level),
            Self::Method => None,
            Self::Instrument => Some(Column::Instrument),
        }
    }

    /// Whether two texts differ only in how they are written.
    pub fn is_same(self, study: &Study, a: &str, b: &str) -> bool {
        let amount = |text| study.amount(text, study.get(&field::UNITS));
        match self {
            Self::Units => units::same(a, b),
            Self::Level => a == b || amount(a).is_some_and(|a| Some(a) == amount(b)),
            Self::Method => same_method(a, b),
            Self::Instrument => same_name(a, b),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct HeaderChange {
    pub label: Label,
    pub from: String,
    pub to: String,
}

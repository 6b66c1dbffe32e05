//! What one result is reported as (guidance 3.3 and 6.1; consensus draft 6.1 and 6.2).

use rust_decimal::{Decimal, RoundingStrategy};

use crate::Day;
use crate::evaluation::Restart;
use crate::stats::number::{float, to_digits};
use crate::stats::rounding::Rounding;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    Wisconsin,
    Consensus,
    ConsensusWithReading,
    ConsensusInWords,
}

/// A result and its limits, all multiplied by the dilution.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) day: Day,
    pub(crate) value: Option<Decimal>,
    pub(crate) mdl: Decimal,
    pub(crate) loq: Option<Decimal>,
    /// The method is non-quantitative, so every detection is an estimate.
    pub(crate) estimates_only: bool,
    pub(crate) style: Style,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Zone {
    NotDetected,
    Estimated(Decimal),
    Quantified(Decimal),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ReportAs {
    Value(Decimal),
    /// With a J.
    Estimate(Decimal),
    DetectedNotQuantified,
    NotDetected,
    LessThan {
        limit: Decimal,
        reading: Option<Decimal>,
    },
}

/// Keeps the digits that the value was given with: 0.043 × 10 is 0.43, not 0.430.
pub(crate) fn diluted(value: Decimal, dilution: Option<Decimal>) -> Option<Decimal> {
    let Some(dilution) = dilution else {
        return Some(value);
    };
    let product = value
        .checked_mul(dilution)
        .filter(|product| product.is_zero() == value.is_zero())?;
    let digits = value
        .mantissa()
        .unsigned_abs()
        .checked_ilog10()
        .unwrap_or(0)
        + 1;
    let padded = to_digits(product, digits, RoundingStrategy::ToZero);
    Some(
        padded
            .filter(|padded| *padded == product)
            .unwrap_or_else(|| product.normalize()),
    )
}

impl Sample {
    /// The consensus draft detects at its limit; Wisconsin only above it.
    pub(crate) fn zone(&self) -> Zone {
        let at_limit_counts = self.style != Style::Wisconsin || self.loq == Some(self.mdl);
        match self
            .value
            .filter(|value| *value > self.mdl || (*value == self.mdl && at_limit_counts))
        {
            Some(value) if self.estimates_only || Some(value) < self.loq => Zone::Estimated(value),
            Some(value) => Zone::Quantified(value),
            None => Zone::NotDetected,
        }
    }

    pub(crate) fn report_as(&self) -> ReportAs {
        match (self.zone(), self.style) {
            (Zone::Quantified(value), _) => ReportAs::Value(value),
            (Zone::Estimated(value), Style::Wisconsin) => ReportAs::Estimate(value),
            (Zone::Estimated(_), Style::ConsensusInWords) => ReportAs::DetectedNotQuantified,
            (Zone::Estimated(value), _) => {
                ReportAs::Estimate(Rounding::nearest(1).apply(float(value)).unwrap_or(value))
            }
            (Zone::NotDetected, Style::Wisconsin) => ReportAs::LessThan {
                limit: self.mdl,
                reading: None,
            },
            (Zone::NotDetected, Style::ConsensusInWords) => ReportAs::NotDetected,
            (Zone::NotDetected, style) => ReportAs::LessThan {
                limit: self.loq.unwrap_or(self.mdl).normalize(),
                reading: self.value.filter(|_| style == Style::ConsensusWithReading),
            },
        }
    }
}

/// Why a sample's limits were out of date, if they were.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Lapse {
    pub(crate) restart: Option<Restart>,
    pub(crate) is_expired: bool,
}

impl Lapse {
    pub(crate) fn is_any(self) -> bool {
        self != Self::default()
    }
}

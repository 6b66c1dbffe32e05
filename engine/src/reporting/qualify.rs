//! How one result is written (guidance 6.1; consensus draft 6.1 and 6.2).

use rust_decimal::Decimal;

use crate::Day;
use crate::stats::number::float;
use crate::stats::rounding::Rounding;

/// A result and its limits, all multiplied by the dilution.
pub(super) struct Sample {
    pub(super) day: Day,
    pub(super) value: Option<Decimal>,
    pub(super) mdl: Decimal,
    pub(super) loq: Option<Decimal>,
    /// The method is non-quantitative, so every detection is an estimate.
    pub(super) estimates_only: bool,
    /// The consensus draft detects at its limit; Wisconsin only above it.
    pub(super) consensus: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Zone {
    NotDetected,
    Estimated(Decimal),
    Quantified(Decimal),
}

/// Keeps the digits that the value was given with: 0.043 × 10 is 0.43, not 0.430.
pub(super) fn diluted(value: Decimal, dilution: Option<Decimal>) -> Option<Decimal> {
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
    let padded =
        crate::stats::number::to_digits(product, digits, rust_decimal::RoundingStrategy::ToZero);
    Some(
        padded
            .filter(|padded| *padded == product)
            .unwrap_or_else(|| product.normalize()),
    )
}

impl Sample {
    pub(super) fn zone(&self) -> Zone {
        match self.value {
            Some(value)
                if value > self.mdl
                    || (value == self.mdl && (self.consensus || self.loq == Some(value))) =>
            {
                if self.estimates_only || Some(value) < self.loq {
                    Zone::Estimated(value)
                } else {
                    Zone::Quantified(value)
                }
            }
            _ => Zone::NotDetected,
        }
    }

    pub(super) fn reported(&self, style: &str) -> String {
        let ql = self.loq.unwrap_or(self.mdl).normalize();
        match (self.zone(), style) {
            (Zone::Quantified(value), _) => value.to_string(),
            (Zone::Estimated(value), "wisconsin") => format!("{value} J"),
            (Zone::Estimated(_), "consensus-words") => "DNQ".into(),
            (Zone::Estimated(value), _) => format!(
                "{} J",
                Rounding::nearest(1).apply(float(value)).unwrap_or(value)
            ),
            (Zone::NotDetected, "wisconsin") => format!("<{}", self.mdl),
            (Zone::NotDetected, "consensus-words") => "ND".into(),
            (Zone::NotDetected, _) => match self.value.filter(|_| style == "consensus-reading") {
                Some(reading) => format!("<{ql} ({reading})"),
                None => format!("<{ql}"),
            },
        }
    }
}

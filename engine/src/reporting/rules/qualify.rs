//! What one result is reported as (guidance 3.3 and 6.1; consensus draft 6.1 and 6.2).

use rust_decimal::{Decimal, RoundingStrategy};

use crate::evaluation::Restart;
use crate::stats::number::to_digits;
use crate::stats::rounding::Rounding;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    Wisconsin,
    Consensus,
    ConsensusWithReading,
    ConsensusInWords,
}

/// A result and its limits, all multiplied by the dilution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sample {
    pub(crate) value: Option<Decimal>,
    pub(crate) mdl: Decimal,
    pub(crate) loq: Option<Decimal>,
    /// The MDL and LOQ before it, where the sample was diluted.
    pub(crate) undiluted: Option<(Decimal, Option<Decimal>)>,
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

    /// An undiluted result of its size, if dilution has left it an estimate or a non-detect. A
    /// non-detect is taken at its MDL.
    pub(crate) fn hidden_by_dilution(&self) -> Option<Self> {
        let (mdl, loq) = self.undiluted?;
        let size = match self.zone() {
            Zone::NotDetected => self.mdl,
            Zone::Estimated(value) => value,
            Zone::Quantified(_) => return None,
        };
        Some(Self {
            value: Some(size),
            mdl,
            loq,
            undiluted: None,
            ..*self
        })
    }

    pub(crate) fn report_as(&self) -> ReportAs {
        match (self.zone(), self.style) {
            (Zone::Quantified(value), _) => ReportAs::Value(value),
            (Zone::Estimated(value), Style::Wisconsin) => ReportAs::Estimate(value),
            (Zone::Estimated(_), Style::ConsensusInWords) => ReportAs::DetectedNotQuantified,
            (Zone::Estimated(value), _) => {
                ReportAs::Estimate(Rounding::nearest(1).apply(value.as_f64()).unwrap_or(value))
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

/// What goes out with a result, in every export.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Note {
    Restart(Restart),
    Expired,
    HighBlank(Decimal),
    /// A tenfold dilution is often written 0.1 by mistake.
    FactorBelowOne,
    NoFlow,
    FlowUnreadable,
    FlowsDiffer,
}

/// A blank under a tenth of the sample's reading did not make that reading.
pub(crate) fn blank_matters(blank: Decimal, mdl: Decimal, reading: Option<Decimal>) -> bool {
    blank > mdl && reading.is_none_or(|reading| blank >= reading / Decimal::TEN)
}

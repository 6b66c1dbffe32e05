//! What one result is reported as (guidance 3.3 and 6.1; consensus draft 6.1 and 6.2).

use rust_decimal::{Decimal, RoundingStrategy};

use crate::evaluation::Restart;
use crate::stats::number::to_digits;
use crate::stats::rounding::Rounding;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ReportStyle {
    Wisconsin,
    Consensus,
    ConsensusWithReading,
    ConsensusInWords,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct UndilutedLimits {
    pub(crate) mdl: Decimal,
    pub(crate) loq: Option<Decimal>,
}

/// A result and its limits, all multiplied by the dilution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SampleResult {
    pub(crate) value: Option<Decimal>,
    pub(crate) mdl: Decimal,
    pub(crate) loq: Option<Decimal>,
    /// A diluted sample also keeps its limits from before the dilution.
    pub(crate) undiluted: Option<UndilutedLimits>,
    /// The method is non-quantitative, so every detection is an estimate.
    pub(crate) estimates_only: bool,
    pub(crate) style: ReportStyle,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DetectionZone {
    NotDetected,
    Estimated(Decimal),
    Quantified(Decimal),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ReportAs {
    Value(Decimal),
    /// An estimate is reported with the qualifier J.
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

impl SampleResult {
    /// The consensus draft detects at its limit; Wisconsin only above it.
    pub(crate) fn zone(&self) -> DetectionZone {
        let at_limit_counts = self.style != ReportStyle::Wisconsin || self.loq == Some(self.mdl);
        match self
            .value
            .filter(|value| *value > self.mdl || (*value == self.mdl && at_limit_counts))
        {
            Some(value) if self.estimates_only || Some(value) < self.loq => {
                DetectionZone::Estimated(value)
            }
            Some(value) => DetectionZone::Quantified(value),
            None => DetectionZone::NotDetected,
        }
    }

    /// If dilution has left the sample an estimate or a non-detect, returns an undiluted result of
    /// the same size. A non-detect is taken at its MDL.
    pub(crate) fn hidden_by_dilution(&self) -> Option<Self> {
        let UndilutedLimits { mdl, loq } = self.undiluted?;
        let size = match self.zone() {
            DetectionZone::NotDetected => self.mdl,
            DetectionZone::Estimated(value) => value,
            DetectionZone::Quantified(_) => return None,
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
            (DetectionZone::Quantified(value), _) => ReportAs::Value(value),
            (DetectionZone::Estimated(value), ReportStyle::Wisconsin) => ReportAs::Estimate(value),
            (DetectionZone::Estimated(_), ReportStyle::ConsensusInWords) => {
                ReportAs::DetectedNotQuantified
            }
            (DetectionZone::Estimated(value), _) => {
                ReportAs::Estimate(Rounding::nearest(1).apply(value.as_f64()).unwrap_or(value))
            }
            (DetectionZone::NotDetected, ReportStyle::Wisconsin) => ReportAs::LessThan {
                limit: self.mdl,
                reading: None,
            },
            (DetectionZone::NotDetected, ReportStyle::ConsensusInWords) => ReportAs::NotDetected,
            (DetectionZone::NotDetected, style) => ReportAs::LessThan {
                limit: self.loq.unwrap_or(self.mdl).normalize(),
                reading: self
                    .value
                    .filter(|_| style == ReportStyle::ConsensusWithReading),
            },
        }
    }
}

/// What goes out with a result, in every export.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SampleNote {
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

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

/// What a result's cell says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measured {
    Number(Decimal),
    /// The result was above the range, as in `>38`.
    Above(Decimal),
    /// The result is a non-detect. It holds the x of `<x`, unless the limits say as much.
    Below(Option<Decimal>),
}

/// A fixed reporting limit is both of these, and a test with no limits has neither.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SampleLimits {
    pub(crate) mdl: Option<Decimal>,
    pub(crate) loq: Option<Decimal>,
}

impl SampleLimits {
    /// The limit that a non-detect is below.
    pub(crate) fn lowest(self) -> Option<Decimal> {
        self.mdl.or(self.loq)
    }

    /// Whether one number serves as both limits.
    pub(crate) fn is_reporting_limit(self) -> bool {
        self.loq.is_some() && self.lowest() == self.loq
    }

    /// Changes each limit that there is. Returns `None` if `change` does.
    pub(crate) fn try_map(self, change: impl Fn(Decimal) -> Option<Decimal>) -> Option<Self> {
        let each = |limit: Option<Decimal>| limit.map_or(Some(None), |own| change(own).map(Some));
        Some(Self {
            mdl: each(self.mdl)?,
            loq: each(self.loq)?,
        })
    }
}

impl Measured {
    /// Changes the number, if there is one. Returns `None` if `change` does.
    pub(crate) fn try_map(self, change: impl Fn(Decimal) -> Option<Decimal>) -> Option<Self> {
        Some(match self {
            Self::Number(value) => Self::Number(change(value)?),
            Self::Above(value) => Self::Above(change(value)?),
            Self::Below(Some(limit)) => Self::Below(Some(change(limit)?)),
            Self::Below(None) => self,
        })
    }

    pub(crate) fn value(self) -> Option<Decimal> {
        match self {
            Self::Number(value) | Self::Above(value) => Some(value),
            Self::Below(_) => None,
        }
    }
}

/// A result and its limits, all with the dilution multiplied in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SampleResult {
    pub(crate) measured: Measured,
    pub(crate) limits: SampleLimits,
    /// A diluted sample also keeps its limits from before the dilution.
    pub(crate) undiluted: Option<SampleLimits>,
    /// Any detection is an estimate: the method is non-quantitative, or another lab marked the
    /// result J and gave no LOQ.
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
    MoreThan(Decimal),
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
    /// The consensus draft detects at its limit, and so does a reporting limit. Wisconsin detects
    /// only above the MDL.
    pub(crate) fn detects_at_mdl(&self) -> bool {
        self.style != ReportStyle::Wisconsin || self.limits.is_reporting_limit()
    }

    /// A lab that gives a number below its LOQ, and no MDL, is taken to have detected it.
    fn is_detected(&self, value: Decimal) -> bool {
        match self.limits.mdl {
            Some(mdl) => value > mdl || (value == mdl && self.detects_at_mdl()),
            None => self.limits.loq.is_none() || value > Decimal::ZERO,
        }
    }

    pub(crate) fn zone(&self) -> DetectionZone {
        match self.measured {
            Measured::Below(_) => DetectionZone::NotDetected,
            Measured::Number(value) if !self.is_detected(value) => DetectionZone::NotDetected,
            Measured::Number(value) if self.estimates_only || Some(value) < self.limits.loq => {
                DetectionZone::Estimated(value)
            }
            Measured::Number(value) | Measured::Above(value) => DetectionZone::Quantified(value),
        }
    }

    pub(crate) fn is_over_range(&self) -> bool {
        matches!(self.measured, Measured::Above(_))
    }

    /// A detection's value, or what a non-detect is below. A plain `ND` with no limits has no size.
    pub(crate) fn size(&self) -> Option<Decimal> {
        match (self.zone(), self.measured) {
            (DetectionZone::Estimated(value) | DetectionZone::Quantified(value), _) => Some(value),
            (DetectionZone::NotDetected, Measured::Below(Some(limit))) => Some(limit),
            (DetectionZone::NotDetected, _) => self.limits.lowest(),
        }
    }

    /// Dilution, or a `<x` above the MDL, can leave a sample an estimate or a non-detect that is
    /// large enough to matter. This returns an ordinary result of the same size.
    pub(crate) fn hidden(&self) -> Option<Self> {
        let is_raised = matches!(self.measured, Measured::Below(Some(_)));
        let limits = self.undiluted.or(is_raised.then_some(self.limits))?;
        (!matches!(self.zone(), DetectionZone::Quantified(_))).then_some(Self {
            measured: Measured::Number(self.size()?),
            limits,
            undiluted: None,
            ..*self
        })
    }

    pub(crate) fn report_as(&self) -> ReportAs {
        match (self.zone(), self.style) {
            (DetectionZone::Quantified(value), _) if self.is_over_range() => {
                ReportAs::MoreThan(value)
            }
            (DetectionZone::Quantified(value), _) => ReportAs::Value(value),
            (DetectionZone::Estimated(value), ReportStyle::Wisconsin) => ReportAs::Estimate(value),
            (DetectionZone::Estimated(_), ReportStyle::ConsensusInWords) => {
                ReportAs::DetectedNotQuantified
            }
            (DetectionZone::Estimated(value), _) => {
                ReportAs::Estimate(Rounding::nearest(1).apply(value.as_f64()).unwrap_or(value))
            }
            (DetectionZone::NotDetected, _) => self.non_detect(),
        }
    }

    fn non_detect(&self) -> ReportAs {
        let Some(size) = self.size() else {
            return ReportAs::NotDetected;
        };
        match (self.style, self.measured) {
            (ReportStyle::Wisconsin, _) | (_, Measured::Below(Some(_))) => ReportAs::LessThan {
                limit: size,
                reading: None,
            },
            (ReportStyle::ConsensusInWords, _) => ReportAs::NotDetected,
            (style, measured) => ReportAs::LessThan {
                limit: self.limits.loq.unwrap_or(size).normalize(),
                reading: measured
                    .value()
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
    BlankAboveReportingLimit(Decimal),
    /// The non-detect is below a number that is higher than its limit, as `<4` is than 2.
    RaisedNonDetect {
        below: Decimal,
        limits: SampleLimits,
    },
    /// A tenfold dilution is often written 0.1 by mistake.
    FactorBelowOne,
    NoFlow,
    FlowUnreadable,
    FlowsDiffer,
    /// The day's flow is so far above its point's others that it may be a slip, or in other units.
    FlowUnlikely {
        flow: Decimal,
        usual: Decimal,
    },
}

impl SampleNote {
    pub(crate) fn withholds_loads(self) -> bool {
        matches!(
            self,
            Self::NoFlow | Self::FlowUnreadable | Self::FlowsDiffer
        )
    }

    /// Such a note is about the day at its point, and every test has it alike.
    pub(crate) fn is_about_flow(self) -> bool {
        self.withholds_loads() || matches!(self, Self::FlowUnlikely { .. })
    }
}

/// A blank under a tenth of the sample's reading did not make that reading.
pub(crate) fn blank_matters(blank: Decimal, mdl: Decimal, reading: Option<Decimal>) -> bool {
    blank > mdl && reading.is_none_or(|reading| blank >= reading / Decimal::TEN)
}

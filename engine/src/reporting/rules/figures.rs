//! The figures that a month is reported by, and which of them each kind of test has.

use rust_decimal::Decimal;

use super::codes::Compliance;
use super::months::{Amount, AveragingPeriod, AveragingTerms, DayResults, Rank, Span, Withheld};
use super::qualify::SampleResult;
use crate::catalogue::Averaging;

/// One of a month's figures. A permit may limit any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FigureId {
    DailyMinimum,
    DailyMaximum,
    WeeklyAverage,
    MonthlyAverage,
    DailyLoad,
    WeeklyLoad,
    MonthlyLoad,
}

impl FigureId {
    pub const ALL: [Self; 7] = [
        Self::DailyMinimum,
        Self::DailyMaximum,
        Self::WeeklyAverage,
        Self::MonthlyAverage,
        Self::DailyLoad,
        Self::WeeklyLoad,
        Self::MonthlyLoad,
    ];

    pub(crate) fn period(self) -> AveragingPeriod {
        match self {
            Self::DailyMinimum | Self::DailyMaximum | Self::DailyLoad => AveragingPeriod::Day,
            Self::WeeklyAverage | Self::WeeklyLoad => AveragingPeriod::Week,
            Self::MonthlyAverage | Self::MonthlyLoad => AveragingPeriod::Month,
        }
    }

    pub fn is_load(self) -> bool {
        matches!(self, Self::DailyLoad | Self::WeeklyLoad | Self::MonthlyLoad)
    }

    /// Whether the figure is one result, with no averaging even within its day.
    pub(crate) fn is_single_result(self, averaging: Averaging) -> bool {
        self == Self::DailyMinimum
            || (self == Self::DailyMaximum && averaging == Averaging::Extremes)
    }

    /// Whether a test has this figure even if its permit does not limit it.
    pub(crate) fn is_usual(self, averaging: Averaging) -> bool {
        match self {
            Self::DailyMinimum => {
                matches!(averaging, Averaging::Extremes | Averaging::MeanAndLowest)
            }
            Self::DailyMaximum => true,
            Self::WeeklyAverage | Self::MonthlyAverage => averaging != Averaging::Extremes,
            Self::DailyLoad | Self::WeeklyLoad | Self::MonthlyLoad => false,
        }
    }

    /// Whether a permit could limit this figure, for a test of this kind.
    pub fn can_be_limited(self, averaging: Averaging) -> bool {
        self.is_usual(averaging) || is_arithmetic(averaging)
    }
}

/// Only such a test has loads, and the permit's ways of counting results below the LOQ.
pub(crate) fn is_arithmetic(averaging: Averaging) -> bool {
    matches!(averaging, Averaging::Mean | Averaging::MeanAndLowest)
}

/// A figure, as it was worked out for one month.
#[derive(Clone)]
pub(crate) struct WorkedFigure {
    pub(crate) amount: Amount,
    /// The amount was worked out from these results.
    pub(crate) samples: Vec<SampleResult>,
    /// This is the worst outcome of any result, day or week, which need not be the one reported.
    pub(crate) outcome: Option<Compliance>,
}

/// A result as it is, whatever it counts as in an average.
pub(crate) fn single_amount(sample: &SampleResult) -> Amount {
    Amount {
        value: sample.size().unwrap_or_default().as_f64(),
        rank: Rank::of(sample),
        is_more_than: sample.is_over_range(),
    }
}

impl WorkedFigure {
    /// `spans` are the month's days, weeks or whole, by the figure's period. Returns `None` if
    /// there are none.
    pub(crate) fn of(
        id: FigureId,
        spans: &[Span<'_>],
        terms: &AveragingTerms,
        limit: Option<Decimal>,
    ) -> Result<Option<Self>, Withheld> {
        let candidates = if id.is_single_result(terms.averaging) {
            let samples = spans.iter().flat_map(Span::samples);
            samples
                .map(|sample| Self::of_result(id, sample, terms, limit))
                .collect()
        } else if terms.averaging == Averaging::Extremes {
            return Err(Withheld::NeverAveraged);
        } else {
            let each = spans
                .iter()
                .map(|span| Self::of_span(id, span, terms, limit));
            each.collect::<Result<Vec<_>, _>>()?
        };
        let outcome = candidates.iter().filter_map(|own| own.outcome).max();
        let is_any_more_than = candidates.iter().any(|own| own.amount.is_more_than);
        let order = |own: &Self| (own.amount.value, own.amount.rank, own.amount.is_more_than);
        let is_lowest = id == FigureId::DailyMinimum;
        let extreme = candidates.into_iter().reduce(|kept, next| {
            let is_beyond = if is_lowest {
                order(&next) < order(&kept)
            } else {
                order(&next) > order(&kept)
            };
            if is_beyond { next } else { kept }
        });
        Ok(extreme.map(|mut figure| {
            // Whichever was above the range may really have been the highest.
            figure.amount.is_more_than |= is_any_more_than && !is_lowest;
            Self { outcome, ..figure }
        }))
    }

    fn of_result(
        id: FigureId,
        sample: &SampleResult,
        terms: &AveragingTerms,
        limit: Option<Decimal>,
    ) -> Self {
        Self {
            amount: single_amount(sample),
            samples: vec![*sample],
            outcome: limit.map(|limit| match id {
                FigureId::DailyMinimum => Compliance::with_minimum(sample, limit),
                _ => terms.code.judge(sample, limit),
            }),
        }
    }

    fn of_span(
        id: FigureId,
        span: &Span<'_>,
        terms: &AveragingTerms,
        limit: Option<Decimal>,
    ) -> Result<Self, Withheld> {
        let is_load = id.is_load();
        Ok(Self {
            amount: terms.average(span.days, is_load)?,
            samples: span.samples().copied().collect(),
            outcome: limit.map(|limit| match span.days {
                // A day's only result is judged as it is, whatever it counts as in an average.
                [DayResults { samples, .. }]
                    if span.first == span.last && samples.len() == 1 && !is_load =>
                {
                    terms.code.judge(&samples[0], limit)
                }
                days => terms.judge(days, is_load, limit),
            }),
        })
    }
}

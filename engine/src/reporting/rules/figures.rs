//! The figures that a month is reported by, and which of them each kind of test has.

use rust_decimal::Decimal;

use super::codes::{Compliance, Reason, WisconsinCode};
use super::months::{
    Amount, AveragingPeriod, AveragingTerms, Bound, DayResults, Rank, Span, Withheld,
};
use super::qualify::SampleResult;
use super::removal;
use super::share::HighResults;
use crate::Day;
use crate::catalogue::Averaging;
use crate::study::units::to_mg_per_litre;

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
    PercentRemoval,
    /// The percentage of a month's counts of bacteria that are above a number in the permit.
    ShareAbove,
}

impl FigureId {
    pub const ALL: [Self; 9] = [
        Self::DailyMinimum,
        Self::DailyMaximum,
        Self::WeeklyAverage,
        Self::MonthlyAverage,
        Self::DailyLoad,
        Self::WeeklyLoad,
        Self::MonthlyLoad,
        Self::PercentRemoval,
        Self::ShareAbove,
    ];

    /// Each pair is one quantity over two periods.
    pub(crate) const SHORTER_AND_LONGER: [[Self; 2]; 6] = [
        [Self::WeeklyAverage, Self::MonthlyAverage],
        [Self::DailyMaximum, Self::WeeklyAverage],
        [Self::DailyMaximum, Self::MonthlyAverage],
        [Self::WeeklyLoad, Self::MonthlyLoad],
        [Self::DailyLoad, Self::WeeklyLoad],
        [Self::DailyLoad, Self::MonthlyLoad],
    ];

    pub(crate) fn period(self) -> AveragingPeriod {
        match self {
            Self::DailyMinimum | Self::DailyMaximum | Self::DailyLoad => AveragingPeriod::Day,
            Self::WeeklyAverage | Self::WeeklyLoad => AveragingPeriod::Week,
            Self::MonthlyAverage | Self::MonthlyLoad | Self::PercentRemoval | Self::ShareAbove => {
                AveragingPeriod::Month
            }
        }
    }

    pub fn is_load(self) -> bool {
        matches!(self, Self::DailyLoad | Self::WeeklyLoad | Self::MonthlyLoad)
    }

    pub fn is_percent(self) -> bool {
        matches!(self, Self::PercentRemoval | Self::ShareAbove)
    }

    /// Whether the figure is in the units of the test's results.
    pub fn is_concentration(self) -> bool {
        !self.is_load() && !self.is_percent()
    }

    /// Whether the permit's limit on the figure is the least that it may be.
    pub fn is_least(self) -> bool {
        matches!(self, Self::DailyMinimum | Self::PercentRemoval)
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
            _ => false,
        }
    }

    /// Whether a permit could limit this figure, for a test of this kind in these units. Only what
    /// has a mass can be a load or be removed, which a temperature cannot.
    pub(crate) fn can_be_limited(self, averaging: Averaging, units: &str) -> bool {
        let has_mass = to_mg_per_litre(units).is_some();
        match self {
            Self::PercentRemoval => has_mass && averaging == Averaging::Mean,
            Self::ShareAbove => averaging == Averaging::Geometric,
            _ if self.is_load() => has_mass && is_arithmetic(averaging),
            _ => self.is_usual(averaging) || is_arithmetic(averaging),
        }
    }
}

/// Only such a test has loads, and the permit's ways of counting results below the LOQ.
pub(crate) fn is_arithmetic(averaging: Averaging) -> bool {
    matches!(averaging, Averaging::Mean | Averaging::MeanAndLowest)
}

/// A figure, as it was worked out for one result, day, week or month.
#[derive(Clone)]
pub(crate) struct WorkedFigure {
    pub(crate) amount: Amount,
    /// The amount was worked out from these results, which are of the days from `first` to `last`.
    pub(crate) samples: Vec<SampleResult>,
    pub(crate) first: Day,
    pub(crate) last: Day,
    /// This is `None` if the permit does not limit the figure.
    pub(crate) reason: Option<Reason>,
}

/// A result as it is, whatever it counts as in an average.
pub(crate) fn single_amount(sample: &SampleResult) -> Amount {
    Amount {
        value: sample.size().unwrap_or_default().as_f64(),
        rank: Rank::of(sample),
        bound: Bound::more_than_if(sample.is_over_range()),
    }
}

impl WorkedFigure {
    fn new(span: &Span<'_>, amount: Amount, reason: Option<Reason>) -> Self {
        Self {
            amount,
            samples: span.samples().copied().collect(),
            first: span.first,
            last: span.last,
            reason,
        }
    }

    pub(crate) fn outcome(&self) -> Option<Compliance> {
        self.reason.map(Reason::outcome)
    }

    /// Finds the lowest for a daily minimum, and otherwise the highest. Of equals it takes the first.
    pub(crate) fn extreme<'a>(
        id: FigureId,
        candidates: impl Iterator<Item = &'a Self>,
    ) -> Option<&'a Self> {
        let order = |own: &Self| (own.amount.value, own.amount.rank, own.amount.bound);
        candidates.reduce(|kept, next| {
            let is_beyond = if id.is_least() {
                order(next) < order(kept)
            } else {
                order(next) > order(kept)
            };
            if is_beyond { next } else { kept }
        })
    }

    /// Gives the one of a month's results, days or weeks that is reported. It takes the gravest
    /// reason that any of them has.
    pub(crate) fn reported(id: FigureId, candidates: &[Self]) -> Option<Self> {
        let mut figure = Self::extreme(id, candidates.iter())?.clone();
        figure.reason = candidates.iter().filter_map(|own| own.reason).max();
        // Whichever was above the range may really have been the highest.
        if !id.is_least() && candidates.iter().any(|own| own.amount.is_more_than()) {
            figure.amount.bound = Bound::MoreThan;
        }
        Some(figure)
    }

    /// Works out a concentration or a load for one day, week or month. A figure that is a single
    /// result has one for each result of the day.
    pub(crate) fn of_span(
        id: FigureId,
        span: &Span<'_>,
        terms: &AveragingTerms,
        limit: Option<Decimal>,
    ) -> Result<Vec<Self>, Withheld> {
        if id.is_single_result(terms.averaging) {
            let of_result = |sample: &SampleResult| {
                let reason = limit.map(|limit| judge_result(id, sample, terms.code, limit));
                Self {
                    samples: vec![*sample],
                    ..Self::new(span, single_amount(sample), reason)
                }
            };
            return Ok(span.unless_held()?.samples().map(of_result).collect());
        }
        if terms.averaging == Averaging::Extremes {
            return Err(Withheld::NeverAveraged);
        }
        let is_load = id.is_load();
        let amount = terms.average(span.days, is_load)?;
        let reason = limit.map(|limit| match span.days {
            // A day's only result is judged as it is, whatever it counts as in an average.
            [DayResults { samples, .. }]
                if span.first == span.last && samples.len() == 1 && !is_load =>
            {
                terms.code.judge(&samples[0], limit)
            }
            days => terms.judge(days, is_load, limit),
        });
        Ok(vec![Self::new(span, amount, reason)])
    }

    /// `month` holds the effluent's days.
    pub(crate) fn of_removal(
        influent: Amount,
        month: &Span<'_>,
        terms: &AveragingTerms,
        least: Option<Decimal>,
    ) -> Result<Self, Withheld> {
        let of =
            |unhidden| removal::removal(influent, terms.average_with(month.days, false, unhidden)?);
        let amount = of(false)?;
        let unhidden = of(true).unwrap_or(amount);
        let reason = least.map(|least| removal::judge(amount, unhidden, least));
        Ok(Self::new(month, amount, reason))
    }

    pub(crate) fn of_share(
        month: &Span<'_>,
        high: Decimal,
        most: Option<Decimal>,
    ) -> Result<Self, Withheld> {
        let results = HighResults::of(month.unless_held()?.samples(), high);
        let reason = most.map(|most| results.judge(most));
        Ok(Self::new(month, results.share(), reason))
    }
}

/// Judges one result against the permit's daily minimum or maximum.
pub(crate) fn judge_result(
    id: FigureId,
    sample: &SampleResult,
    code: WisconsinCode,
    limit: Decimal,
) -> Reason {
    if id.is_least() {
        Reason::with_minimum(sample, limit)
    } else {
        code.judge(sample, limit)
    }
}

//! A month's figures at one sampling point. The results of a day are averaged first, and weeks and
//! months average those days (40 CFR 122.2).

use rust_decimal::Decimal;

use super::codes::{Compliance, Reason, WisconsinCode};
use super::qualify::{DetectionZone, SampleResult};
use super::weeks::Week;
use crate::Day;
use crate::catalogue::Averaging;
use crate::stats::number::{at_most, decimal};

/// A load in lb/day is mg/L × MGD × this factor.
pub(crate) const POUNDS_A_GALLON: f64 = 8.34;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Average {
    Mean,
    Median,
}

/// The settings that decide how results are averaged and judged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AveragingTerms {
    /// This comes from the test, and the rest from the permit.
    pub(crate) averaging: Averaging,
    pub(crate) code: WisconsinCode,
    /// What a non-detect counts as, as a share of its MDL.
    pub(crate) non_detect: f64,
    /// An estimate counts as this share of its MDL, or as itself if this is `None`.
    pub(crate) estimate: Option<f64>,
    /// This average is used for a period that has a non-detect or an estimate.
    pub(crate) average: Average,
    pub(crate) week: Week,
    /// This factor turns the test's units times MGD into lb/day. It is `None` if those units are
    /// not a mass per litre.
    pub(crate) to_load: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    NotDetected,
    Estimate,
    Value,
}

/// One day's results.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DayResults {
    pub(crate) day: Day,
    pub(crate) samples: Vec<SampleResult>,
    /// A further result of this day cannot be reported.
    pub(crate) is_held: bool,
    pub(crate) flow: Option<Decimal>,
}

/// A day's, a week's or a month's concentration or load.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Amount {
    pub(crate) value: f64,
    /// A mean of results of different ranks has the rank `Value`.
    pub(crate) rank: Rank,
    pub(crate) bound: Bound,
}

/// An amount that rests on a result above the range is known only to be on one side of its number.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Bound {
    LessThan,
    Exact,
    MoreThan,
}

/// Why a figure cannot be given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Withheld {
    HeldResult,
    NoFlow,
    /// The permit limits a load of a test whose units give none.
    NoLoad,
    /// The permit limits an average of a test that is never averaged.
    NeverAveraged,
    /// The permit asks for a removal, and none of the test's points is the influent.
    NoInfluent,
    NoInfluentResults,
    InfluentHeld,
    InfluentZero,
    BothAboveRange,
}

impl Bound {
    pub(crate) fn more_than_if(is_so: bool) -> Self {
        if is_so { Self::MoreThan } else { Self::Exact }
    }

    pub(crate) fn sign(self) -> &'static str {
        ["<", "", ">"][self as usize]
    }
}

impl Amount {
    pub(crate) fn is_more_than(self) -> bool {
        self.bound == Bound::MoreThan
    }
}

impl Rank {
    pub(crate) fn of(sample: &SampleResult) -> Self {
        match sample.zone() {
            DetectionZone::NotDetected => Self::NotDetected,
            DetectionZone::Estimated(_) => Self::Estimate,
            DetectionZone::Quantified(_) => Self::Value,
        }
    }
}

impl AveragingTerms {
    pub(crate) fn counted(&self, sample: &SampleResult) -> f64 {
        let size = sample.size().unwrap_or_default();
        match (self.averaging, sample.zone(), self.estimate) {
            // One zero would make a geometric mean zero.
            (Averaging::Geometric, ..) if size <= Decimal::ZERO => 1.0,
            (Averaging::Geometric | Averaging::Extremes, ..) => size.as_f64(),
            (_, DetectionZone::NotDetected, _) => self.non_detect * size.as_f64(),
            (_, DetectionZone::Estimated(_), Some(share)) => {
                share * sample.limits.mdl.unwrap_or(size).as_f64()
            }
            _ => size.as_f64(),
        }
    }

    fn mean(&self, values: impl ExactSizeIterator<Item = f64>) -> f64 {
        let count = values.len();
        if self.averaging == Averaging::Geometric && count > 1 {
            (values.map(f64::ln).sum::<f64>() / count as f64).exp()
        } else {
            values.sum::<f64>() / count as f64
        }
    }

    /// A day ranks as its highest result does.
    fn of_day(&self, daily: &DayResults, unhidden: bool) -> Amount {
        let as_counted =
            |sample: &SampleResult| sample.hidden().filter(|_| unhidden).unwrap_or(*sample);
        let samples = || daily.samples.iter().map(as_counted);
        let ranks = samples().map(|sample| Rank::of(&sample));
        Amount {
            value: self.mean(samples().map(|sample| self.counted(&sample))),
            rank: ranks.max().unwrap_or(Rank::NotDetected),
            bound: Bound::more_than_if(daily.samples.iter().any(SampleResult::is_over_range)),
        }
    }

    /// What a day's concentration is multiplied by.
    fn factor(&self, daily: &DayResults, is_load: bool) -> Option<f64> {
        if is_load {
            Some(daily.flow?.as_f64() * self.to_load?)
        } else {
            Some(1.0)
        }
    }

    /// Whether these days take the median. A load never does.
    pub(crate) fn is_median(&self, days: &[DayResults], is_load: bool) -> bool {
        let mut samples = days.iter().flat_map(|daily| &daily.samples);
        self.average == Average::Median
            && !is_load
            && samples.any(|sample| Rank::of(sample) != Rank::Value)
    }

    /// Averages the days, of which there must be at least one.
    pub(crate) fn average(&self, days: &[DayResults], is_load: bool) -> Result<Amount, Withheld> {
        self.average_with(days, is_load, false)
    }

    /// With `unhidden`, what a raised limit may hide is counted in full.
    pub(crate) fn average_with(
        &self,
        days: &[DayResults],
        is_load: bool,
        unhidden: bool,
    ) -> Result<Amount, Withheld> {
        if is_load && self.to_load.is_none() {
            return Err(Withheld::NoLoad);
        }
        if days.iter().any(|daily| daily.is_held) {
            return Err(Withheld::HeldResult);
        }
        let mut each = Vec::new();
        for daily in days {
            let mut day = self.of_day(daily, unhidden);
            day.value *= self.factor(daily, is_load).ok_or(Withheld::NoFlow)?;
            each.push(day);
        }
        each.sort_by(|a, b| a.rank.cmp(&b.rank).then(a.value.total_cmp(&b.value)));
        let (count, lower) = (each.len(), each[(each.len() - 1) / 2]);
        let places = match self.is_median(days, is_load) {
            true if lower.rank != Rank::Value => return Ok(lower),
            true => (count - 1) / 2..count / 2 + 1,
            false => 0..count,
        };
        // A day above the middle ones cannot move a median, however high it really was.
        let is_more_than = each[..places.end].iter().any(|day| day.is_more_than());
        let averaged = &each[places];
        let (lowest, highest) = (averaged[0].rank, averaged[averaged.len() - 1].rank);
        Ok(Amount {
            value: self.mean(averaged.iter().map(|day| day.value)),
            bound: Bound::more_than_if(is_more_than),
            rank: if lowest == highest {
                lowest
            } else {
                Rank::Value
            },
        })
    }

    /// An average above its limit takes the outcome of its worst result. One that is below it only
    /// because of what a raised limit hides needs confirmation.
    pub(crate) fn judge(&self, days: &[DayResults], is_load: bool, limit: Decimal) -> Reason {
        if let Ok(average) = self.average(days, is_load)
            && average.is_more_than()
        {
            return Reason::of_more_than(at_most(limit.as_f64(), average.value));
        }
        let is_over = |unhidden| {
            let average = self.average_with(days, is_load, unhidden);
            average.is_ok_and(|average| self.code.is_over(average.value, limit.as_f64()))
        };
        let mut worst = Reason::Within;
        for daily in days {
            // A limit on a load becomes the concentration that would reach it at that day's flow.
            let own = self
                .factor(daily, is_load)
                .and_then(|factor| decimal(limit.as_f64() / factor));
            for sample in &daily.samples {
                worst = own.map_or(worst, |own| worst.max(self.code.judge(sample, own)));
            }
        }
        match (is_over(false), is_over(true)) {
            (true, _) => worst,
            (false, true) => Reason::RaisedLimit.only_if(worst.outcome() > Compliance::Met),
            (false, false) => Reason::Within,
        }
    }
}

/// Some days that have results, and the dates that bound them.
#[derive(Clone, Copy)]
pub(crate) struct Span<'a> {
    pub(crate) first: Day,
    pub(crate) last: Day,
    pub(crate) days: &'a [DayResults],
}

impl Span<'_> {
    /// Gives the days, unless a result of one of them is held.
    pub(crate) fn unless_held(&self) -> Result<&Self, Withheld> {
        let is_held = self.days.iter().any(|daily| daily.is_held);
        (!is_held).then_some(self).ok_or(Withheld::HeldResult)
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = &SampleResult> + Clone {
        self.days.iter().flat_map(|daily| &daily.samples)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AveragingPeriod {
    Day,
    Week,
    Month,
}

impl AveragingPeriod {
    /// Lists the days, weeks or whole month that have results, for the month that begins on
    /// `start`. `days` must be in order.
    pub(crate) fn spans(self, days: &[DayResults], start: Day, week: Week) -> Vec<Span<'_>> {
        let end = start.plus_months(1).plus_days(-1);
        let bounds = match self {
            Self::Day => (0..31)
                .map(|later| start.plus_days(later))
                .filter(|day| *day <= end)
                .map(|day| day..=day)
                .collect(),
            Self::Week => week.of_month(start),
            Self::Month => vec![start..=end],
        };
        let mut spans = Vec::new();
        for dates in bounds {
            let (first, last) = dates.into_inner();
            let days = &days[days.partition_point(|daily| daily.day < first)
                ..days.partition_point(|daily| daily.day <= last)];
            spans.extend((!days.is_empty()).then_some(Span { first, last, days }));
        }
        spans
    }
}

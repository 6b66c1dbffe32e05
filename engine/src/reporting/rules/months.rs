//! A month's figures at one sampling point. The results of a day are averaged first, and weeks and
//! months average those days (40 CFR 122.2).

use rust_decimal::Decimal;

use super::codes::{Compliance, WisconsinCode};
use super::qualify::{DetectionZone, SampleResult};
use super::weeks::Week;
use crate::Day;
use crate::stats::number::decimal;

/// A load in lb/day is mg/L × MGD × this factor.
pub(crate) const POUNDS_A_GALLON: f64 = 8.34;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Average {
    Mean,
    Median,
}

/// The permit's settings that decide how results are averaged and judged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AveragingTerms {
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
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Withheld {
    HeldResult,
    NoFlow,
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
        match (sample.zone(), self.estimate) {
            (DetectionZone::NotDetected, _) => self.non_detect * sample.mdl.as_f64(),
            (DetectionZone::Estimated(_), Some(share)) => share * sample.mdl.as_f64(),
            (DetectionZone::Estimated(value) | DetectionZone::Quantified(value), _) => {
                value.as_f64()
            }
        }
    }

    /// A day ranks as its highest result does. With `unhidden`, what dilution may hide is counted in full.
    fn of_day(&self, daily: &DayResults, unhidden: bool) -> Amount {
        let mut day = Amount {
            value: 0.0,
            rank: Rank::NotDetected,
        };
        for sample in &daily.samples {
            let sample = sample
                .hidden_by_dilution()
                .filter(|_| unhidden)
                .unwrap_or(*sample);
            day.value += self.counted(&sample) / daily.samples.len() as f64;
            day.rank = day.rank.max(Rank::of(&sample));
        }
        day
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

    fn average_with(
        &self,
        days: &[DayResults],
        is_load: bool,
        unhidden: bool,
    ) -> Result<Amount, Withheld> {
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
        let averaged = match self.is_median(days, is_load) {
            true if lower.rank != Rank::Value => return Ok(lower),
            true => &each[(count - 1) / 2..=count / 2],
            false => &each,
        };
        let (lowest, highest) = (averaged[0].rank, averaged[averaged.len() - 1].rank);
        Ok(Amount {
            value: averaged.iter().map(|day| day.value).sum::<f64>() / averaged.len() as f64,
            rank: if lowest == highest {
                lowest
            } else {
                Rank::Value
            },
        })
    }

    /// An average above its limit takes the outcome of its worst result. One that is below it only
    /// because of what dilution hides needs confirmation.
    pub(crate) fn judge(&self, days: &[DayResults], is_load: bool, limit: Decimal) -> Compliance {
        let is_over = |unhidden| {
            let average = self.average_with(days, is_load, unhidden);
            average.is_ok_and(|average| self.code.is_over(average.value, limit.as_f64()))
        };
        let mut worst = Compliance::Met;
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
            (false, true) => worst.min(Compliance::Confirm),
            (false, false) => Compliance::Met,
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AveragingPeriod {
    Day,
    Week,
    Month,
}

impl AveragingPeriod {
    /// The periods are in the order of the form's figures.
    pub(crate) const ALL: [Self; 3] = [Self::Day, Self::Week, Self::Month];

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

/// The highest of a month's days or weeks, or its own average.
#[derive(Clone, Copy)]
pub(crate) struct HighestAverage<'a> {
    pub(crate) amount: Amount,
    pub(crate) span: Span<'a>,
    /// This is the worst outcome of any span, which need not be that of the highest.
    pub(crate) outcome: Option<Compliance>,
}

impl<'a> HighestAverage<'a> {
    /// Returns `None` if there are no spans.
    pub(crate) fn of(
        spans: &[Span<'a>],
        terms: &AveragingTerms,
        is_load: bool,
        limit: Option<Decimal>,
    ) -> Result<Option<Self>, Withheld> {
        let (mut highest, mut worst) = (None::<(Amount, Span<'a>)>, None);
        for span in spans {
            let amount = terms.average(span.days, is_load)?;
            let outcome = limit.map(|limit| match span.days {
                // A day's only result is judged as it is, whatever it counts as in an average.
                [DayResults { samples, .. }]
                    if span.first == span.last && samples.len() == 1 && !is_load =>
                {
                    terms.code.judge(&samples[0], limit)
                }
                days => terms.judge(days, is_load, limit),
            });
            worst = worst.max(outcome);
            if highest
                .is_none_or(|(other, _)| (amount.value, amount.rank) > (other.value, other.rank))
            {
                highest = Some((amount, *span));
            }
        }
        Ok(highest.map(|(amount, span)| Self {
            amount,
            span,
            outcome: worst,
        }))
    }
}

//! A month's figures as they are shown.

use std::fmt;

use rust_decimal::{Decimal, RoundingStrategy};

use super::results::{reported, word};
use crate::evaluation::Status;
use crate::reporting::findings::Month;
use crate::reporting::rules::codes::{Compliance, Reason};
use crate::reporting::rules::figures::{FigureId, WorkedFigure};
use crate::reporting::rules::months::AveragingPeriod;
use crate::reporting::rules::months::{Rank, Withheld};
use crate::reporting::rules::qualify::SampleResult;
use crate::stats::number::{decimal, long, magnitude, to_places};

#[derive(Clone, Debug, PartialEq)]
pub struct MonthFigure {
    pub id: FigureId,
    pub key: &'static str,
    pub label: &'static str,
    /// The value is unrounded. It is `None` if the figure is withheld, and then `text` says why.
    pub value: Option<f64>,
    pub text: String,
    /// These are the parts of `text`.
    pub(crate) shown: ShownAmount,
    pub units: String,
    /// This is empty if the permit does not limit the figure.
    pub limit: String,
    pub outcome: Option<Compliance>,
    /// This is the outcome in the words of the Wisconsin code that it was judged under.
    pub word: &'static str,
    pub reason: Option<Reason>,
    /// These sentences say why the figure has its outcome, or why it is withheld. They are empty
    /// if there is nothing to explain.
    pub why: String,
}

impl MonthFigure {
    /// A figure that plainly meets its limit, or has none, speaks for itself.
    pub fn needs_explaining(&self) -> bool {
        self.value.is_none() || self.reason > Some(Reason::Within)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShownAmount {
    pub(crate) text: String,
    /// A figure of non-detects alone is written like `<2`, beside the number that it counts as.
    pub(crate) counted_as: Option<String>,
}

impl From<String> for ShownAmount {
    fn from(text: String) -> Self {
        Self {
            text,
            counted_as: None,
        }
    }
}

impl fmt::Display for ShownAmount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.counted_as {
            Some(value) => write!(f, "{} (counted as {value})", self.text),
            None => f.write_str(&self.text),
        }
    }
}

impl Compliance {
    /// The fixed name in `data-outcome`.
    pub fn name(self) -> &'static str {
        ["complies", "confirm", "exceeded"][self as usize]
    }

    pub fn status(self) -> Status {
        [Status::Pass, Status::Advice, Status::Fail][self as usize]
    }
}

/// Rounds to `places`, or to as many more as it takes for the value not to look like zero, or like
/// a limit that it does not equal.
fn rounded(value: f64, mut places: u32, limit: Option<Decimal>) -> String {
    let Some(exact) = decimal(value).filter(|exact| !exact.is_zero()) else {
        return long(value);
    };
    loop {
        let shown = to_places(exact, places, RoundingStrategy::MidpointAwayFromZero);
        if places >= 10
            || (!shown.is_zero()
                && limit.is_none_or(|limit| shown.cmp(&limit) == exact.cmp(&limit)))
        {
            return shown.to_string();
        }
        places += 1;
    }
}

impl Month {
    /// The title reads like `March 2026, Effluent`.
    pub fn title(&self) -> String {
        format!("{}, {}", self.start.month_in_words(), self.point)
            .trim_end_matches(", ")
            .into()
    }

    /// Lists the figures that have a value or a limit.
    pub fn figures(&self) -> Vec<MonthFigure> {
        let mut figures = Vec::new();
        for id in self.figure_ids() {
            let Some(worked) = self.figure(id).transpose() else {
                continue;
            };
            let (shown, why) = match &worked {
                Ok(worked) => (self.shown(id, worked), self.why(id, worked)),
                Err(why) => (self.withheld(*why).into(), why.sentence().into()),
            };
            let worked = worked.ok();
            let reason = worked.as_ref().and_then(|worked| worked.reason);
            let outcome = reason.map(Reason::outcome);
            figures.push(MonthFigure {
                id,
                key: id.field().key,
                label: id.label(self.terms.averaging),
                value: worked.map(|worked| worked.amount.value),
                text: shown.to_string(),
                shown,
                units: match self.high_count().filter(|_| id == FigureId::ShareAbove) {
                    Some(high) => format!("% above {high}"),
                    None => id.units(&self.units).into(),
                },
                limit: self
                    .limit(id)
                    .map(|limit| limit.to_string())
                    .unwrap_or_default(),
                outcome,
                word: word(outcome, self.terms.code),
                reason,
                why,
            });
        }
        figures
    }

    fn withheld(&self, why: Withheld) -> String {
        match why {
            Withheld::NeverAveraged => "This test is never averaged".into(),
            Withheld::NoLoad => format!("A load cannot be calculated from “{}”", self.units),
            Withheld::NoFlow => "Withheld: a day has no flow".into(),
            _ => "Withheld".into(),
        }
    }

    /// Shows a figure to the decimal places of its results. A load has three significant digits, as
    /// its factor of 8.34 does, and a percentage has one decimal place.
    pub(super) fn shown(
        &self,
        id: FigureId,
        WorkedFigure {
            amount, samples, ..
        }: &WorkedFigure,
    ) -> ShownAmount {
        let sign = amount.bound.sign();
        if id.is_percent() {
            return format!("{sign}{}", rounded(amount.value, 1, self.limit(id))).into();
        }
        if let [only] = &samples[..]
            && id.is_single_result(self.terms.averaging)
            && only.is_over_range() == amount.is_more_than()
        {
            return reported(only, "").into();
        }
        let is_detected = |sample: &&SampleResult| Rank::of(sample) != Rank::NotDetected;
        let non_detects = samples.iter().filter(|sample| !is_detected(sample));
        let below = non_detects.filter_map(SampleResult::size).max();
        // A week has the month's decimal places, so that the two can be compared.
        let is_week =
            id.period() == AveragingPeriod::Week && samples.iter().any(|own| is_detected(&own));
        let of_month = self.samples().filter(|_| is_week);
        let detected = samples.iter().chain(of_month).filter(is_detected);
        let places = match decimal(amount.value).filter(|_| id.is_load()) {
            Some(load) => (2 - magnitude(load)).max(0) as u32,
            None => detected
                .filter_map(|sample| Some(sample.size()?.scale()))
                .max()
                .unwrap_or(below.unwrap_or_default().scale()),
        };
        let value = rounded(amount.value, places, self.limit(id));
        let text = match (amount.rank, below) {
            _ if id.is_load() || amount.is_more_than() => return format!("{sign}{value}").into(),
            (Rank::NotDetected, Some(below)) => format!("<{below}"),
            (Rank::NotDetected, None) => "ND".into(),
            (Rank::Estimate, _) if self.terms.estimate.is_some() => "Below the LOQ".into(),
            (Rank::Estimate, _) => return format!("{value} J").into(),
            (Rank::Value, _) => return value.into(),
        };
        ShownAmount {
            text,
            counted_as: Some(value),
        }
    }

    /// Gives the MDL and the LOQ that the month's results were reported against. Where they differ
    /// from result to result, each is a range.
    pub(crate) fn limits_used(&self) -> [String; 2] {
        let range = |pick: fn(&SampleResult) -> Option<Decimal>| {
            let limits = self.samples().filter_map(pick);
            match limits.clone().min().zip(limits.max()) {
                Some((lowest, highest)) if lowest < highest => format!("{lowest} to {highest}"),
                Some((only, _)) => only.to_string(),
                None => String::new(),
            }
        };
        [range(|own| own.limits.mdl), range(|own| own.limits.loq)]
    }
}

//! A month's figures as they are shown, and its notes.

use std::fmt;

use rust_decimal::{Decimal, RoundingStrategy};

use super::results::{reported, word};
use crate::Day;
use crate::evaluation::Status;
use crate::reporting::findings::{DatedNote, Month, MonthCaveat};
use crate::reporting::permit::units_of;
use crate::reporting::rules::codes::Compliance;
use crate::reporting::rules::figures::{FigureId, WorkedFigure};
use crate::reporting::rules::months::{Amount, Rank, Withheld};
use crate::reporting::rules::qualify::SampleResult;
use crate::stats::number::{decimal, long, magnitude, to_places};
use crate::words::list;

pub struct MonthFigure {
    pub id: FigureId,
    pub key: &'static str,
    pub label: &'static str,
    /// The value is unrounded. It is `None` if the figure is withheld, and then `text` says why.
    pub value: Option<f64>,
    pub text: String,
    pub units: String,
    /// This is empty if the permit does not limit the figure.
    pub limit: String,
    pub outcome: Option<Compliance>,
    /// This is the outcome in the words of the Wisconsin code that it was judged under.
    pub word: &'static str,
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

impl fmt::Display for MonthCaveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undated => f.write_str(
                "A result has no date, and may be this month's. Enter its date, or exclude it.",
            ),
            Self::Unsettled => {
                f.write_str("Answer the question or the conflict about these samples first.")
            }
            Self::OverRange => f.write_str(
                "A result marked > was above the test's range. It counts as its number, and each figure that rests on it is written with >.",
            ),
            Self::Excluded(day) => write!(f, "A result of {day} is excluded."),
            Self::NewPoint => {
                f.write_str("It has yet to be said which limits apply at this point.")
            }
            Self::Unnamed => f.write_str(
                "These results name no sampling point, and so are in no other point's figures.",
            ),
            Self::LoqAboveLimit { loq, limit } => write!(
                f,
                "The LOQ of {loq} is above the limit of {limit}. 40 CFR 122.44(i)(1)(iv) asks for a method whose minimum level is not, or else the most sensitive one."
            ),
        }
    }
}

/// Returns `>` for an amount that rests on a result above the range.
pub(super) fn sign(amount: Amount) -> &'static str {
    if amount.is_more_than { ">" } else { "" }
}

/// Names a few days, or gives the number and the range of many.
fn days_in_words(mut days: Vec<Day>) -> String {
    days.dedup();
    let named: Vec<_> = days.iter().map(Day::to_string).collect();
    match named.as_slice() {
        [first, _, _, .., last] => format!("{} days from {first} to {last}", named.len()),
        _ => list(&named),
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
            let (worked, text) = match self.figure(id) {
                Ok(None) => continue,
                Ok(Some(worked)) => (
                    Some((worked.amount, worked.outcome)),
                    self.shown(id, &worked),
                ),
                Err(Withheld::HeldResult) => (None, "Withheld".into()),
                Err(Withheld::NeverAveraged) => (None, "This test is never averaged".into()),
                Err(Withheld::NoFlow) if self.terms.to_load.is_none() => {
                    (None, format!("No load can be had from “{}”", self.units))
                }
                Err(Withheld::NoFlow) => (None, "Withheld: a day has no flow".into()),
            };
            let outcome = worked.and_then(|(_, outcome)| outcome);
            figures.push(MonthFigure {
                id,
                key: id.field().key,
                label: id.label(self.terms.averaging),
                value: worked.map(|(amount, _)| amount.value),
                text,
                units: units_of(id, &self.units).into(),
                limit: self
                    .limit(id)
                    .map(|limit| limit.to_string())
                    .unwrap_or_default(),
                outcome,
                word: word(outcome, self.terms.code),
            });
        }
        figures
    }

    /// Shows a figure to the decimal places of its results. A load has three significant digits, as
    /// its factor of 8.34 does.
    fn shown(
        &self,
        id: FigureId,
        WorkedFigure {
            amount, samples, ..
        }: &WorkedFigure,
    ) -> String {
        if let [only] = &samples[..]
            && id.is_single_result(self.terms.averaging)
            && only.is_over_range() == amount.is_more_than
        {
            return reported(only, "");
        }
        let (non_detects, detected): (Vec<&SampleResult>, Vec<_>) = samples
            .iter()
            .partition(|sample| Rank::of(sample) == Rank::NotDetected);
        let below = non_detects.iter().filter_map(|sample| sample.size()).max();
        let places = match decimal(amount.value).filter(|_| id.is_load()) {
            Some(load) => (2 - magnitude(load)).max(0) as u32,
            None => detected
                .iter()
                .filter_map(|sample| Some(sample.size()?.scale()))
                .max()
                .unwrap_or(below.unwrap_or_default().scale()),
        };
        let value = rounded(amount.value, places, self.limit(id));
        match (amount.rank, below) {
            _ if id.is_load() || amount.is_more_than => format!("{}{value}", sign(*amount)),
            (Rank::NotDetected, Some(below)) => format!("<{below} (counted as {value})"),
            (Rank::NotDetected, None) => format!("ND (counted as {value})"),
            (Rank::Estimate, _) if self.terms.estimate.is_some() => {
                format!("Below the LOQ (counted as {value})")
            }
            (Rank::Estimate, _) => format!("{value} J"),
            (Rank::Value, _) => value,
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

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<_> = self.caveats.iter().map(ToString::to_string).collect();
        remarks.dedup();
        if !self.held.is_empty() {
            remarks.push(format!(
                "{}: A result cannot be reported as it is entered. Its row says why.",
                days_in_words(self.held.clone())
            ));
        }
        let mut left = self.notes.clone();
        while let Some(&DatedNote { note, .. }) = left.first() {
            let alike = left.extract_if(.., |other| other.note == note);
            let days = days_in_words(alike.map(|other| other.day).collect());
            remarks.push(format!("{days}: {note}"));
        }
        remarks
    }
}

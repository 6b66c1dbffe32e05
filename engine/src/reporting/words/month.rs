//! A month's figures as they are shown, with their notes, their working and their plot.

use std::fmt;

use rust_decimal::{Decimal, RoundingStrategy};

use super::results::{reported, word};
use crate::Day;
use crate::evaluation::{Plot, Shape, Status, Style, Table};
use crate::reporting::findings::{DatedNote, Month, MonthCaveat};
use crate::reporting::form::{FIGURES, FIRST_LOAD, MONTHLY_LOAD};
use crate::reporting::permit::{LOAD_UNITS, Permit, units_of};
use crate::reporting::rules::codes::Compliance;
use crate::reporting::rules::months::{AveragingPeriod, HighestAverage, Rank, Withheld};
use crate::stats::number::{decimal, long, magnitude, to_places};
use crate::words::list;

pub struct MonthFigure {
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
                f.write_str("A question or a conflict about these samples must be settled first.")
            }
            Self::Held(day) => write!(
                f,
                "The result of {day} cannot be reported. Correct or exclude it."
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

impl Permit {
    pub fn limits_in_words(&self, units: &str) -> String {
        let mut said = Vec::new();
        for (place, field) in FIGURES.iter().enumerate() {
            let own = units_of(field, units);
            said.extend(
                self.limit(place, units)
                    .ok()
                    .flatten()
                    .map(|limit| format!("{} {limit} {own}", field.label)),
            );
        }
        if said.is_empty() {
            "No limits".into()
        } else {
            said.join("; ")
        }
    }

    pub fn settings_in_words(&self) -> String {
        let said = self
            .settings
            .stored()
            .map(|(field, stored)| format!("{}: {}.", field.label, field.wording(stored)));
        said.collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn in_words(&self, units: &str) -> String {
        format!(
            "{}. {}",
            self.limits_in_words(units),
            self.settings_in_words()
        )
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
        for (place, field) in FIGURES.iter().enumerate() {
            let (is_load, limit) = (place >= FIRST_LOAD, self.limit(place));
            if is_load && limit.is_none() && !(place == MONTHLY_LOAD && self.wants_loads()) {
                continue;
            }
            let (highest, text) = match self.figure(place) {
                Ok(None) => continue,
                Ok(Some(highest)) => (Some(highest), self.shown(&highest, is_load, limit)),
                Err(Withheld::HeldResult) => (None, "Withheld".into()),
                Err(Withheld::NoFlow) if self.terms.to_load.is_none() => {
                    (None, format!("No load can be had from “{}”", self.units))
                }
                Err(Withheld::NoFlow) => (None, "Withheld: a day has no flow".into()),
            };
            let outcome = highest.and_then(|highest| highest.outcome);
            figures.push(MonthFigure {
                key: field.key,
                label: field.label,
                value: highest.map(|highest| highest.amount.value),
                text,
                units: if is_load { LOAD_UNITS } else { &self.units }.into(),
                limit: limit.map(|limit| limit.to_string()).unwrap_or_default(),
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
        HighestAverage { amount, span, .. }: &HighestAverage<'_>,
        is_load: bool,
        limit: Option<Decimal>,
    ) -> String {
        let samples = span.days.iter().flat_map(|daily| &daily.samples);
        let mdl = samples
            .clone()
            .map(|sample| sample.mdl)
            .max()
            .unwrap_or_default();
        let detected = samples.filter(|sample| Rank::of(sample) != Rank::NotDetected);
        let places = match decimal(amount.value).filter(|_| is_load) {
            Some(load) => (2 - magnitude(load)).max(0) as u32,
            None => detected
                .filter_map(|sample| Some(sample.value?.scale()))
                .max()
                .unwrap_or(mdl.scale()),
        };
        let value = rounded(amount.value, places, limit);
        match amount.rank {
            Rank::NotDetected if !is_load => format!("<{mdl} (counted as {value})"),
            Rank::Estimate if !is_load && self.terms.estimate.is_some() => {
                format!("Below the LOQ (counted as {value})")
            }
            Rank::Estimate if !is_load => format!("{value} J"),
            _ => value,
        }
    }

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<_> = self.caveats.iter().map(ToString::to_string).collect();
        remarks.dedup();
        let mut left = self.notes.clone();
        while let Some(&DatedNote { note, .. }) = left.first() {
            let mut days: Vec<_> = left
                .iter()
                .filter(|other| other.note == note)
                .map(|other| other.day)
                .collect();
            days.dedup();
            let named: Vec<_> = days.iter().map(Day::to_string).collect();
            remarks.push(match named.as_slice() {
                [first, _, _, .., last] => {
                    format!("{} days from {first} to {last}: {note}", named.len())
                }
                _ => format!("{}: {note}", list(&named)),
            });
            left.retain(|other| other.note != note);
        }
        remarks
    }

    /// Each day, each week and the month, with the sums that give them.
    pub fn working(&self) -> Table {
        let (terms, mut rows) = (&self.terms, Vec::new());
        let number = |days, is_load| {
            terms
                .average(days, is_load)
                .map(|amount| long(amount.value))
                .unwrap_or_default()
        };
        for daily in &self.days {
            let day = std::slice::from_ref(daily);
            let results: Vec<_> = daily
                .samples
                .iter()
                .map(|sample| reported(sample, ""))
                .collect();
            let counted: Vec<_> = daily
                .samples
                .iter()
                .map(|sample| long(terms.counted(sample)))
                .collect();
            let how = if counted.len() > 1 {
                format!("{}: {}", results.join(", "), mean(&counted))
            } else {
                results.concat()
            };
            let load = daily.flow.zip(terms.to_load).map(|(flow, factor)| {
                format!("× {flow} × {} = {}", long(factor), number(day, true))
            });
            rows.push(vec![
                daily.day.to_string(),
                how,
                number(day, false),
                load.unwrap_or_default(),
            ]);
        }
        for span in [
            self.spans(AveragingPeriod::Week),
            self.spans(AveragingPeriod::Month),
        ]
        .concat()
        {
            let each: Vec<_> = span.days.chunks(1).map(|day| number(day, false)).collect();
            let how = if terms.is_median(span.days, false) {
                format!("The median of {}", each.join(", "))
            } else {
                mean(&each)
            };
            rows.push(vec![
                format!("{} to {}", span.first, span.last),
                how,
                number(span.days, false),
                number(span.days, true),
            ]);
        }
        Table::new(
            "Working",
            &[
                "Days",
                "From",
                &format!("Counted, {}", self.units),
                "Load, lb/day",
            ],
            rows,
        )
    }

    /// Plots the month's days against the permit's limits.
    pub fn plot(&self) -> Plot {
        let mut plot = Plot::new(
            Shape::Timeline,
            "The month against its limits",
            "",
            &self.units,
        );
        for (is_value, name, style) in [
            (true, "Values", Style::Dots),
            (false, "Below the LOQ, as counted", Style::Rings),
        ] {
            let point = |days| {
                let amount = self
                    .terms
                    .average(days, false)
                    .ok()
                    .filter(|amount| (amount.rank == Rank::Value) == is_value)?;
                Some([f64::from(days.first()?.day.serial()), amount.value])
            };
            plot = plot.series(name, style, self.days.chunks(1).filter_map(point).collect());
        }
        for (place, field) in FIGURES[..FIRST_LOAD].iter().enumerate() {
            plot = plot.mark(
                &format!("{} limit", field.label),
                self.limit(place).map(|value| value.as_f64()),
            );
        }
        plot
    }
}

fn mean(values: &[String]) -> String {
    match values {
        [only] => only.clone(),
        _ => format!("({}) ÷ {}", values.join(" + "), values.len()),
    }
}

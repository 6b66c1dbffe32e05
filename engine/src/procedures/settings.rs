//! Settings and rules that several procedures share.

use rust_decimal::Decimal;

use super::sheet::{Rule, Sheet};
use crate::evaluation::Limits;
use crate::stats::number::{at_most, below, float, long, show};
use crate::stats::rounding::{Precision, Rounding};
use crate::study::Field;

pub(super) use super::common::form::*;
pub(super) use crate::study::field::VALID_MONTHS;

const REQUIRED: Rule = Rule::statistical("required-limit", "Required limit", "Guidance 4.2.1");
const ROUNDED_DOWN: Rule = Rule::statistical("rounding", "Rounding", "Guidance 3.2");
const SPREAD: Rule = Rule::statistical("spread", "Spread of the results", "");

impl Sheet<'_> {
    pub(super) fn rounding(&self) -> Rounding {
        let (count, unit) = self.get(&PRECISION).split_once('-').unwrap_or_default();
        let count = count.parse().unwrap_or(2).min(9);
        let precision = if unit == "places" {
            Precision::Places(count)
        } else {
            Precision::Digits(count.max(1))
        };
        Rounding {
            precision,
            up: self.get(&DIRECTION) != "nearest",
        }
    }

    /// Adds the headline figure `{key}-reported`, and gives its text.
    pub(super) fn reported(
        &mut self,
        key: &str,
        label: &str,
        value: f64,
        rounding: Rounding,
    ) -> Option<Decimal> {
        let Some(rounded) = rounding
            .apply(value)
            .filter(|rounded| *rounded > Decimal::ZERO)
        else {
            self.field_problem(
                &PRECISION,
                &format!("{} cannot be reported with these digits.", show(value)),
            );
            return None;
        };
        self.figure(&format!("{key}-reported"), label, float(rounded))
            .text(rounded.to_string())
            .working(format!("{}, {}", long(value), rounding.describe()))
            .formula(&rounding.formula(&format!("{{{key}}}")))
            .headline();
        if key == "mdl" && below(float(rounded), value) {
            let detail = format!("The MDL of {} is rounded down to {rounded}.", show(value));
            self.recommend(
                &ROUNDED_DOWN,
                false,
                detail,
                "Do that only if the lab can routinely reach the lower value.",
            );
        }
        Some(rounded)
    }

    /// Rounds the figures `mdl` and `loq` by the lab's rule, and makes them the limits to adopt.
    pub(super) fn report_limits(&mut self, mdl: f64, loq: Option<f64>) {
        let rounding = self.rounding();
        let detection = self.reported("mdl", "Reported MDL", mdl, rounding);
        let quantitation = loq.and_then(|loq| self.reported("loq", "Reported LOQ", loq, rounding));
        self.limits("", detection, quantitation);
    }

    pub(super) fn limits(
        &mut self,
        only_for: &str,
        detection: Option<Decimal>,
        quantitation: Option<Decimal>,
    ) {
        self.out.limits.extend(detection.map(|detection| {
            Limits {
                only_for: only_for.into(),
                detection: detection.to_string(),
                quantitation: quantitation
                    .map(|limit| limit.to_string())
                    .unwrap_or_default(),
                units: self.units.into(),
            }
        }));
    }

    /// The two limits as typed, or else as adopted.
    pub(super) fn limits_in_hand(
        &mut self,
        detection: &'static Field,
        quantitation: &'static Field,
    ) -> (Option<Decimal>, Option<Decimal>) {
        let limits = self
            .study
            .in_force(self.today)
            .map(|record| record.evaluation.limits.as_slice())
            .unwrap_or_default();
        let usable = limits.iter().filter(|limits| {
            self.units.is_empty() || crate::study::units::same(&limits.units, self.units)
        });
        let adopted = usable
            .clone()
            .filter_map(|limits| limits.detection.parse().ok())
            .max();
        let adopted_quantitation = usable
            .filter_map(|limits| limits.quantitation.parse().ok())
            .max();
        (
            self.exact(detection).or(adopted),
            self.exact(quantitation).or(adopted_quantitation),
        )
    }

    pub(super) fn check_required(&mut self, mdl: Option<f64>, loq: Option<f64>) {
        let required = [
            ("MDL", mdl, self.positive(&REQUIRED_MDL)),
            ("LOQ", loq, self.positive(&REQUIRED_LOQ)),
        ];
        let rounding = self.rounding();
        for (name, value, most) in required {
            let (Some(value), Some(most)) = (value, most) else {
                continue;
            };
            let met = at_most(value, most);
            if let Some(reported) = rounding
                .apply(value)
                .filter(|reported| met && below(most, float(*reported)))
            {
                let detail = format!(
                    "The {name} of {} meets the required {}, but rounds to {reported}.",
                    show(value),
                    long(most)
                );
                self.recommend(&REQUIRED, false, detail, "Report one more digit.")
            } else {
                let detail = format!(
                    "The {name} of {} {} the required {}.",
                    show(value),
                    if met { "meets" } else { "is above" },
                    long(most)
                );
                self.require(
                    &REQUIRED,
                    met,
                    detail,
                    "Find the cause of the scatter, or use a more sensitive method, and repeat the study.",
                )
            };
        }
        let reason = if required.iter().all(|limit| limit.2.is_none()) {
            "None is given."
        } else {
            ""
        };
        self.skip(&REQUIRED, reason);
    }

    pub(super) fn recovery_limits(&mut self) -> (f64, f64) {
        let (low, high) = (
            self.number(&RECOVERY_LOW).unwrap_or(80.0),
            self.number(&RECOVERY_HIGH).unwrap_or(120.0),
        );
        if low >= high {
            self.field_problem(&RECOVERY_HIGH, "It must be above the lowest recovery.");
        }
        (low, high)
    }

    /// Says so when every result is the same, which gives no limit.
    pub(super) fn has_spread(&mut self, summary: &crate::stats::Summary, noun: &str) -> bool {
        if !summary.has_spread() {
            let detail = format!(
                "Every {noun} is {}, so the standard deviation is zero and gives no limit.",
                long(summary.mean)
            );
            self.require(
                &SPREAD,
                false,
                detail,
                "Enter the further digits that the instrument gives.",
            );
        }
        summary.has_spread()
    }
}

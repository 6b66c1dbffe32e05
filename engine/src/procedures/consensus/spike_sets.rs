//! Which level of spikes gives the QL (4.1.1.10, 4.1.2.5 and 4.1.2.7).

use rust_decimal::Decimal;

use super::estimate::{MOST_POINTS, PROCEDURE};
use super::{Tolerances, comparison};
use crate::procedures::sheet::{Entry, Rule, Sheet, summary};
use crate::stats::number::{at_most, below, brief, float, show, show_up_to};
use crate::study::field::{self, Input};
use crate::study::{Field, Kind};

pub(super) static NO_LEVEL_WORKS: Field = Field::new(
    "non-quantitative",
    "No spike level meets the conditions",
    Input::Tick,
)
.hint("Results are then non-quantitative.");

const SPIKE_COUNT: Rule = Rule::new("replicate-count", "Spikes at one level", "Draft 4.1.2.4");
const FIRST_LEVEL: Rule = Rule::statistical("first-spike", "First spike level", "Draft 4.1.1.10");
const FOUND: Rule = Rule::statistical(
    "quantitation",
    "Quantitation limit",
    "Draft 4.1.1.10 and 4.1.2.7",
);
const FIRST_RATIO: &str = "first-spike-ratio";

struct Set<'a> {
    level: Decimal,
    entries: Vec<Entry<'a>>,
}

impl Set<'_> {
    fn tolerances(&self) -> Option<Tolerances> {
        Some(Tolerances::of(&summary(&self.entries)?, float(self.level)))
    }

    /// Why it cannot give the QL, whatever the type of method.
    fn shortfall(&self, least: usize) -> Option<String> {
        if self.entries.len() < least {
            Some(format!("needs {least} results"))
        } else if self
            .entries
            .iter()
            .any(|entry| entry.value.is_none() || !entry.identified)
        {
            Some("not every result is identified".into())
        } else {
            self.tolerances()?.broken().map(Into::into)
        }
    }
}

/// Lowest level first.
pub(super) struct Sets<'a>(Vec<Set<'a>>);

impl<'a> Sets<'a> {
    pub(super) fn read(sheet: &mut Sheet<'a>) -> Self {
        let usual = sheet.exact(&field::SPIKE);
        let mut spikes = sheet.entries(Kind::Spike);
        let ql = sheet
            .study
            .in_force(sheet.today)
            .and_then(|record| record.evaluation.limits.first()?.quantitation.parse().ok());
        spikes.extend(sheet.entries(Kind::Check).into_iter().map(|check| Entry {
            level: check.level.or(ql),
            ..check
        }));
        if usual.is_none() && spikes.iter().all(|spike| spike.level.is_none()) {
            sheet.sift(&mut spikes, &|_| Some("No spike level".into()));
        }
        let mut sets: Vec<_> = sheet
            .by_level(&spikes, usual)
            .into_iter()
            .map(|(level, entries)| Set { level, entries })
            .collect();
        for set in &mut sets {
            sheet.keep_latest(&mut set.entries, MOST_POINTS);
        }
        Self(sets)
    }

    /// The mean recovery of the full set that is nearest to `level`.
    pub(super) fn recovery_near(&self, level: f64) -> Option<f64> {
        let distance = |set: &Set<'_>| (float(set.level) - level).abs();
        let nearest = self
            .0
            .iter()
            .filter(|set| set.entries.len() >= 7)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(nearest.tolerances()?.recovery)
    }

    /// The spikes that a censored method's Lc rests on: the lowest set that meets the tolerances, or else the fullest.
    pub(super) fn basis(&mut self, sheet: &mut Sheet<'a>) -> Option<Vec<Entry<'a>>> {
        let sound = self.0.iter().position(|set| set.shortfall(7).is_none());
        let Some(place) = sound
            .or_else(|| (0..self.0.len()).max_by_key(|place| self.0[*place].entries.len().min(7)))
        else {
            sheet.wanting("Enter at least 7 spikes, with their level.".into());
            return None;
        };
        let entries = &mut self.0[place].entries;
        comparison::long_term(sheet, entries);
        sheet.count(
            &SPIKE_COUNT,
            entries.iter().filter(|entry| entry.value.is_some()).count(),
            7,
            "detected spike",
        );
        Some(entries.clone())
    }

    pub(super) fn uncensored(&self, sheet: &mut Sheet<'_>, lq: f64) -> Option<Decimal> {
        let first = self
            .0
            .iter()
            .find(|set| set.entries.len() >= 7 && at_most(lq, float(set.level)));
        let range = sheet.amount(&format!("{} to {}", show(lq), show(2.0 * lq)));
        let starts_right = first.is_some_and(|first| first_level(sheet, float(first.level) / lq));
        let next = if starts_right {
            "Run seven more at a higher level.".into()
        } else {
            format!("Run seven spikes at {range}.")
        };
        self.lowest(sheet, &next, &|set| {
            if below(float(set.level), lq) {
                return Some("below the first Lq: spike higher".into());
            }
            set.shortfall(7)
                .or_else(|| (!starts_right).then(|| "too far above the first Lq".into()))
        })
    }

    pub(super) fn censored(
        &self,
        sheet: &mut Sheet<'_>,
        lc: f64,
        three_dimensional: bool,
    ) -> Option<Decimal> {
        let basis = self
            .0
            .iter()
            .find(|set| set.shortfall(7).is_none())
            .map(|set| set.level);
        let next = if basis.is_some() {
            "Spike higher: four results at the new level are enough."
        } else {
            "Spike higher, and run seven more."
        };
        self.lowest(sheet, next, &|set| {
            let missed = !three_dimensional
                && set
                    .entries
                    .iter()
                    .any(|entry| entry.number().is_none_or(|value| !below(lc, value)));
            set.shortfall(if basis.is_some_and(|basis| set.level > basis) {
                4
            } else {
                7
            })
            .or_else(|| missed.then(|| "a result is not above Lc".into()))
        })
    }

    fn lowest(
        &self,
        sheet: &mut Sheet<'_>,
        next: &str,
        shortfall: &dyn Fn(&Set<'_>) -> Option<String>,
    ) -> Option<Decimal> {
        let judged: Vec<_> = self.0.iter().map(|set| (set, shortfall(set))).collect();
        let row = |(set, shortfall): &(&Set<'_>, Option<String>)| {
            let percent = |pick: fn(Tolerances) -> f64| {
                set.tolerances()
                    .map(pick)
                    .filter(|value| value.is_finite())
                    .map(|value| format!("{}%", brief(value)))
                    .unwrap_or_default()
            };
            let outcome = shortfall
                .clone()
                .unwrap_or_else(|| "meets every condition".into());
            vec![
                set.level.to_string(),
                set.entries.len().to_string(),
                percent(|t| t.recovery),
                percent(|t| t.of_mean),
                percent(|t| t.of_level),
                outcome,
            ]
        };
        sheet.table(
            "Spike sets",
            &["Spike", "n", "Recovery", "s ÷ mean", "s ÷ spike", "Outcome"],
            judged.iter().map(row).collect(),
        );
        let found = judged
            .iter()
            .find(|(_, shortfall)| shortfall.is_none())
            .map(|(set, _)| set.level);
        match found {
            Some(level) => {
                _ = sheet.need(
                    &FOUND,
                    true,
                    format!("The spikes at {level} meet every condition."),
                    "",
                )
            }
            None if sheet.is_on(&NO_LEVEL_WORKS) && !judged.is_empty() => {
                sheet.recommend(
                    &FOUND,
                    false,
                    "No level meets the conditions.".into(),
                    "Report every result as non-quantitative.",
                );
                sheet
                    .conclusions
                    .push("Non-quantitative: there is an Lc but no QL, so every detection is an estimate.".into());
            }
            None => _ = sheet.need(&FOUND, false, "There is no QL yet.".into(), next),
        }
        found
    }
}

/// Up to twice the first Lq; or three times, if 90% of the method's analytes are within twice.
fn first_level(sheet: &mut Sheet<'_>, ratio: f64) -> bool {
    sheet.ratio(FIRST_RATIO, "First spike ÷ first Lq", ratio);
    let mut detail = format!("It is {} times the first Lq.", show_up_to(ratio, 3));
    let mut met = at_most(ratio, 2.0);
    if !met && at_most(ratio, 3.0) && !sheet.peers.is_empty() {
        let ratios = sheet.peers.iter().filter_map(|peer| {
            PROCEDURE
                .evaluate(peer, sheet.today, &[])
                .figure(FIRST_RATIO)
        });
        let (close, all) = (
            ratios.filter(|ratio| at_most(*ratio, 2.0)).count(),
            sheet.peers.len() + 1,
        );
        met = close * 10 >= all * 9;
        detail = format!(
            "{detail} {close} of the method's {all} analytes are within twice theirs; 90% must be."
        );
    }
    sheet.need(&FIRST_LEVEL, met, detail, "It must be 1 to 2 times.");
    met
}

//! The search for the QL.

use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::procedures::critical_level::estimate::rules::ql::{
    FirstLevel, LevelRejection, NextSpikes, PERCENT_WITHIN, QlCandidate, QlSearch, TIMES_FIRST_LQ,
};
use crate::procedures::critical_level::tolerances::{AnalyteShare, Performance};
use crate::stats::number::{Band, brief, show};

const FIRST_LEVEL: Rule = Rule::statistical("first-spike", "First spike level", "Draft 4.1.1.10");
const FOUND: Rule = Rule::statistical(
    "quantitation",
    "Quantitation limit",
    "Draft 4.1.1.10 and 4.1.2.7",
);

impl WriteToSheet for QlSearch {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.first_level.write(sheet);
        let headings = [
            "Spike",
            "n",
            "Recovery",
            "Std. dev. ÷ mean",
            "Std. dev. ÷ spike",
            "Outcome",
        ];
        sheet.table(
            "Spike sets",
            &headings,
            self.candidates.iter().map(row).collect(),
        );
        if self.is_non_quantitative() {
            sheet.conclude(
                "The method is non-quantitative. It has an Lc but no QL, so every detection is an \
                 estimate.",
            );
            let remedy = "Report every result as non-quantitative.";
            return sheet.check(
                &FOUND,
                self,
                "No spike level meets the conditions for a QL.",
                remedy,
            );
        }
        let detail = match self.ql() {
            Some(level) => format!("The spikes at {level} meet every condition."),
            None => "There is no QL yet.".into(),
        };
        let remedy = match self.next {
            NextSpikes::FirstSet(Band { low, high }) => format!(
                "Run seven spikes at {} to {}.",
                show(low),
                sheet.amount(show(high))
            ),
            NextSpikes::HigherThanFirstSet => "Run seven more spikes at a higher level.".into(),
            NextSpikes::FourHigher => {
                "Spike higher. Four results at the new level are enough.".into()
            }
            NextSpikes::SevenHigher => "Spike higher, and run seven more spikes.".into(),
        };
        sheet.check(&FOUND, self, &detail, &remedy);
    }
}

fn row(candidate: &QlCandidate) -> Vec<String> {
    let percent = |pick: fn(Performance) -> f64| {
        let value = candidate
            .performance
            .map(pick)
            .filter(|value| value.is_finite());
        value
            .map(|value| format!("{}%", brief(value)))
            .unwrap_or_default()
    };
    let outcome = match candidate.rejection {
        None => "meets every condition".into(),
        Some(LevelRejection::TooFew(least)) => format!("needs {least} results"),
        Some(LevelRejection::NotIdentified) => "not every result is identified".into(),
        Some(LevelRejection::Tolerance(which)) => which.to_string(),
        Some(LevelRejection::BelowFirstLq) => "below the first Lq: spike higher".into(),
        Some(LevelRejection::TooFarAboveFirstLq) => "too far above the first Lq".into(),
        Some(LevelRejection::NotAboveLc) => "a result is not above Lc".into(),
    };
    vec![
        candidate.spike.to_string(),
        candidate.results.to_string(),
        percent(|set| set.recovery),
        percent(|set| set.s_of_mean),
        percent(|set| set.s_of_level),
        outcome,
    ]
}

impl WriteToSheet for FirstLevel {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        sheet.ratio("first-spike-ratio", "First spike ÷ first Lq", self.times_lq);
        let others = self
            .within
            .map_or_else(String::new, |AnalyteShare { count, analytes }| {
                format!(
                    " Of the method's {analytes} analytes, {count} were spiked within twice their \
                     own first Lq, and {PERCENT_WITHIN}% must be."
                )
            });
        let detail = format!(
            "The first spike level is {} times the first Lq.{others}",
            brief(self.times_lq)
        );
        sheet.check(
            &FIRST_LEVEL,
            self,
            &detail,
            &format!("Spike at {TIMES_FIRST_LQ} times the first Lq."),
        );
    }
}

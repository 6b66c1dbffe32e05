//! The search for the QL.

use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, Written};
use crate::procedures::critical_level::estimate::rules::ql::{
    Candidate, FirstLevel, Next, PERCENT_WITHIN, Search, Shortfall, TIMES_FIRST_LQ,
};
use crate::procedures::critical_level::tolerances::{Performance, Share};
use crate::stats::number::{Band, brief, show};

const FIRST_LEVEL: Rule = Rule::statistical("first-spike", "First spike level", "Draft 4.1.1.10");
const FOUND: Rule = Rule::statistical(
    "quantitation",
    "Quantitation limit",
    "Draft 4.1.1.10 and 4.1.2.7",
);

impl Written for Search {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.first_level.write(sheet);
        let headings = ["Spike", "n", "Recovery", "s ÷ mean", "s ÷ spike", "Outcome"];
        sheet.table(
            "Spike sets",
            &headings,
            self.candidates.iter().map(row).collect(),
        );
        if self.is_non_quantitative() {
            sheet.conclude(
                "Non-quantitative: there is an Lc but no QL, so every detection is an estimate.",
            );
            let remedy = "Report every result as non-quantitative.";
            return sheet.check(&FOUND, self, "No level meets the conditions.", remedy);
        }
        let detail = match self.ql() {
            Some(level) => format!("The spikes at {level} meet every condition."),
            None => "There is no QL yet.".into(),
        };
        let remedy = match self.next {
            Next::FirstSet(Band { low, high }) => format!(
                "Run seven spikes at {} to {}.",
                show(low),
                sheet.amount(show(high))
            ),
            Next::HigherThanFirstSet => "Run seven more at a higher level.".into(),
            Next::FourHigher => "Spike higher: four results at the new level are enough.".into(),
            Next::SevenHigher => "Spike higher, and run seven more.".into(),
        };
        sheet.check(&FOUND, self, &detail, &remedy);
    }
}

fn row(candidate: &Candidate) -> Vec<String> {
    let percent = |pick: fn(Performance) -> f64| {
        let value = candidate
            .performance
            .map(pick)
            .filter(|value| value.is_finite());
        value
            .map(|value| format!("{}%", brief(value)))
            .unwrap_or_default()
    };
    let outcome = match candidate.shortfall {
        None => "meets every condition".into(),
        Some(Shortfall::TooFew(least)) => format!("needs {least} results"),
        Some(Shortfall::NotIdentified) => "not every result is identified".into(),
        Some(Shortfall::Tolerance(which)) => which.to_string(),
        Some(Shortfall::BelowFirstLq) => "below the first Lq: spike higher".into(),
        Some(Shortfall::TooFarAboveFirstLq) => "too far above the first Lq".into(),
        Some(Shortfall::NotAboveLc) => "a result is not above Lc".into(),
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

impl Written for FirstLevel {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        sheet.ratio("first-spike-ratio", "First spike ÷ first Lq", self.times_lq);
        let others = self
            .within
            .map_or_else(String::new, |Share { some, analytes }| {
                format!(
                    " {some} of the method's {analytes} analytes are within twice theirs; \
                 {PERCENT_WITHIN}% must be."
                )
            });
        let detail = format!("It is {} times the first Lq.{others}", brief(self.times_lq));
        sheet.check(
            &FIRST_LEVEL,
            self,
            &detail,
            &format!("It must be {TIMES_FIRST_LQ} times."),
        );
    }
}

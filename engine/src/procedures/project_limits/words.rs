//! The wording of the project's limits.

use super::rules::{AdjacentLimits, Findings, GivenLimit, LimitKind};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Plot, Rule, Shape};
use crate::stats::number::brief;

const LOQ: Rule = Rule::new("loq", "LOQ above the MDL", "Figure 15");
const PROJECT: Rule = Rule::new(
    "project-limit",
    "Project limit at or above the LOQ",
    "Figure 15",
);
const ACTION: Rule = Rule::new(
    "action-level",
    "Action level above the project limit",
    "Figure 15",
);

/// The key and the label of a limit's figure.
fn names(limit: LimitKind) -> (&'static str, &'static str) {
    match limit {
        LimitKind::Mdl => ("mdl", "MDL"),
        LimitKind::Loq => ("loq", "LOQ"),
        LimitKind::Project => ("project-limit", "Project limit"),
        LimitKind::Action => ("action-level", "Action level"),
    }
}

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let mut plot = Plot::new(
            Shape::Ladder,
            "The lab's limits and the project's",
            sheet.units,
            "",
        );
        for GivenLimit { kind, value } in self.limits.into_iter().flatten() {
            let (key, label) = names(kind);
            sheet.stated(key, label, value);
            plot = plot.mark(label, Some(value.as_f64()));
        }
        sheet.plot(plot);
        self.steps().for_each(|step| step.write(sheet));
        if !self.is_complete() {
            sheet.request_entry(
                "Enter the MDL, the LOQ, the project quantitation limit and the action level.",
            );
        }
    }
}

impl WriteToSheet for AdjacentLimits {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (lower, upper) = (self.lower.value, self.upper.value);
        let rule = match self.upper.kind {
            LimitKind::Mdl | LimitKind::Loq => &LOQ,
            LimitKind::Project => &PROJECT,
            LimitKind::Action => &ACTION,
        };
        let ((_, below), (_, above)) = (names(self.lower.kind), names(self.upper.kind));
        let times = brief(upper.as_f64() / lower.as_f64());
        let detail = format!("{above} ({upper}) is {times} times {below} ({lower}).");
        let remedy = "Use a more sensitive method, or ask the project for a higher quantitation \
                      limit or action level.";
        sheet.check(rule, self, &detail, remedy);
    }
}

//! The wording, working and control chart of the ongoing checks.

mod blanks;
mod checks;

use super::rules::Findings;
use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::words::count;

const BLANK_COUNT: Rule = Rule::new("blank-count", "Method blanks", "Draft 5.1.1");
const CHECK_COUNT: Rule = Rule::new("check-count", "QL checks", "Draft 5.2.2");

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.blanks.write(sheet, &BLANK_COUNT, "blank");
        if !self.has_limits {
            sheet.request_entry(
                "Enter your current Lc and QL, or adopt them under the procedure “Critical level \
                 and quantitation limit”.",
            );
        }
        let Some(verification) = &self.verification else {
            return;
        };
        verification.review.write(sheet);
        let detail = format!(
            "The study has {} at the QL.",
            count(verification.check_count.have, "check")
        );
        sheet.check(
            &CHECK_COUNT,
            &verification.check_count,
            &detail,
            "Run a QL check with each batch.",
        );
        verification.checks.write(sheet);
    }
}

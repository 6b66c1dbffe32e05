//! The grounds for each exclusion, and the questions about those that give none.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{AnswerTarget, Rule};
use crate::procedures::analysis::Excluded;
use crate::procedures::revision2::rules::exclusions::Exclusions;
use crate::study::{Column, ExclusionCause};
use crate::words::count;

const EXCLUSIONS: Rule = Rule::new(
    "exclusions",
    "Grounds for exclusion",
    "Revision 2, 2(b) and 4(b)",
)
.of_design();
/// Further exclusions are asked about as the first ones are settled.
const ASKED_AT_ONCE: usize = 3;

/// Names an excluded result with its whole reason, as in `spike 16 (“Too high”)`.
fn name(Excluded { row, position, .. }: &Excluded<'_>) -> String {
    format!(
        "{} {position} (“{}”)",
        row.kind.name(),
        row.get(Column::Excluded)
    )
}

impl WriteToSheet for Exclusions<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        for excluded in self.without_ground().take(ASKED_AT_ONCE) {
            let question = format!("What was the cause of excluding {}?", name(excluded));
            sheet.ask_for(
                AnswerTarget::CauseOf(excluded.row.id),
                &question,
                &ExclusionCause::choices(),
            );
        }
        let detail = match (self.without_ground().next(), self.without_ground().count()) {
            _ if self.all.is_empty() => return,
            (None, _) => format!(
                "{} excluded, for a gross failure.",
                count(self.all.len(), "result")
            ),
            (Some(only), 1) => format!("No gross failure is on record for {}.", name(only)),
            (Some(_), several) => {
                format!("No gross failure is on record for {several} excluded results.")
            }
        };
        let remedy = "Only that is a ground for exclusion; being an outlier is not. Pick the cause, \
                      or restore the result.";
        sheet.check(&EXCLUSIONS, self, &detail, remedy);
    }
}

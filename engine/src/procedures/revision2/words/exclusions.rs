//! The grounds for each exclusion, and the questions about those that give none.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{AnswerTarget, Rule};
use crate::procedures::analysis::Excluded;
use crate::procedures::revision2::rules::exclusions::Exclusions;
use crate::study::{Column, ExclusionCause};
use crate::words::{count, was_or_were};

const EXCLUSIONS: Rule = Rule::new(
    "exclusions",
    "Reasons for excluding results",
    "Revision 2, 2(b) and 4(b)",
)
.of_design()
.pressing();
/// Further exclusions are asked about as the first ones are answered.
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
            let question = format!(
                "What went wrong with {}, which you excluded?",
                name(excluded)
            );
            sheet.ask_for(
                AnswerTarget::CauseOf(excluded.row.id),
                &question,
                &ExclusionCause::choices(),
            );
        }
        let detail = match (self.without_ground().next(), self.without_ground().count()) {
            _ if self.all.is_empty() => return,
            (None, _) => format!(
                "{} {} excluded for a clear lab error, which EPA calls a gross failure.",
                count(self.all.len(), "result"),
                was_or_were(self.all.len())
            ),
            (Some(only), 1) => format!(
                "No lab error is recorded as the cause of excluding {}.",
                name(only)
            ),
            (Some(_), several) => {
                format!("No lab error is recorded as the cause of excluding {several} results.")
            }
        };
        let is_answered = self
            .without_ground()
            .all(|excluded| ExclusionCause::picked_for(excluded.row).is_some());
        let action = if is_answered {
            "Restore the result, unless you find out what went wrong."
        } else {
            "Choose the cause, or restore the result."
        };
        let remedy = format!(
            "EPA lets you exclude a result only for a clear lab error (a gross failure), such as a \
             spilled sample. Being an outlier is not enough. {action}"
        );
        sheet.check(&EXCLUSIONS, self, &detail, &remedy);
    }
}

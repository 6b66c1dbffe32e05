//! How a new instrument fared, and whether one is new.

use rust_decimal::Decimal;

use super::design::needed;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Rule};
use crate::procedures::revision2::findings::Findings;
use crate::procedures::revision2::form::UNNAMED_ARE;
use crate::procedures::revision2::rules::design::LEAST_RESULTS;
use crate::procedures::revision2::rules::instruments::{
    FirstNamedInstrument, NewInstrument, RECALCULATED_RATIO, Recalculated, Validation,
    ValidationFault,
};
use crate::stats::number::{brief, show};
use crate::study::field::YES;

const NEW: Rule = Rule::new("new-instrument", "New instrument", "Revision 2, 3(e)");

fn with_its_spikes(mdls: Recalculated) -> String {
    let (times, before) = (brief(mdls.ratio()), show(mdls.before));
    format!(
        "With the new instrument's spikes, the MDL from spikes is {times} times the earlier \
         {before}, where {RECALCULATED_RATIO} times is allowed."
    )
}

/// A new instrument leads the verdict's reasons: what it still needs, or that it is why the MDL
/// must be determined again. While there are too few results to verify the MDL, a pass leads too,
/// since “Incomplete” would read as a failure.
pub(super) fn write(sheet: &mut EvaluationSheet<'_>, findings: &Findings<'_>) {
    let (all, stage) = (findings.new_instruments.as_slice(), findings.stage);
    let data = &findings.data;
    let are_few = data.blanks.len() < LEAST_RESULTS
        || (!data.blanks_only && data.spikes.len() < LEAST_RESULTS);
    all.write(sheet);
    let is_awaiting = |new: &NewInstrument<'_>| matches!(new.validation, Validation::Awaiting(_));
    if stage.is_verification() && all.iter().any(is_awaiting) {
        sheet.ask_first_for(&NEW);
    }
    for new in all {
        if stage.is_verification() && are_few && matches!(new.validation, Validation::Passed(_)) {
            sheet.explain(format!(
                "{} passed its check, so your MDL of {} holds for it too. The next verification \
                 needs more results.",
                new.name, new.existing
            ));
        }
        if let Validation::Failed(day, fault) = new.validation {
            sheet.explain(format!(
                "You need a new MDL study, because the new instrument {} failed its check on \
                 {day:#}. {}",
                new.name,
                describe(fault, new.existing)
            ));
        }
    }
}

fn describe(fault: ValidationFault, existing: Decimal) -> String {
    match fault {
        ValidationFault::BlankNotBelow(blank) => {
            format!(
                "One of its first two blanks ({blank}) is not below the existing MDL of \
                 {existing}."
            )
        }
        ValidationFault::SpikeNotDetected => "One of its first two spikes was not detected.".into(),
        ValidationFault::Scatter(mdls) => with_its_spikes(mdls),
    }
}

impl WriteToSheet for NewInstrument<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Self {
            name,
            existing,
            validation,
        } = *self;
        let (detail, remedy) = match validation {
            Validation::Awaiting(shortfall) => (
                format!("{name} is new, and has not yet been checked against your MDL."),
                format!("Run {} on {name}.", needed(shortfall)),
            ),
            Validation::Passed(mdls) => {
                let spikes = mdls.map(with_its_spikes).unwrap_or_default();
                let detail = format!(
                    "{name} passed its check. Its first two blanks are below the MDL of \
                     {existing}. {spikes}"
                );
                (detail.trim_end().into(), String::new())
            }
            Validation::Failed(day, fault) => (
                format!(
                    "{name} failed its check on {day:#}. {}",
                    describe(fault, existing)
                ),
                "Go on entering spikes and blanks for this test, until they give a new MDL.".into(),
            ),
        };
        sheet.check(&NEW, self, &detail, &remedy);
    }
}

impl WriteToSheet for FirstNamedInstrument<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let name = self.name;
        sheet.ask(
            &format!("{UNNAMED_ARE}{name}"),
            &format!(
                "The earlier results name no instrument. Were they run on {name}, or is {name} a \
                 new instrument?"
            ),
            &[(YES, "The same instrument"), ("no", "A new instrument")],
        );
        if !self.is_met() {
            let detail = format!("{name} first appears after the MDL was set.");
            sheet.check(
                &NEW,
                self,
                &detail,
                &format!("Say whether {name} is the instrument that gave the earlier results."),
            );
        }
    }
}

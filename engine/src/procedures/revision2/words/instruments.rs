//! How a new instrument fared, and whether one is new.

use rust_decimal::Decimal;

use super::design::needed;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Rule};
use crate::procedures::revision2::form::UNNAMED_ARE;
use crate::procedures::revision2::rules::instruments::{
    FirstNamedInstrument, NewInstrument, RECALCULATED_RATIO, Recalculated, Validation,
    ValidationFault,
};
use crate::procedures::revision2::rules::stage::StudyStage;
use crate::stats::number::{brief, show};
use crate::study::field::YES;

const NEW: Rule = Rule::new("new-instrument", "New instrument", "Revision 2, 3(e)");

fn with_its_spikes(mdls: Recalculated) -> String {
    let (times, before) = (brief(mdls.ratio()), show(mdls.before));
    format!(
        "With its spikes, MDLs is {times} times the existing {before} ({RECALCULATED_RATIO} is allowed)."
    )
}

/// A new instrument leads the verdict's reasons: what it still needs, or that it is why the MDL
/// must be determined again.
pub(super) fn write(sheet: &mut EvaluationSheet<'_>, all: &[NewInstrument<'_>], stage: StudyStage) {
    all.write(sheet);
    let is_awaiting = |new: &NewInstrument<'_>| matches!(new.validation, Validation::Awaiting(_));
    if stage.is_verification() && all.iter().any(is_awaiting) {
        sheet.ask_first_for(&NEW);
    }
    for new in all {
        if let Validation::Failed(day, fault) = new.validation {
            sheet.explain(format!(
                "The MDL must be determined again, because the new instrument {} failed its check on {day}. {}",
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
                "One of its first two blanks, {blank}, is not below the existing MDL of {existing}."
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
                format!("{name} is not yet validated."),
                format!("Run {} on it.", needed(shortfall)),
            ),
            Validation::Passed(mdls) => {
                let spikes = mdls.map(with_its_spikes).unwrap_or_default();
                let detail = format!(
                    "{name} is validated: its first two blanks are below {existing}. {spikes}"
                );
                (detail.trim_end().into(), String::new())
            }
            Validation::Failed(day, fault) => (
                format!("{name} failed on {day}. {}", describe(fault, existing)),
                "So the MDL must be determined again.".into(),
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
            &format!("The earlier results name no instrument. Is {name} the same instrument?"),
            &[(YES, "The same instrument"), ("no", "A new instrument")],
        );
        if !self.is_met() {
            let detail = format!("{name} is first named after the MDL was set.");
            sheet.check(
                &NEW,
                self,
                &detail,
                "Say whether it is the same instrument.",
            );
        }
    }
}

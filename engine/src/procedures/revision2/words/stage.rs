//! The stage, new instruments, and what is due.

use super::design::needed;
use crate::evaluation::Finding;
use crate::evaluation::Rule;
use crate::evaluation::sheet::{Sheet, Written};
use crate::procedures::revision2::findings::Findings;
use crate::procedures::revision2::rules::stage::{
    NewInstrument, OnTime, Restart, Stage, Validation,
};
use crate::stats::number::{brief, show};
use crate::study::field;

const STAGE: Rule = Rule::new("stage", "Stage", "Revision 2, 2 and 4");
const NEW: Rule = Rule::new("new-instrument", "New instrument", "Revision 2, 3(e)");
const ON_TIME: Rule = Rule::new(
    "verification-due",
    "Verification on time",
    "Revision 2, 4(a)",
);

fn name(stage: Stage) -> String {
    let cause = match stage {
        Stage::Initial => return "Initial study".into(),
        Stage::Verification => return "Annual verification".into(),
        Stage::Restarted(cause) => cause,
    };
    let because = match cause {
        Restart::SpikesFailed => "over 5% of the spikes failed",
        Restart::SpikesFailedAtLowerLevel => "over 5% of the spikes at the lower level failed",
        Restart::MethodChanged => "the method changed",
        Restart::InstrumentNotValidated => "the new instrument was not validated",
        Restart::LabsChoice => "the lab chose to start again",
    };
    format!("Initial study, because {because}")
}

impl Written for Stage {
    fn write(&self, sheet: &mut Sheet<'_>) {
        sheet.applied(&STAGE, &format!("{}.", name(*self)));
        sheet
            .out
            .settings
            .push(("Stage of the study".into(), name(*self)));
    }
}

pub(super) fn schedule(sheet: &mut Sheet<'_>, findings: &Findings<'_>) {
    if matches!(findings.stage, Stage::Restarted(_)) {
        sheet.conclude(&format!(
            "{}. The existing MDL cannot be kept.",
            name(findings.stage)
        ));
    }
    let as_of = findings.data.window.as_of;
    if findings.pinned {
        sheet.conclude(&format!("Evaluated as of {as_of}."));
    } else {
        sheet
            .out
            .settings
            .push((field::EVALUATED.label.into(), as_of.to_string()));
    }
    findings.on_time.write(sheet);
    if !findings.before_adopting.is_empty() {
        sheet.conclude("The questions about quarters must be answered before you adopt it.");
    }
    sheet.out.guidance.due.clone_from(&findings.due);
    sheet
        .out
        .guidance
        .before_adopting
        .clone_from(&findings.before_adopting);
}

impl Written for OnTime {
    fn write(&self, sheet: &mut Sheet<'_>) {
        let is = if self.is_met() { "is" } else { "was" };
        let detail = format!("It {is} due by {}.", self.due);
        sheet.check(&ON_TIME, self, &detail, "Adopt the verified MDL now.");
    }
}

impl Written for NewInstrument<'_> {
    fn write(&self, sheet: &mut Sheet<'_>) {
        let Self {
            name,
            existing,
            validation,
        } = self;
        let (blanks_below, spikes) = match *validation {
            Validation::Awaiting(shortfall) => {
                let remedy = format!("Run {} on it.", needed(shortfall));
                return sheet.check(
                    &NEW,
                    self,
                    &format!("{name} is not yet validated."),
                    &remedy,
                );
            }
            Validation::Tested {
                blanks_below,
                spikes,
            } => (blanks_below, spikes),
        };
        let below = if blanks_below {
            "below"
        } else {
            "not both below"
        };
        let spikes = spikes.map_or_else(String::new, |spikes| {
            let (times, before) = (brief(spikes.ratio()), show(spikes.before));
            format!(
                "; with its spikes, MDLs is {times} times the existing {before} \
                 (0.5 to 2.0 allowed)"
            )
        });
        let detail = format!(
            "{name}: its first two blanks are {below} the existing MDL of {existing}{spikes}."
        );
        sheet.check(
            &NEW,
            self,
            &detail,
            "A new initial MDL is needed for the group.",
        );
    }
}

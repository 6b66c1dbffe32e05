//! The stage, and what is due.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{self, Finding, Prerequisite, Rule};
use crate::procedures::revision2::findings::Findings;
use crate::procedures::revision2::rules::stage::{LevelNotRaised, OnTime, SpikesAhead, StudyStage};
use crate::study::field;
use crate::words::more;

pub(super) const STAGE: Rule = Rule::new("stage", "Stage", "Revision 2, 2 and 4").of_design();
const RAISED: Rule = Rule::new(
    "level-raised",
    "A higher spike level",
    "Revision 2, 3(c)(i)",
);
const AHEAD: Rule = Rule::new(
    "spikes-ahead",
    "Seven spikes for the annual verification",
    "Revision 2, 3(b)",
)
.of_design();
const ON_TIME: Rule = Rule::new(
    "verification-due",
    "Annual verification on time",
    "Revision 2, 4(a)",
)
.of_design();

fn name(stage: StudyStage) -> String {
    match stage {
        StudyStage::Initial => "Initial study".into(),
        StudyStage::Forecast => "Collecting results for the annual verification".into(),
        StudyStage::Verification => "Annual verification".into(),
        StudyStage::Restarted(Some(cause)) => format!("Initial study, because {cause}"),
        StudyStage::Restarted(None) => "Initial study, because the lab chose to start again".into(),
    }
}

impl WriteToSheet for StudyStage {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let meaning = if self.is_verification() {
            "Once a year, your latest spikes and blanks show whether you may keep your MDL."
        } else {
            "This study gives a new MDL, which you then verify once a year."
        };
        sheet.applied(&STAGE, &format!("{}. {meaning}", name(*self)));
        sheet
            .evaluation
            .settings
            .push(("Stage of the study".into(), name(*self)));
        sheet.evaluation.stage = Some(if self.is_verification() {
            evaluation::Stage::Verification
        } else {
            evaluation::Stage::Initial
        });
    }
}

pub(super) fn schedule(sheet: &mut EvaluationSheet<'_>, findings: &Findings<'_>) {
    if matches!(findings.stage, StudyStage::Restarted(_)) {
        sheet.conclude(&format!(
            "{}. The existing MDL cannot be kept.",
            name(findings.stage)
        ));
    }
    let as_of = findings.data.window.as_of;
    let today = findings.data.window.today;
    if findings.is_adopting && as_of > today {
        sheet.conclude(&format!(
            "This MDL was calculated on {today:#} from results up to {:#}, and takes effect on \
             {as_of:#}.",
            findings.data.last_day()
        ));
    } else if findings.is_adopting {
        sheet.conclude(&format!(
            "This MDL uses results up to {as_of:#}. Later results count when you next verify it."
        ));
    } else if findings.pinned {
        sheet.conclude(&format!(
            "The study is evaluated as of {as_of:#}, so later results do not count."
        ));
    } else {
        sheet
            .evaluation
            .settings
            .push((field::EVALUATED.label.into(), as_of.to_string()));
    }
    findings.spikes_ahead.write(sheet);
    if let Some(on_time) = &findings.on_time {
        write_on_time(sheet, on_time, findings.is_adopting);
    }
    let is_of_quarter = |wanted: &Prerequisite| *wanted != Prerequisite::DateOfExistingMdl;
    if findings.before_adopting.iter().any(is_of_quarter) && !findings.is_adopting {
        sheet.conclude("Answer the questions about quarterly spikes before you adopt this MDL.");
    }
    let guidance = &mut sheet.evaluation.guidance;
    guidance.due.clone_from(&findings.due);
    guidance.warnings.clone_from(&findings.warnings);
    guidance
        .before_adopting
        .clone_from(&findings.before_adopting);
}

impl WriteToSheet for LevelNotRaised {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = "Over 5% of the spikes at this level failed. That includes any that were \
                      excluded without a clear lab error.";
        sheet.check(
            &RAISED,
            self,
            detail,
            "Raise the spike concentration, and run seven spikes at the new level.",
        );
    }
}

impl WriteToSheet for SpikesAhead {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!(
            "The annual verification, due by {:#}, needs seven spikes from the 24 months before it.",
            self.due
        );
        sheet.check(
            &AHEAD,
            self,
            &detail,
            &format!("Run {} before you verify.", more(self.left, "spike")),
        );
    }
}

fn write_on_time(sheet: &mut EvaluationSheet<'_>, on_time: &OnTime, is_adopting: bool) {
    let (detail, remedy) = match on_time.due {
        Some(due) if on_time.is_met() => {
            (format!("The annual verification is due by {due:#}."), "")
        }
        Some(due) if is_adopting => (
            format!("This verification is late. It was due by {due:#}."),
            "",
        ),
        Some(due) => (
            format!("The annual verification was due by {due:#}."),
            "Enter any results that are still needed, and then adopt the verified MDL.",
        ),
        None => (
            "The existing MDL has no date, so it cannot be used yet.".into(),
            "Enter its date under “Last determined or verified”.",
        ),
    };
    if on_time.due.is_none() && !is_adopting {
        sheet.explain(format!("{detail} {remedy}"));
        sheet.leave_out_of_verdict(&ON_TIME);
    }
    sheet.check(&ON_TIME, on_time, &detail, remedy);
}

//! The wording, working and workbook formulas of the Appendix C sheet.

pub(crate) mod checks;
pub(crate) mod figures;
pub(crate) mod formulas;
pub(crate) mod lines;

use super::rules::{Findings, IfSeen, ReplicateLimits};
use crate::ProcedureId;
use crate::evaluation::Offer;
use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, Headings, WriteToSheet};
use crate::procedures::common::rules::scope::ExemptAnalyte;
use crate::procedures::no_study::{NO_STUDY_NEEDED, WITHOUT_A_STUDY};
use crate::stats::number::long;

/// Revision 1.11 was replaced in 2017, so a study that meets it is not called reportable.
pub(crate) const OLDER_PROCEDURE: Headings = Headings {
    met: "Passes Revision 1.11",
    broken: "Do not report",
};
pub(crate) const PERMITS_NEED_REVISION_2: &str =
    "Permits now need EPA's Revision 2, which adds blanks.";

const SCOPE: Rule = Rule::new("applicability", "The procedure applies", "Revision 2, I(2)");

impl WriteToSheet for ExemptAnalyte<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!("{} does not need an MDL.", self.analyte);
        sheet.check(&SCOPE, self, &detail, NO_STUDY_NEEDED);
        sheet.evaluation.guidance.offer = Some(WITHOUT_A_STUDY);
    }
}

impl WriteToSheet for Findings<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let set = &self.set;
        sheet.evaluation.guidance.offer = Some(Offer {
            label: "Continue as a Revision 2 study",
            procedure: ProcedureId::Revision2,
        });
        match self.revision_2_mdl {
            Some(mdl) => sheet.conclude(&format!(
                "{PERMITS_NEED_REVISION_2} With your blanks, Revision 2 gives an MDL of {}.",
                sheet.amount(mdl)
            )),
            None => sheet.qualify_pass(PERMITS_NEED_REVISION_2),
        }
        self.exempt.write(sheet);
        self.other_levels.write(sheet);
        figures::of_set(sheet, set, "{spikes}", self.spike_in_header);
        if let Some(ReplicateLimits {
            reported,
            confidence,
        }) = &self.limits
        {
            reported.write(sheet);
            figures::confidence(sheet, confidence, "{n}-1");
        }
        if let (Some(mdl), Some(previous)) = (set.mdl(), self.previous_mdl) {
            sheet
                .ratio("previous-ratio", "MDL ÷ previous MDL", mdl / previous)
                .working(&format!("{} ÷ {}", long(mdl), long(previous)))
                .formula("{mdl}/{previous-mdl}");
        }
        checks::of_set(sheet, set, &self.checks);
        match &self.if_seen {
            Some(if_seen) => formulas_if_seen(sheet, if_seen, self.spike_in_header),
            None => formulas::of_set(sheet, set, &self.checks, &formulas::SetCells::of_sheet()),
        }
        sheet.live.caveat = PERMITS_NEED_REVISION_2;
        sheet.live.ignores_results(&SCOPE);
        sheet.live.can_pass();
        figures::plot(sheet, &self.spike_values, set, set.mdl(), set.loq());
    }
}

/// Writes the set on a sheet of its own, and keeps only what a workbook needs of that.
fn formulas_if_seen(sheet: &mut EvaluationSheet<'_>, if_seen: &IfSeen<'_>, spike_in_header: bool) {
    let (
        IfSeen {
            set,
            reported,
            checks,
        },
        mut own,
    ) = (if_seen, EvaluationSheet::new(sheet.units));
    figures::of_set(&mut own, set, "{spikes}", spike_in_header);
    reported.write(&mut own);
    checks.required.write(&mut own);
    formulas::of_set(&mut own, set, checks, &formulas::SetCells::of_sheet());
    let mut pending = own.evaluation.figures;
    pending.retain(|figure| sheet.evaluation.find(&figure.key).is_none());
    for figure in &mut pending {
        figure.working.clear();
    }
    sheet.live = own.live;
    sheet.live.pending = pending;
}

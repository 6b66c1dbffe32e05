//! The wording, working and workbook formulas of a Revision 2 study.

mod design;
mod exclusions;
mod formulas;
mod instruments;
mod limits;
mod quarters;
mod results;
mod stage;
mod timeline;

use super::findings::{Assessment, Findings};
use super::form::GRAVIMETRIC;
use super::rules::scope::{BlanksOnly, Documentation, OutOfScope, RecordDetail};
use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::procedures::no_study::{NO_STUDY_NEEDED, WITHOUT_A_STUDY};
use crate::study::field::YES;
use crate::words::list;

const SCOPE: Rule =
    Rule::new("applicability", "The procedure applies", "Revision 2, I(2)").of_design();
const BLANKS_ONLY: Rule = Rule::new("blanks-only", "Blanks only", "Revision 2, I(2)").of_design();
const DOCUMENTED: Rule =
    Rule::statistical("documentation", "Documentation", "Revision 2, III").of_design();

impl WriteToSheet for Assessment<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        match self {
            Ok(findings) => findings.write(sheet),
            Err(out_of_scope) => out_of_scope.write(sheet),
        }
    }
}

impl WriteToSheet for Findings<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let verifying = self.stage.is_verification();
        self.stage.write(sheet);
        self.blanks_only.write(sheet);
        self.data.write(sheet);
        self.design.write(sheet);
        self.matrix.write(sheet);
        self.from_spikes.write(sheet);
        self.coarse_blanks.write(sheet);
        results::blanks(sheet, &self.from_blanks, self.data.blanks.len());
        self.first_named.write(sheet);
        instruments::write(sheet, self);
        self.failed_spikes.write(sheet);
        self.level_not_raised.write(sheet);
        self.greater.write(sheet);
        if let (Some(limits), Some(greater)) = (&self.limits, self.greater) {
            limits::write(sheet, limits, greater, verifying);
            if let Some(keep) = &limits.keep {
                limits::decision(
                    sheet,
                    keep,
                    limits.reported_mdl,
                    self.stage,
                    self.is_adopting,
                );
            }
        }
        if let Some(quarters) = &self.quarters {
            quarters::write(sheet, quarters);
        }
        stage::schedule(sheet, self);
        self.documentation.write(sheet);
        formulas::write(sheet, self);
        timeline::plot(sheet, self);
    }
}

impl WriteToSheet for OutOfScope<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!("Revision 2 does not apply to {}.", self.0.analyte);
        sheet.check(&SCOPE, self, &detail, NO_STUDY_NEEDED);
        sheet.evaluation.guidance.offer = Some(WITHOUT_A_STUDY);
    }
}

impl WriteToSheet for BlanksOnly {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let question = "Is this a gravimetric (weighed) test, such as solids, whose MDL comes \
                        from blanks alone?";
        sheet.ask(GRAVIMETRIC, question, &[(YES, "Yes, it is")]);
        let detail = match self {
            Self {
                is_confirmed: true, ..
            } => "The lab confirms that the test is gravimetric.",
            Self {
                has_spikes: true, ..
            } => {
                "Only a gravimetric (weighed) test may go without spikes, and this study has \
                 spikes."
            }
            _ => "Only a gravimetric (weighed) test may go without spikes.",
        };
        let remedy = "Confirm that this test is gravimetric, or uncheck “Blanks only”.";
        sheet.check(&BLANKS_ONLY, self, detail, remedy);
    }
}

impl WriteToSheet for Documentation {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let name = |detail: &RecordDetail| match detail {
            RecordDetail::Method => "method".into(),
            RecordDetail::Units => "units".into(),
            RecordDetail::Matrix => "matrix".into(),
        };
        let names: Vec<_> = self.missing.iter().map(name).collect();
        let must_name = format!("The record does not name the {} yet.", list(&names));
        let (detail, remedy) = match self.missing.as_slice() {
            [] => ("The record names the method, units and matrix.", ""),
            [RecordDetail::Matrix] => (
                &*must_name,
                "Enter the matrix, such as effluent, under “Details for the record”.",
            ),
            _ => (
                &*must_name,
                "Fill in what is missing before you adopt the MDL or print.",
            ),
        };
        sheet.check(&DOCUMENTED, self, detail, remedy);
    }
}

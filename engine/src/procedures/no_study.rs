//! The worksheet of a test that needs no MDL study. It logs blanks, and says why nothing is due.

use super::form::{Form, Grid, RECORD};
use super::procedure::Procedure;
use super::reader::StudyReader;
use crate::ProcedureId;
use crate::catalogue::{LimitSource, Revision2Scope};
use crate::evaluation::Offer;
use crate::evaluation::sheet::{EvaluationSheet, Headings, WriteToSheet};
use crate::study::source_period::SourcePeriod;
use crate::study::{Column, Kind, field, units};

pub(crate) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::NoStudy,
    title: "No MDL study",
    notice: "For a test that has a fixed reporting limit, is run by another lab, or needs no MDL.",
    source: "40 CFR 136, Appendix B, Revision 2, I(2); NR 149.48(2)(a)",
    headings: Some(Headings {
        met: "No MDL study is needed",
        broken: "",
    }),
    form: &Form {
        header: &[&field::ANALYTE, &field::METHOD, &field::UNITS],
        inputs: &[],
        grids: &[Grid::new(Kind::Blank, "Method blanks", "Blank", 0).with(
            &[Column::Result, Column::Date],
            &[
                Column::Batch,
                Column::Instrument,
                Column::Analyst,
                Column::SampleId,
                Column::Units,
            ],
        )],
        sections: &[&RECORD],
        applies: |_, _| true,
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

/// The other procedures say and offer this when they are given a test that has no MDL.
pub(super) const NO_STUDY_NEEDED: &str = "You can report this test's results without an MDL study.";
pub(super) const WITHOUT_A_STUDY: Offer = Offer {
    label: "Continue without a study",
    procedure: ProcedureId::NoStudy,
};

struct Findings {
    period: SourcePeriod,
    /// A gravimetric test may have an MDL from its blanks in place of its fixed limit.
    is_gravimetric: bool,
}

fn assess(reader: &mut StudyReader<'_>) -> Findings {
    // The blanks decide nothing, but reading them marks any that cannot be read.
    reader.results_by_any_method(Kind::Blank);
    let test = reader.study.test();
    Findings {
        period: SourcePeriod::holding_on(&test.periods(), reader.as_of).clone(),
        is_gravimetric: test
            .usual()
            .is_some_and(|usual| usual.revision_2 == Revision2Scope::BlanksOnly),
    }
}

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let offer = |label| {
            Some(Offer {
                label,
                procedure: ProcedureId::Revision2,
            })
        };
        match (self.period.source, &self.period.reporting_limit) {
            (LimitSource::Fixed, None) => sheet.request_entry("Enter this test's reporting limit."),
            (LimitSource::Fixed, Some(limit)) if units::shift_if_needed(&limit.units, sheet.units).is_none() => {
                sheet.problem(format!(
                    "The reporting limit is in {}, which cannot be converted to {}. Change the reporting limit, or the test's units.",
                    limit.units, sheet.units
                ));
            }
            (LimitSource::Fixed, Some(limit)) => {
                let amount = limit.as_limits(sheet.units).detection;
                sheet.conclude(&format!(
                    "A result below {} is reported as <{amount}. This test needs no spikes and no \
                     annual verification.",
                    sheet.amount(&amount)
                ));
                sheet.evaluation.guidance.offer = offer("Work out an MDL from the blanks").filter(|_| self.is_gravimetric);
            }
            (LimitSource::OtherLab, _) => sheet.conclude(
                "Each result is reported against the MDL and LOQ that the other lab gave with it. Import that lab's report, or type its results under Report results.",
            ),
            (LimitSource::NoLimits, _) => sheet.conclude("Each result is reported as it was measured."),
            (LimitSource::OwnStudy, _) => {
                sheet.request_entry("This test's MDL comes from your own study. Continue with \
                                     that study, or change where its MDL comes from.");
                sheet.evaluation.guidance.offer = offer("Continue as a Revision 2 study");
            }
        }
    }
}

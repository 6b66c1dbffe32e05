//! IUPAC's critical, detection and quantitation values, from blanks and as net values.

mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::analysis::numbers;
use super::common::assess::{report, usable};
use super::common::form::ROUNDING;
use super::common::rules::Count;
use super::form::{Form, Grid, RECORD, UNSPIKED_HEADER};
use super::procedure::Procedure;
use super::reader::StudyReader;
use crate::ProcedureId;
use crate::study::Kind;
use crate::study::{Choice, choice};
use rules::{Findings, IupacLimits, IupacValues, LEAST_BLANKS};

static RISK: Choice<u8> = choice!(
    "false-positives",
    "Risk of a false positive",
    [("1", "1%", 1), ("5", "5%", 5),],
);

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Iupac,
    title: "IUPAC limits",
    notice: "For research and ISO work. These are definitions, not a regulation. They apply to \
             results from which the mean blank has been subtracted.",
    source: "IUPAC and ISO definitions, after Currie",
    headings: None,
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&RISK.field],
        grids: &[Grid::new(Kind::Blank, "Blanks", "Blank", 8)],
        sections: &[&ROUNDING, &RECORD],
        ..Form::USUAL
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

fn assess(reader: &mut StudyReader<'_>) -> Findings {
    let results = reader.results(Kind::Blank);
    let risk_percent = reader.chosen(&RISK);
    let blanks = usable(reader, &results);
    let limits = blanks.ok().flatten().map(|blanks| {
        let values = IupacValues {
            blanks,
            risk_percent,
        };
        IupacLimits {
            reported: [values.lc(), values.ld(), values.lq()].map(|value| report(reader, value)),
            net_blanks: numbers(&results)
                .iter()
                .map(|value| value - blanks.mean)
                .collect(),
            values,
        }
    });
    Findings {
        count: Count::new(results.len(), LEAST_BLANKS),
        unusable: blanks.err(),
        limits,
    }
}

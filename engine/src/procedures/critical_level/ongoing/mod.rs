//! Ongoing verification of Lc by method blanks, and of the QL by check samples (section 5).

mod assess;
mod rules;
mod words;

use super::shared::SOURCE;
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;
use crate::procedures::common::form::{LC_IN_HAND, QL_IN_HAND};
use crate::procedures::form::{Form, Grid, RECORD, Section, UNSPIKED_HEADER};
use crate::procedures::procedure::Procedure;
use crate::study::{Adopted, Column, Kind, Study, field};

const COLUMNS: &[Column] = &[Column::Result, Column::Date, Column::Batch];

pub(crate) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::CriticalOngoing,
    title: "Ongoing checks of Lc and QL",
    notice: "For a lab that has a critical level (Lc) and a quantitation limit (QL), and must \
             keep them valid. This is a 2006 draft, not a regulation.",
    source: SOURCE,
    headings: Some(Headings {
        met: "In control",
        broken: "Out of control",
    }),
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&LC_IN_HAND, &QL_IN_HAND],
        grids: &[
            Grid::new(Kind::Blank, "Method blanks", "Blank", 4).with(
                COLUMNS,
                &[Column::Instrument, Column::SampleId, Column::Units],
            ),
            Grid::new(Kind::Check, "QL checks", "Check", 4).with(
                COLUMNS,
                &[
                    Column::Level,
                    Column::Identified,
                    Column::Instrument,
                    Column::SampleId,
                    Column::Units,
                ],
            ),
        ],
        sections: &[
            &Section::new("Options", &[&field::EVALUATED, &field::VALID_MONTHS]),
            &RECORD,
        ],
        ..Form::USUAL
    },
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: Some(start_next_period),
};

/// The checks keep the level that they were run at, and the adopted limits take over.
fn start_next_period(study: &mut Study, record: &Adopted) {
    if let Some(ql) = record.evaluation.exact_figure("ql") {
        study.fill_empty(Column::Level, &ql.to_string(), |row| {
            row.kind == Kind::Check
        });
    }
    for field in [&LC_IN_HAND, &QL_IN_HAND, &field::EVALUATED] {
        study.set(field.key, "");
    }
}

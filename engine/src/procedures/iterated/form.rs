//! What an iterated study asks for.

use crate::procedures::form::{Form, Grid};
use crate::procedures::replicates::form as replicates;
use crate::study::field::Input;
use crate::study::{Column, Field, Kind, Measurement, Study};

pub(super) static IDENTIFIED_AT: Field = Field::new(
    "identified-at",
    "Lowest level that can be identified",
    Input::Concentration,
)
.hint("Only if the analyte could not be identified in the last round.");

pub(super) static FORM: Form = Form {
    inputs: &[&IDENTIFIED_AT],
    grids: &[
        Grid::new(Kind::Spike, "Replicates", "Replicate", 14).with(
            &[Column::Result, Column::Level, Column::Round],
            &[
                Column::Identified,
                Column::Date,
                Column::SampleId,
                Column::Units,
            ],
        ),
        replicates::BLANKS,
    ],
    sections: &replicates::SECTIONS,
    applies,
    ..Form::USUAL
};

fn applies(study: &Study, field: &Field) -> bool {
    let in_doubt = |row: &Measurement| {
        !row.get(Column::Identified).is_empty()
            || row
                .get(Column::Result)
                .starts_with(|c: char| c.is_alphabetic() || c == '<')
    };
    if field == &IDENTIFIED_AT {
        study.of_kind(Kind::Spike).any(|(_, row)| in_doubt(row))
    } else {
        replicates::applies(study, field)
    }
}

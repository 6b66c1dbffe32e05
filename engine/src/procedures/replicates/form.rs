//! What the Appendix C sheet asks for.

use crate::procedures::common::form::{
    NATIVE, PREVIOUS_MDL, RECOVERY_HIGH, RECOVERY_LOW, REQUIRED_LOQ, REQUIRED_MDL, ROUNDING, SAMPLE,
};
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::form::{Form, Grid, RECORD, Section};
use crate::study::field::{self, Input};
use crate::study::{Column, Field, Kind, Study};

pub(super) static WATER_MDL: Field =
    Field::new("water-mdl", "MDL in reagent water", Input::Concentration);
pub(super) static SUBTRACT: Field =
    Field::new("subtract-blanks", "Subtract the mean blank", Input::Tick)
        .hint("Only if your method also subtracts the blank from samples.");

static LIMITS: Section = Section::new(
    "Required MDL, LOQ and recovery",
    &[
        &REQUIRED_MDL,
        &REQUIRED_LOQ,
        &RECOVERY_LOW,
        &RECOVERY_HIGH,
        &PREVIOUS_MDL,
    ],
);
static MATRIX: Section = Section::new(
    "Matrix and blank subtraction",
    &[&SAMPLE.field, &NATIVE, &WATER_MDL, &SUBTRACT],
);

pub(crate) static SECTIONS: [&Section; 4] = [&LIMITS, &MATRIX, &ROUNDING, &RECORD];
pub(crate) const BLANKS: Grid = Grid::new(Kind::Blank, "Method blanks", "Blank", 0);

pub(super) static FORM: Form = Form {
    grids: &[
        Grid::new(Kind::Spike, "Replicates", "Replicate", 8).with(
            &[Column::Result],
            &[
                Column::Level,
                Column::Date,
                Column::Instrument,
                Column::Analyst,
                Column::Lot,
                Column::SampleId,
                Column::Units,
            ],
        ),
        BLANKS,
    ],
    sections: &SECTIONS,
    applies,
    ..Form::USUAL
};

pub(crate) fn applies(study: &Study, field: &Field) -> bool {
    match study.chosen(&SAMPLE) {
        SampleMatrix::Water => field != &NATIVE && field != &WATER_MDL,
        SampleMatrix::Unspiked => field != &NATIVE && field != &field::SPIKE,
        SampleMatrix::SpikedMatrix => true,
    }
}

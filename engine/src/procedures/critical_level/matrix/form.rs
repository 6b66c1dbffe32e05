//! What a demonstration in another matrix asks for.

use super::rules::Demonstration;
use crate::procedures::common::form::NATIVE;
use crate::procedures::critical_level::shared::ANALYTES;
use crate::procedures::form::{Form, Grid, RECORD, Section};
use crate::study::field::{self, Input};
use crate::study::{Choice, choice};
use crate::study::{Field, Kind, Study};

pub(super) static TEST: Choice<Demonstration> = choice!(
    "matrix-test",
    "Demonstration",
    [
        ("check", "Matrix spike at the QL", Demonstration::SpikeAtQl),
        (
            "spikes",
            "Four or more matrix spikes",
            Demonstration::Spikes
        ),
        ("blanks", "Four or more blanks", Demonstration::Blanks),
    ],
);
pub(super) static REPORTING_LIMIT: Field = Field::new(
    "required-reporting-limit",
    "Required reporting limit",
    Input::Concentration,
);
pub(super) static LEAST_RECOVERY: Field =
    Field::new("matrix-recovery-low", "Lowest recovery (%)", Input::Number)
        .hint("If left empty, this is 50 for a spike at the QL, and otherwise 40.");
pub(super) static MOST_RECOVERY: Field = Field::new(
    "matrix-recovery-high",
    "Highest recovery (%)",
    Input::Number,
)
.hint("If left empty, this is 150 for a spike at the QL.");
pub(super) static MOST_SPREAD: Field = Field::new(
    "matrix-rsd",
    "Highest relative std. dev. (%)",
    Input::Number,
)
.hint("If left empty, this is 20 for a spike at the QL, and otherwise 50.");
pub(super) static CLEAN_SD: Field = Field::new(
    "clean-sd",
    "Std. dev. in the clean matrix",
    Input::Concentration,
);
pub(super) static CLEAN_COUNT: Field =
    Field::new("clean-count", "Results behind it", Input::Number).or("7");

pub(super) static FORM: Form = Form {
    inputs: &[&TEST.field, &NATIVE, &REPORTING_LIMIT],
    grids: &[
        Grid::new(Kind::Check, "Matrix spikes", "Check", 4),
        Grid::new(Kind::Blank, "Method blanks", "Blank", 2),
    ],
    sections: &[
        &Section::new(
            "The method's own criteria",
            &[&LEAST_RECOVERY, &MOST_RECOVERY, &MOST_SPREAD],
        ),
        &Section::new(
            "Compare with a clean matrix",
            &[&CLEAN_SD, &CLEAN_COUNT, &ANALYTES.field],
        ),
        &RECORD,
    ],
    applies,
    ..Form::USUAL
};

fn applies(study: &Study, field: &Field) -> bool {
    match study.chosen(&TEST) {
        Demonstration::SpikeAtQl => field != &REPORTING_LIMIT,
        Demonstration::Blanks => field != &field::SPIKE && field != &NATIVE,
        Demonstration::Spikes => true,
    }
}

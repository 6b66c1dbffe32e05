//! What a comparison of instruments or analysts asks for.

use crate::procedures::form::{Form, Grid};
use crate::procedures::replicates::form as replicates;
use crate::study::field::{self, Input};
use crate::study::{Column, Field, Kind};

pub(super) static COMPARE: Field = Field::new(
    "compare-by",
    "Compare",
    Input::Choice(&[("instrument", "Instruments"), ("analyst", "Analysts")]),
);
pub(super) static TEST: Field = Field::new(
    "equivalence-test",
    "Report by",
    Input::Choice(&[
        ("fifty-percent", "The 50% rule"),
        ("f-ratio", "The F test"),
        ("upper-limit", "The upper-limit test"),
    ]),
);
pub(super) static COMBINE: Field = Field::new(
    "combine",
    "If equivalent, report",
    Input::Choice(&[
        ("highest", "The highest MDL"),
        ("pooled", "The pooled MDL"),
        ("separate", "Each one's own MDL"),
    ]),
);
pub(super) static SCREENING: Field = Field::new("screening", "Screening instruments", Input::Text)
    .hint("Names to leave out, with commas between.");

pub(super) static FORM: Form = Form {
    header: &[
        &field::ANALYTE,
        &field::METHOD,
        &field::DATE,
        &field::SPIKE,
        &field::UNITS,
    ],
    inputs: &[&COMPARE, &TEST, &COMBINE, &SCREENING],
    grids: &[
        Grid::new(Kind::Spike, "Replicates", "Replicate", 14).with(
            &[Column::Result, Column::Instrument, Column::Analyst],
            &[Column::Level, Column::Date, Column::SampleId, Column::Units],
        ),
        replicates::BLANKS,
    ],
    sections: &replicates::SECTIONS,
    applies: replicates::applies,
};

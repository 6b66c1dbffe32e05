//! What a comparison of instruments or analysts asks for.

use super::rules::{CompareBy, EquivalenceTest};
use crate::procedures::form::{Form, Grid};
use crate::procedures::replicates::form as replicates;
use crate::study::field::{self, Input};
use crate::study::{Choice, choice};
use crate::study::{Column, Field, Kind};

pub(super) static COMPARE: Choice<CompareBy> = choice!(
    "compare-by",
    "Compare",
    [
        ("instrument", "Instruments", CompareBy::Instruments),
        ("analyst", "Analysts", CompareBy::Analysts),
    ],
);
pub(super) static TEST: Choice<EquivalenceTest> = choice!(
    "equivalence-test",
    "Report by",
    [
        (
            "fifty-percent",
            "The 50% rule",
            EquivalenceTest::FiftyPercent
        ),
        ("f-ratio", "The F test", EquivalenceTest::FRatio),
        (
            "upper-limit",
            "The upper-limit test",
            EquivalenceTest::UpperLimit
        ),
    ],
);
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Combine {
    Highest,
    Pooled,
    Separate,
}

pub(super) static COMBINE: Choice<Combine> = choice!(
    "combine",
    "If equivalent, report",
    [
        ("highest", "The highest MDL", Combine::Highest),
        ("pooled", "The pooled MDL", Combine::Pooled),
        ("separate", "Each one's own MDL", Combine::Separate),
    ],
);
pub(super) static SCREENING: Field = Field::new("screening", "Screening instruments", Input::Text)
    .hint("Enter the instruments to leave out, with commas between their names.");

pub(super) static FORM: Form = Form {
    header: &[
        &field::ANALYTE,
        &field::METHOD,
        &field::DATE,
        &field::SPIKE,
        &field::UNITS,
    ],
    inputs: &[&COMPARE.field, &TEST.field, &COMBINE.field, &SCREENING],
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

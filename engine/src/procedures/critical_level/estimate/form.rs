//! What an estimate of Lc and QL asks for.

use super::rules::data::DeclaredType;
use super::rules::pooling::{SeveralInstruments, VarianceTest};
use crate::procedures::critical_level::shared::ANALYTES;
use crate::procedures::form::{Form, Grid, RECORD, Section};
use crate::study::field::{Input, VALID_MONTHS};
use crate::study::{Choice, choice};
use crate::study::{Column, Field, Kind};

pub(super) static METHOD_TYPE: Choice<DeclaredType> = choice!(
    "method-type",
    "Type of method",
    [
        ("auto", "Decided by the blanks", DeclaredType::ByTheBlanks),
        ("uncensored", "Uncensored", DeclaredType::Uncensored),
        ("2d", "Censored, 2D (such as GC)", DeclaredType::Censored2D),
        (
            "3d",
            "Censored, 3D (such as GC/MS)",
            DeclaredType::Censored3D
        ),
    ],
);
pub(super) static ZERO_MEAN: Field = Field::new(
    "test-zero-mean",
    "Test whether the blank mean is zero",
    Input::Tick,
)
.hint("A mean that cannot be told from zero is left out of Lc.");
pub(super) static LOG: Field =
    Field::new("log-transform", "Use the blanks' logarithms", Input::Tick)
        .hint("Only for blanks that are skewed high (log-normal).");
pub(super) static NO_LEVEL_WORKS: Field = Field::new(
    "non-quantitative",
    "No spike level meets the conditions",
    Input::Tick,
)
.hint("There is then no QL, and every detection is reported as an estimate.");
pub(super) static INSTRUMENTS: Choice<SeveralInstruments> = choice!(
    "instrument-limits",
    "With several instruments",
    [
        (
            "pooled",
            "Pool if alike, else the highest",
            SeveralInstruments::PoolIfAlike
        ),
        ("highest", "Use the highest", SeveralInstruments::Highest),
        (
            "separate",
            "Give each its own Lc",
            SeveralInstruments::Separate
        ),
    ],
);
pub(super) static INITIAL_END: Field =
    Field::new("initial-end", "Initial demonstration ended on", Input::Date)
        .hint("Later results are compared with those up to this date.");
pub(super) static TEST: Choice<VarianceTest> = choice!(
    "variance-test",
    "Compare them by",
    [
        ("levene", "Levene's test", VarianceTest::Levene),
        ("f", "The F test", VarianceTest::F),
    ],
);

const SPIKED: &[Column] = &[Column::Result, Column::Level];
const OPTIONAL: &[Column] = &[
    Column::Date,
    Column::Batch,
    Column::Instrument,
    Column::Identified,
    Column::SampleId,
    Column::Units,
];

pub(super) static FORM: Form = Form {
    inputs: &[&METHOD_TYPE.field],
    grids: &[
        Grid::new(Kind::Blank, "Method blanks", "Blank", 7).with(&[Column::Result], OPTIONAL),
        Grid::new(Kind::Spike, "Spikes", "Spike", 7).with(SPIKED, OPTIONAL),
        Grid::new(
            Kind::Check,
            "QL checks, for the long-term estimate",
            "Check",
            0,
        )
        .with(SPIKED, OPTIONAL),
    ],
    sections: &[
        &Section::new(
            "Options",
            &[&ZERO_MEAN, &LOG, &NO_LEVEL_WORKS, &VALID_MONTHS],
        ),
        &Section::new(
            "Instruments and long-term data",
            &[
                &ANALYTES.field,
                &INSTRUMENTS.field,
                &INITIAL_END,
                &TEST.field,
            ],
        ),
        &RECORD,
    ],
    ..Form::USUAL
};

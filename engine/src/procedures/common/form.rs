//! Settings that several procedures ask for.

use super::rules::SampleMatrix;
use crate::procedures::form::Section;
use crate::stats::rounding::{Direction, Precision};
use crate::study::Field;
use crate::study::field::{Input, VALID_MONTHS};
use crate::study::{Choice, choice};

pub(crate) static PRECISION: Choice<Precision> = choice!(
    "precision",
    "Report limits to",
    [
        ("2-digits", "2 significant figures", Precision::Digits(2)),
        ("1-digits", "1 significant figure", Precision::Digits(1)),
        ("3-digits", "3 significant figures", Precision::Digits(3)),
        ("4-digits", "4 significant figures", Precision::Digits(4)),
        ("0-places", "Whole numbers", Precision::Places(0)),
        ("1-places", "1 decimal place", Precision::Places(1)),
        ("2-places", "2 decimal places", Precision::Places(2)),
        ("3-places", "3 decimal places", Precision::Places(3)),
        ("4-places", "4 decimal places", Precision::Places(4)),
        ("5-places", "5 decimal places", Precision::Places(5)),
        ("6-places", "6 decimal places", Precision::Places(6)),
    ],
);
pub(crate) static DIRECTION: Choice<Direction> = choice!(
    "rounding",
    "Rounding",
    [
        ("up", "Up", Direction::Up),
        ("nearest", "To the nearest", Direction::Nearest),
    ],
);
pub(crate) static ROUNDING: Section = Section::new(
    "Rounding and expiry",
    &[&PRECISION.field, &DIRECTION.field, &VALID_MONTHS],
);

pub(crate) static REQUIRED_MDL: Field =
    Field::new("required-mdl", "Required MDL", Input::Concentration)
        .hint("The highest MDL that your permit or method allows.");
pub(crate) static REQUIRED_LOQ: Field =
    Field::new("required-loq", "Required LOQ", Input::Concentration);
pub(crate) static RECOVERY_LOW: Field =
    Field::new("recovery-low", "Lowest recovery (%)", Input::Number).or("80");
pub(crate) static RECOVERY_HIGH: Field =
    Field::new("recovery-high", "Highest recovery (%)", Input::Number).or("120");
pub(crate) static PREVIOUS_MDL: Field =
    Field::new("previous-mdl", "Previous MDL", Input::Concentration);

pub(crate) static SAMPLE: Choice<SampleMatrix> = choice!(
    "sample",
    "Sample",
    [
        ("water", "Spiked reagent water", SampleMatrix::Water),
        ("matrix", "Spiked matrix", SampleMatrix::SpikedMatrix),
        ("unspiked", "Matrix, not spiked", SampleMatrix::Unspiked),
    ],
);
pub(crate) static NATIVE: Field =
    Field::new("native", "Native concentration", Input::Concentration)
        .hint("How much analyte the sample holds before it is spiked.");

const ADOPTED_HINT: &str = "Leave it empty to use the adopted value.";
pub(crate) static MDL_IN_HAND: Field =
    Field::new("stated-mdl", "MDL", Input::Concentration).hint(ADOPTED_HINT);
pub(crate) static LOQ_IN_HAND: Field =
    Field::new("claimed-loq", "LOQ", Input::Concentration).hint(ADOPTED_HINT);
pub(crate) static LC_IN_HAND: Field =
    Field::new("stated-lc", "Critical level, Lc", Input::Concentration).hint(ADOPTED_HINT);
pub(crate) static QL_IN_HAND: Field =
    Field::new("stated-ql", "Quantitation limit, QL", Input::Concentration).hint(ADOPTED_HINT);

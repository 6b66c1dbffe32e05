//! Settings that several procedures ask for.

use crate::procedures::form::Section;
use crate::study::Field;
use crate::study::field::{Input, VALID_MONTHS};

pub(crate) static PRECISION: Field = Field::new(
    "precision",
    "Report limits to",
    Input::Choice(&[
        ("2-digits", "2 significant figures"),
        ("1-digits", "1 significant figure"),
        ("3-digits", "3 significant figures"),
        ("4-digits", "4 significant figures"),
        ("0-places", "Whole numbers"),
        ("1-places", "1 decimal place"),
        ("2-places", "2 decimal places"),
        ("3-places", "3 decimal places"),
        ("4-places", "4 decimal places"),
        ("5-places", "5 decimal places"),
        ("6-places", "6 decimal places"),
    ]),
);
pub(crate) static DIRECTION: Field = Field::new(
    "rounding",
    "Rounding",
    Input::Choice(&[("up", "Up"), ("nearest", "To the nearest")]),
);
pub(crate) static ROUNDING: Section = Section::new(
    "Rounding and expiry",
    &[&PRECISION, &DIRECTION, &VALID_MONTHS],
);

pub(crate) static REQUIRED_MDL: Field =
    Field::new("required-mdl", "Required MDL", Input::Concentration)
        .hint("The most that your permit or method allows.");
pub(crate) static REQUIRED_LOQ: Field =
    Field::new("required-loq", "Required LOQ", Input::Concentration);
pub(crate) static RECOVERY_LOW: Field =
    Field::new("recovery-low", "Lowest recovery (%)", Input::Number).or("80");
pub(crate) static RECOVERY_HIGH: Field =
    Field::new("recovery-high", "Highest recovery (%)", Input::Number).or("120");
pub(crate) static PREVIOUS_MDL: Field =
    Field::new("previous-mdl", "Previous MDL", Input::Concentration);

pub(crate) static SAMPLE: Field = Field::new(
    "sample",
    "Sample",
    Input::Choice(&[
        ("water", "Spiked reagent water"),
        ("matrix", "Spiked matrix"),
        ("unspiked", "Matrix, not spiked"),
    ]),
);
pub(crate) static NATIVE: Field =
    Field::new("native", "Native concentration", Input::Concentration)
        .hint("What the matrix holds before it is spiked.");

const ADOPTED_HINT: &str = "The adopted one, if left empty.";
pub(crate) static MDL_IN_HAND: Field =
    Field::new("stated-mdl", "MDL", Input::Concentration).hint(ADOPTED_HINT);
pub(crate) static LOQ_IN_HAND: Field =
    Field::new("claimed-loq", "LOQ", Input::Concentration).hint(ADOPTED_HINT);
pub(crate) static LC_IN_HAND: Field =
    Field::new("stated-lc", "Critical level, Lc", Input::Concentration).hint(ADOPTED_HINT);
pub(crate) static QL_IN_HAND: Field =
    Field::new("stated-ql", "Quantitation limit, QL", Input::Concentration).hint(ADOPTED_HINT);

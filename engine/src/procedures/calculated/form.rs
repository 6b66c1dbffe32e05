//! What each kind of calculated limit asks for.

use crate::procedures::common::form::{REQUIRED_MDL, ROUNDING};
use crate::procedures::form::{Form, Grid, RECORD, Section, UNSPIKED_HEADER};
use crate::study::field::Input;
use crate::study::{Choice, choice};
use crate::study::{Field, Kind, Study};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TestKind {
    Titration,
    Gravimetric,
    Bod,
    Chlorine,
    Resolution,
    Isotope,
}

pub(crate) static KIND: Choice<TestKind> = choice!(
    "limit-kind",
    "Kind of test",
    [
        ("titration", "Titration", TestKind::Titration),
        ("gravimetric", "Gravimetric (solids)", TestKind::Gravimetric),
        ("bod", "BOD or CBOD", TestKind::Bod),
        ("chlorine", "Residual chlorine", TestKind::Chlorine),
        (
            "resolution",
            "Instrument's resolution or range",
            TestKind::Resolution
        ),
        ("isotope", "Isotope dilution", TestKind::Isotope),
    ],
);
pub(super) static DROPS: Field = Field::new("drop-volume", "Drop volume (mL)", Input::Text)
    .hint("Enter the mean of 5 to 10 drops, or each drop with a space between.");
pub(super) static NORMALITY: Field = Field::new("normality", "Titrant normality", Input::Number);
pub(super) static WEIGHT: Field =
    Field::new("equivalent-weight", "Equivalent weight", Input::Number)
        .hint("14.007 for ammonia-N; 50.04 for CaCO₃.");
pub(super) static VOLUME: Field = Field::new("sample-volume", "Sample volume (mL)", Input::Number);
pub(super) static MASS: Field =
    Field::new("least-mass", "Least weighable mass (mg)", Input::Number);
pub(super) static DILUTION: Field = Field::new("least-dilution", "Dilution factor", Input::Number)
    .or("1")
    .hint("Bottle volume ÷ sample volume.");
pub(super) static ACHIEVED: Field =
    Field::new("achieved-limit", "Your own limit", Input::Concentration)
        .hint("Enter a detection limit only if you have measured one.");
pub(super) static RESOLUTION: Field = Field::new(
    "resolution",
    "Resolution, or bottom of the range",
    Input::Concentration,
);
pub(super) static NOISE: Field = Field::new("noise", "Peak-to-peak noise", Input::Number);
pub(super) static STANDARD_MASS: Field = Field::new(
    "internal-standard",
    "Internal standard added (ng)",
    Input::Number,
);
pub(super) static HEIGHT: Field = Field::new(
    "standard-height",
    "Internal standard's peak height",
    Input::Number,
);
pub(super) static RESPONSE: Field =
    Field::new("response-factor", "Relative response factor", Input::Number);
pub(super) static EXTRACTED: Field = Field::new(
    "amount-extracted",
    "Sample extracted (g or L)",
    Input::Number,
)
.hint("The detection limit comes out in ng/g or ng/L.");
pub(super) static SOLIDS: Field =
    Field::new("percent-solids", "Solids (%)", Input::Number).or("100");
pub(super) static LD: Field = Field::new("stated-ld", "Detection limit, Ld", Input::Concentration)
    .hint("The higher of this and the estimate is reported.");

fn inputs_of(kind: TestKind) -> Vec<&'static Field> {
    match kind {
        TestKind::Titration => vec![&DROPS, &NORMALITY, &WEIGHT, &VOLUME],
        TestKind::Gravimetric => vec![&MASS, &VOLUME],
        TestKind::Bod => vec![&DILUTION],
        TestKind::Chlorine => vec![&ACHIEVED],
        TestKind::Resolution => vec![&RESOLUTION],
        TestKind::Isotope => vec![
            &NOISE,
            &STANDARD_MASS,
            &HEIGHT,
            &RESPONSE,
            &EXTRACTED,
            &SOLIDS,
            &LD,
        ],
    }
}

pub(super) static FORM: Form = Form {
    header: &UNSPIKED_HEADER,
    inputs: &[
        &KIND.field,
        &DROPS,
        &NORMALITY,
        &WEIGHT,
        &MASS,
        &VOLUME,
        &DILUTION,
        &ACHIEVED,
        &RESOLUTION,
        &NOISE,
        &STANDARD_MASS,
        &HEIGHT,
        &RESPONSE,
        &EXTRACTED,
        &SOLIDS,
        &LD,
    ],
    // The blanks are only a log for the auditor. No calculation reads them.
    grids: &[Grid::new(Kind::Blank, "Method blanks", "Blank", 0)],
    sections: &[
        &Section::new("Required MDL", &[&REQUIRED_MDL]),
        &ROUNDING,
        &RECORD,
    ],
    applies,
};

fn applies(study: &Study, field: &Field) -> bool {
    let is_input_of = |kind: &TestKind| inputs_of(*kind).contains(&field);
    is_input_of(&study.chosen(&KIND)) || !KIND.values.iter().any(is_input_of)
}

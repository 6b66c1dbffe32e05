//! What the three procedures have in common.

use crate::procedures::reader::Reader;
use crate::study::Field;
use crate::study::field::Input;

use super::tolerances::Analytes;

pub(super) const SOURCE: &str = "Consensus Group draft 4 (May 2006), a proposal to EPA";

pub(super) static ANALYTES: Field = Field::new(
    "analyte-count",
    "Analytes in the method",
    Input::Choice(&[
        ("one", "One"),
        ("several", "2 to 10 (tests at 95%)"),
        ("many", "More than 10 (tests at 99%)"),
    ]),
);

pub(super) fn analytes(reader: &Reader<'_>) -> Analytes {
    match reader.get(&ANALYTES) {
        "one" => Analytes::One,
        "many" => Analytes::OverTen,
        _ => Analytes::UpToTen,
    }
}

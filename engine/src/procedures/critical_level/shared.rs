//! What the three procedures have in common.

use crate::procedures::reader::Reader;
use crate::study::{Choice, choice};

use super::tolerances::Analytes;

pub(super) const SOURCE: &str = "Consensus Group draft 4 (May 2006), a proposal to EPA";

pub(super) static ANALYTES: Choice<Analytes> = choice!(
    "analyte-count",
    "Analytes in the method",
    [
        ("one", "One", Analytes::One),
        ("several", "2 to 10 (tests at 95%)", Analytes::UpToTen),
        ("many", "More than 10 (tests at 99%)", Analytes::OverTen),
    ],
);

pub(super) fn analytes(reader: &Reader<'_>) -> Analytes {
    reader.chosen(&ANALYTES)
}

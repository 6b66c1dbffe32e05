//! What the three procedures have in common.

use crate::procedures::reader::StudyReader;
use crate::study::{Choice, choice};

use super::tolerances::AnalyteCount;

pub(super) const SOURCE: &str = "Consensus Group draft 4 (May 2006), a proposal to EPA";

pub(super) static ANALYTES: Choice<AnalyteCount> = choice!(
    "analyte-count",
    "Analytes in the method",
    [
        ("one", "One", AnalyteCount::One),
        ("several", "2 to 10 (tests at 95%)", AnalyteCount::UpToTen),
        ("many", "More than 10 (tests at 99%)", AnalyteCount::OverTen),
    ],
);

pub(super) fn analytes(reader: &StudyReader<'_>) -> AnalyteCount {
    reader.chosen(&ANALYTES)
}

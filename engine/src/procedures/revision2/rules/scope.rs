//! Which tests the procedure is for, and what its record must name.

use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::common::rules::scope::ExemptAnalyte;
use crate::text::among;

// I(2): it does not apply to some tests

pub(crate) struct OutOfScope<'a>(pub(crate) ExemptAnalyte<'a>);

impl Finding for OutOfScope<'_> {
    fn status(&self) -> Status {
        Status::Fail
    }
}

// I(2): a gravimetric test may go by its blanks alone

const GRAVIMETRIC: &str = "solids residue tss tds tvs vss tvss mlss mlvss";

pub(crate) fn is_known_gravimetric(analyte: &str) -> bool {
    let name = analyte.to_lowercase();
    let mut words = name.split(|c: char| !c.is_ascii_alphanumeric());
    words.any(|word| among(word, GRAVIMETRIC))
}

#[derive(Debug, PartialEq)]
pub(crate) struct BlanksOnly {
    pub(crate) has_spikes: bool,
    pub(crate) is_confirmed: bool,
}

impl BlanksOnly {
    /// `None` where there is nothing to confirm.
    pub(crate) fn to_confirm(analyte: &str, has_spikes: bool, is_confirmed: bool) -> Option<Self> {
        (has_spikes || !is_known_gravimetric(analyte)).then_some(Self {
            has_spikes,
            is_confirmed,
        })
    }
}

impl Finding for BlanksOnly {
    fn status(&self) -> Status {
        Status::needed(self.is_confirmed)
    }
}

// III: the record names the method, the units and the matrix

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RecordDetail {
    Method,
    Units,
    Matrix,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Documentation {
    pub(crate) missing: Vec<RecordDetail>,
}

impl Documentation {
    /// Reagent water is named by the choice of sample.
    pub(crate) fn judge(method: &str, units: &str, matrix: &str, sample: SampleMatrix) -> Self {
        let missing = [
            method.is_empty().then_some(RecordDetail::Method),
            units.is_empty().then_some(RecordDetail::Units),
            (matrix.is_empty() && sample != SampleMatrix::Water).then_some(RecordDetail::Matrix),
        ];
        Self {
            missing: missing.into_iter().flatten().collect(),
        }
    }
}

impl Finding for Documentation {
    fn status(&self) -> Status {
        Status::recommended(self.missing.is_empty())
    }
}

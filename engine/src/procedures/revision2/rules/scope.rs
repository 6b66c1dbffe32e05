//! Which tests the procedure is for, and what its record must name.

use crate::catalogue::{self, Revision2Scope};
use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::common::rules::scope::ExemptAnalyte;

// I(2): it does not apply to some tests

pub(crate) struct OutOfScope<'a>(pub(crate) ExemptAnalyte<'a>);

impl Finding for OutOfScope<'_> {
    fn status(&self) -> Status {
        Status::Fail
    }
}

// I(2): a gravimetric test may go by its blanks alone

fn is_known_gravimetric(analyte: &str) -> bool {
    catalogue::like(analyte).is_some_and(|usual| usual.revision_2 == Revision2Scope::BlanksOnly)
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

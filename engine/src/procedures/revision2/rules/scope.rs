//! Which tests the procedure is for, and what its record must name.

use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::Sample;
use crate::procedures::common::rules::scope::Exempt;

// I(2): it does not apply to some tests

pub(crate) struct OutOfScope<'a>(pub(crate) Exempt<'a>);

impl Finding for OutOfScope<'_> {
    fn status(&self) -> Status {
        Status::Fail
    }
}

// III: the record names the method, the units and the matrix

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Detail {
    Method,
    Units,
    Matrix,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Documentation {
    pub(crate) missing: Vec<Detail>,
}

impl Documentation {
    /// Reagent water is named by the choice of sample.
    pub(crate) fn judge(method: &str, units: &str, matrix: &str, sample: Sample) -> Self {
        let missing = [
            method.is_empty().then_some(Detail::Method),
            units.is_empty().then_some(Detail::Units),
            (matrix.is_empty() && sample != Sample::Water).then_some(Detail::Matrix),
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

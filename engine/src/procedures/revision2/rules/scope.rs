//! Which tests the procedure is for, and what its record must name.

use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::Sample;
use crate::text::among;

// I(2): it does not apply to these

const EXEMPT: &str = "bod bod5 cbod cbod5 ph color colour conductance conductivity temperature \
                      toxicity wet coliform coliforms enterococci";
/// Words that may stand before the name of a test.
const QUALIFIERS: &str = "total fecal carbonaceous specific 5 day true apparent whole effluent \
                          acute chronic field";

pub(crate) struct OutOfScope<'a> {
    pub(crate) analyte: &'a str,
}

impl<'a> OutOfScope<'a> {
    /// Goes by how the name starts, so that "Phenol" and "Colorimetric iron" are not caught.
    pub(crate) fn find(analyte: &'a str) -> Option<Self> {
        let name = analyte.to_ascii_lowercase().replace('₅', "5");
        let words = name
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty());
        let words: Vec<_> = words.skip_while(|word| among(word, QUALIFIERS)).collect();
        let exempt = match words.as_slice() {
            ["biochemical", "oxygen", ..] | ["e" | "escherichia", "coli", ..] => true,
            [first, ..] => among(first, EXEMPT),
            [] => false,
        };
        exempt.then_some(Self { analyte })
    }
}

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

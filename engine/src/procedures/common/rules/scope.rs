//! Revision 2, I(2): tests that have no MDL.

use crate::evaluation::{Finding, Status};
use crate::text::among;

const EXEMPT: &str = "bod bod5 cbod cbod5 ph color colour conductance conductivity temperature \
                      toxicity wet coliform coliforms enterococci";
/// Words that may stand before the name of a test.
const QUALIFIERS: &str = "total fecal carbonaceous specific 5 day true apparent whole effluent \
                          acute chronic field";

pub struct ExemptAnalyte<'a> {
    pub(crate) analyte: &'a str,
}

impl<'a> ExemptAnalyte<'a> {
    /// Goes by how the name starts, so that "Phenol" and "Colorimetric iron" are not caught.
    pub fn find(analyte: &'a str) -> Option<Self> {
        let name = analyte.to_lowercase().replace('₅', "5");
        let words = name
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty());
        let words: Vec<_> = words.skip_while(|word| among(word, QUALIFIERS)).collect();
        let exempt = match words.as_slice() {
            ["biochemical" | "biological", "oxygen", ..]
            | [
                "oxygen",
                "demand",
                "biochemical" | "biological" | "carbonaceous",
                ..,
            ]
            | ["e" | "escherichia", "coli", ..] => true,
            [first, ..] => among(first, EXEMPT),
            [] => false,
        };
        exempt.then_some(Self { analyte })
    }
}

/// This is advice, because only Revision 2 rules such a test out.
impl Finding for ExemptAnalyte<'_> {
    fn status(&self) -> Status {
        Status::Advice
    }
}

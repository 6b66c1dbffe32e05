//! EPA's minimum level.

pub(super) mod rules;
#[cfg(test)]
mod tests;
pub(super) mod words;

use super::common::assess::limits_in_hand;
use super::common::form::{LOQ_IN_HAND, MDL_IN_HAND};
use super::form::{Form, UNSPIKED_HEADER};
use super::procedure::Procedure;
use super::reader::StudyReader;
use crate::ProcedureId;
use rules::{Findings, MinimumLevel};

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::MinimumLevel,
    title: "EPA minimum level",
    notice: "For permits and methods that name a minimum level (ML). This is EPA's convention. If \
             your method gives its own ML, use that.",
    source: "3.18 × MDL, to the nearest 1, 2 or 5 × 10ⁿ",
    headings: None,
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&MDL_IN_HAND],
        ..Form::USUAL
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

fn assess(reader: &mut StudyReader<'_>) -> Findings {
    let mdl = limits_in_hand(reader, &MDL_IN_HAND, &LOQ_IN_HAND).detection;
    Findings {
        mdl,
        minimum: mdl.and_then(|mdl| MinimumLevel::of(mdl.as_f64())),
    }
}

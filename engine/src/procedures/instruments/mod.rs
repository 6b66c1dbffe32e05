//! One MDL for several instruments or analysts (guidance 3.4).

pub(crate) mod assess;
mod form;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::procedure::Procedure;
use super::replicates::words::OLDER_PROCEDURE;
use crate::ProcedureId;

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Instruments,
    title: "Several instruments or analysts",
    notice: "For a lab that wants one MDL for several instruments or analysts. This is \
             Wisconsin's 1996 guidance, not a regulation.",
    source: "Wisconsin DNR's 1996 guidance, 3.4, with Revision 1.11",
    headings: Some(OLDER_PROCEDURE),
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: None,
};

//! The iterated MDL (Revision 1.11, step 7).

pub(crate) mod assess;
mod form;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
pub(super) mod words;

use super::procedure::Procedure;
use super::replicates::words::OLDER_PROCEDURE;
use crate::ProcedureId;

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Iterated,
    title: "Iterated MDL",
    notice: "For confirming a doubtful MDL with a second round of replicates. This is an optional \
             step of the older procedure, Revision 1.11.",
    source: "40 CFR 136, Appendix B, Revision 1.11, step 7",
    headings: Some(OLDER_PROCEDURE),
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: None,
};

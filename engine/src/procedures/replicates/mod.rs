//! Appendix C of Wisconsin's guidance: the MDL of 40 CFR 136, Appendix B, Revision 1.11.

pub(crate) mod assess;
pub(super) mod form;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
pub(super) mod words;

use super::procedure::Procedure;
use crate::ProcedureId;

pub(crate) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Replicates,
    title: "Replicates (Appendix C)",
    notice: "This is Revision 1.11 of EPA's procedure, which Revision 2 replaced in 2017.",
    source: "40 CFR 136, Appendix B, Revision 1.11, with Wisconsin DNR's 1996 guidance \
             (PUBL-TS-056-96)",
    headings: None,
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: None,
};

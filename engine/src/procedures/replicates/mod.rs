//! Appendix C of Wisconsin's guidance: the MDL of 40 CFR 136, Appendix B, Revision 1.11.

pub(crate) mod assess;
pub(super) mod form;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
pub(super) mod words;

use super::procedure::Procedure;
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;

pub(crate) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Replicates,
    title: "Replicates (Appendix C)",
    notice: "This is Wisconsin's worksheet for EPA's older procedure, Revision 1.11. Wisconsin \
             calls the MDL the LOD.",
    source: "40 CFR 136, Appendix B, Revision 1.11, with Wisconsin DNR's 1996 guidance \
             (PUBL-TS-056-96)",
    headings: Some(Headings {
        met: "Passes Appendix C",
        broken: "Do not report",
    }),
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: None,
};

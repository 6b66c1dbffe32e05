//! 40 CFR 136, Appendix B, Revision 2. `docs/revision-2.md` says how `rules/` reads it.

pub(crate) mod assess;
pub(crate) mod findings;
pub(crate) mod form;
mod loq;
pub(crate) mod monitor;
mod next_period;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::procedure::Procedure;
use crate::ProcedureId;

pub(crate) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Revision2,
    title: "EPA Revision 2",
    notice: "This is the federal procedure that permits have required since 2017.",
    source: "40 CFR 136, Appendix B, Revision 2 (82 FR 40836)",
    headings: None,
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: Some(next_period::start),
};

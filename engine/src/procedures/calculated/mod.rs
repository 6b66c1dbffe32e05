//! Limits that follow from the equipment, with no replicates.

mod assess;
pub(crate) mod form;
mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::procedure::Procedure;
use crate::ProcedureId;

pub(crate) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Calculated,
    title: "Calculated limit",
    notice: "For titrations, solids, BOD and meters, where the detection limit is calculated and \
             no replicates are run. This is guidance, not a regulation.",
    source: "Wisconsin DNR's 1996 guidance, 5.5; for isotope dilution, the 2006 consensus draft, \
             note 8",
    headings: None,
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: None,
};

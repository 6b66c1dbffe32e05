//! Initial and long-term estimates of Lc and QL (section 4).

pub(crate) mod assess;
pub(crate) mod findings;
mod form;
pub(crate) mod rules;
mod words;

use super::shared::SOURCE;
use crate::ProcedureId;
use crate::procedures::procedure::Procedure;

pub(crate) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::CriticalLevel,
    title: "Critical level and quantitation limit",
    notice: "For clients or studies that ask for a critical level (Lc) and a quantitation limit \
             (QL). This is a 2006 draft that was proposed to replace the MDL, not a regulation.",
    source: SOURCE,
    headings: None,
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: None,
};

//! Showing that Lc and QL hold in another matrix, or with non-routine steps (section 7).

mod assess;
mod form;
mod rules;
mod words;

use super::shared::SOURCE;
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;
use crate::procedures::procedure::Procedure;

pub(crate) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::CriticalMatrix,
    title: "Lc and QL in another matrix",
    notice: "For showing that Lc and QL hold in a client's matrix, or after a change to the \
             method. This is a 2006 draft, not a regulation.",
    source: SOURCE,
    headings: Some(Headings {
        met: "Demonstrated",
        broken: "Not demonstrated",
    }),
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: None,
};

//! Sample results, as they must be reported against the limits in force, and a month's figures.

pub(crate) mod assess;
pub mod counting;
pub(crate) mod findings;
pub(crate) mod flows;
pub mod form;
pub mod former_points;
pub mod grid;
mod notes;
mod past_month;
pub mod permit;
pub(crate) mod permit_move;
pub mod permit_paste;
pub mod permit_table;
pub mod permits;
pub(crate) mod remark;
pub(crate) mod rules;
pub mod second_results;
pub mod sheet;
mod stored_permit;
#[cfg(test)]
mod tests;
mod words;

pub use assess::points;
pub use findings::Month;
pub use flows::Flows;
pub use notes::{Cure, MonthNote, Weight};
pub use past_month::{months, tests_in};
pub use rules::codes::{Compliance, Reason};
pub use rules::figures::FigureId;
pub use rules::points::Influent;
pub use words::counting::WorkedExample;
pub use words::month::MonthFigure;
pub use words::results::name_reporting_limit;

use crate::Day;
use crate::ProcedureId;
use crate::evaluation::Evaluation;
use crate::evaluation::sheet::Headings;
use crate::limits::Timeline;
use crate::procedures::Procedure;
use crate::study::Study;

/// This is not in the Procedure menu, since it applies to any study that has a limit.
pub static REPORT: Procedure = Procedure {
    id: ProcedureId::SampleResults,
    title: "Sample results",
    notice: form::NOTICE,
    source: "Wisconsin DNR's 1996 guidance, part VI; consensus draft, section 6",
    headings: Some(Headings {
        met: "Ready to report",
        broken: "",
    }),
    form: &form::FORM,
    assess: |reader| Box::new(assess::study(reader)),
    after_adoption: None,
};

pub fn report(study: &Study, today: Day) -> Evaluation {
    let mut report = REPORT.evaluate(study, today, &[]);
    report.guidance.in_force = Timeline::of(study).on(today);
    report
}

//! Sample results, as they must be reported against the limits in force on their dates.

pub(crate) mod assess;
mod form;
pub(crate) mod rules;
mod words;

use crate::Day;
use crate::evaluation::Evaluation;
use crate::evaluation::sheet::Headings;
use crate::limits::Timeline;
use crate::procedures::Procedure;
use crate::study::Study;

/// Not in the Procedure menu: it applies to any study that has a limit.
pub static REPORT: Procedure = Procedure {
    name: "results",
    title: "Sample results",
    notice: "The compliance rules are Wisconsin's as printed in 1996. Your permit governs.",
    source: "Wisconsin DNR's 1996 guidance, part VI; consensus draft, section 6",
    headings: Some(Headings {
        met: "Ready to report",
        broken: "",
    }),
    form: &form::FORM,
    assess: |reader| Box::new(assess::samples(reader)),
    after_adoption: None,
};

pub fn report(study: &Study, today: Day) -> Evaluation {
    let mut report = REPORT.evaluate(study, today, &[]);
    report.guidance.in_force = Timeline::of(study).on(today);
    report
}

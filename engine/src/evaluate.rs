//! A study's evaluation by its own procedure, with the limit in force and what is due.

use crate::Day;
use crate::evaluation::Evaluation;
use crate::limits::{self, Timeline};
use crate::procedures::{Procedure, peers};
use crate::study::Study;

/// Evaluates a study outside any lab, so rules that span a method's analytes see only this one.
pub fn evaluate(study: &Study, today: Day) -> Evaluation {
    evaluate_among(study, today, std::iter::empty())
}

/// Evaluates one of a lab's studies.
pub fn evaluate_among<'a>(
    study: &Study,
    today: Day,
    lab: impl Iterator<Item = &'a Study>,
) -> Evaluation {
    with_peers(study, today, &peers(study, lab))
}

fn with_peers(study: &Study, today: Day, peers: &[&Study]) -> Evaluation {
    // A caller may pass a format 1 study that no lab has migrated yet.
    let migrated = study.with_adopted_labels();
    let study = migrated.as_ref().unwrap_or(study);
    let mut evaluation = Procedure::of(study).evaluate(study, today, peers);
    let in_force = Timeline::of(study).on(today);
    let due = &mut evaluation.guidance.due;
    due.extend(limits::due(study, &in_force));
    due.sort_by_key(|due| due.by);
    evaluation.guidance.in_force = in_force;
    evaluation
}

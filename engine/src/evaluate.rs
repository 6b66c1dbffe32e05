//! A study's evaluation by its own procedure, with the limit in force and what is due.

use crate::Day;
use crate::catalogue::LimitSource;
use crate::evaluation::{EarlyWarning, Evaluation, Guidance};
use crate::limits::{self, Timeline};
use crate::procedures::{Procedure, peers};
use crate::study::Study;
use crate::study::label::Label;

/// Evaluates a study outside any lab, so rules that span a method's analytes see only this one.
pub fn evaluate(study: &Study, today: Day) -> Evaluation {
    evaluate_among(study, today, std::iter::empty())
}

/// Evaluates one of a lab's studies. It is shown as it was adopted until there is something new to
/// say.
pub fn evaluate_among<'a>(
    study: &Study,
    today: Day,
    lab: impl Iterator<Item = &'a Study>,
) -> Evaluation {
    as_adopted_if(study, today, lab, |_, _| true)
}

/// The summary CSV promises today's MDL and verdict, which the passing of time alone can change.
pub fn evaluate_for_summary<'a>(
    study: &Study,
    today: Day,
    lab: impl Iterator<Item = &'a Study>,
) -> Evaluation {
    as_adopted_if(study, today, lab, |adopted, anew| {
        adopted.verdict == anew.verdict && adopted.figure("mdl") == anew.figure("mdl")
    })
}

/// Evaluates the study's results as of `day`, even if they have just been adopted.
pub(crate) fn evaluate_anew<'a>(
    study: &Study,
    day: Day,
    lab: impl Iterator<Item = &'a Study>,
) -> Evaluation {
    as_adopted_if(study, day, lab, |_, _| false)
}

/// `is_wanted` is given the study as it was adopted, and as it is today.
fn as_adopted_if<'a>(
    study: &Study,
    today: Day,
    lab: impl Iterator<Item = &'a Study>,
    is_wanted: fn(&Evaluation, &Evaluation) -> bool,
) -> Evaluation {
    let peers = peers(study, lab);
    // A caller may pass a format 1 study that no lab has migrated yet.
    let migrated = study.with_adopted_labels();
    let study = migrated.as_ref().unwrap_or(study);
    let procedure = Procedure::of(study);
    let judged = study.as_evaluated();
    let mut anew = procedure.evaluate(&judged, today, &peers);
    anew.findings.extend(earlier_labels(study, &judged));
    let in_force = Timeline::of(study).on(today);
    let due = &mut anew.guidance.due;
    if in_force.source == LimitSource::OwnStudy {
        due.extend(limits::due(study, &in_force));
    } else {
        due.clear();
    }
    due.sort_by_key(|due| due.by);

    let latest = in_force.next.as_ref().or(in_force.limit.as_ref());
    let still_holds = latest.is_some_and(|limit| {
        limit.restart.is_none() && limit.record == study.adopted.len().checked_sub(1)
    });
    anew.guidance.in_force = in_force;
    // An open query is news, even about a result that the record left out.
    let is_quiet = still_holds && anew.guidance.queries.is_empty();
    let adopted = is_quiet.then(|| procedure.evaluate_as_adopted(study, today, &peers));
    match adopted.flatten() {
        Some(adopted) if is_wanted(&adopted, &anew) => with_what_is_next(adopted, anew),
        _ => anew,
    }
}

/// Says what a study that is pinned to a past date was judged by, where the header now differs.
fn earlier_labels<'a>(now: &'a Study, judged: &'a Study) -> impl Iterator<Item = String> + 'a {
    let changed = Label::ALL.into_iter().filter(|label| {
        let then = judged.get(label.field());
        !then.is_empty() && !label.is_same(now, then, now.get(label.field()))
    });
    changed.map(Label::field).map(|field| {
        let (name, then) = (field.label.to_lowercase(), judged.get(field));
        format!(
            "On the date under “Evaluate as of”, the {name} was {then}. The results are judged by \
             that {name}."
        )
    })
}

/// The test has entered its next period, so its stage and what is due are today's.
fn with_what_is_next(adopted: Evaluation, anew: Evaluation) -> Evaluation {
    let mut next = anew.guidance;
    // The other warnings would judge the limit by the very results that gave it.
    next.warnings.retain(EarlyWarning::is_missed_by_checks);
    Evaluation {
        stage: anew.stage,
        guidance: Guidance {
            is_adopted: true,
            in_force: next.in_force,
            due: next.due,
            quarters: next.quarters,
            questions: next.questions,
            before_adopting: next.before_adopting,
            warnings: next.warnings,
            ..adopted.guidance
        },
        ..adopted
    }
}

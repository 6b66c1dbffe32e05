//! What a test needs next.

use crate::Day;
use crate::evaluation::{
    Due, Evaluation, LimitStatus, Prerequisite, Status, Task, Verdict, describe,
};
use crate::procedures::Procedure;
use crate::procedures::revision2::rules::design::LEAST_RESULTS;
use crate::study::{Kind, Study, dates, field};

/// Spikes that the verification lacks are shown from this long before it. Until then the
/// quarters' own spikes are making them up.
const MONTHS_AHEAD: i32 = 6;

#[derive(Clone, Debug, PartialEq)]
pub enum NextStep {
    Due {
        due: Due,
        is_overdue: bool,
        action: Option<Action>,
    },
    /// An initial study needs this many more results.
    Collect {
        spikes: usize,
        blanks: usize,
    },
    NoLevel,
    /// The study can be adopted. The text gives the limits.
    Ready(String),
    /// The study cannot go on. The text is the evaluation's own reason.
    HeldUp(String),
    Answer(Prerequisite),
    Pinned(Day),
}

/// Each action opens the worksheet. `Adopt` and `Verify` go on to adopting its limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Adopt,
    Verify,
    Open,
}

impl NextStep {
    pub fn action(&self) -> Option<Action> {
        match self {
            Self::Due { action, .. } => *action,
            Self::Collect { .. } => None,
            Self::Ready(_) => Some(Action::Adopt),
            Self::NoLevel | Self::HeldUp(_) | Self::Answer(_) | Self::Pinned(_) => {
                Some(Action::Open)
            }
        }
    }

    pub fn date(&self) -> Option<Day> {
        match self {
            Self::Due { due, .. } => Some(due.by),
            _ => None,
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Self::Due {
                is_overdue: true, ..
            } => Status::Fail,
            Self::HeldUp(_) | Self::Answer(_) | Self::Pinned(_) => Status::Advice,
            _ => Status::Needed,
        }
    }

    /// Lists what the test needs, with the most pressing first.
    pub(super) fn of(
        study: &Study,
        evaluation: &Evaluation,
        today: Day,
        takes_spikes: bool,
    ) -> Vec<Self> {
        let guidance = &evaluation.guidance;
        let pinned = dates::read_alone(study.get(&field::EVALUATED))
            .ok()
            .flatten();
        if let Some(day) = pinned.filter(|_| Procedure::of(study).form.has(&field::EVALUATED)) {
            return vec![Self::Pinned(day)];
        }
        let is_ready = evaluation.can_be_adopted();
        // Today spells out the queries themselves, so here their heading is enough.
        let held_up = || match evaluation.findings.first() {
            Some(reason) if guidance.queries.is_empty() => Self::HeldUp(reason.clone()),
            _ => Self::HeldUp(evaluation.heading.clone()),
        };
        let status = guidance.in_force.status;
        if matches!(status, LimitStatus::None | LimitStatus::Redetermine)
            && guidance.in_force.next.is_none()
        {
            let left = |kind| {
                let used = study
                    .of_kind(kind)
                    .filter(|(index, _)| evaluation.rows[*index].standing.is_used());
                LEAST_RESULTS.saturating_sub(used.count())
            };
            let (spikes, blanks) = (
                if takes_spikes { left(Kind::Spike) } else { 0 },
                left(Kind::Blank),
            );
            let is_collecting =
                evaluation.stage.is_some() && evaluation.verdict == Verdict::Incomplete;
            return vec![if is_ready {
                Self::Ready(describe(&evaluation.limits))
            } else if is_collecting && spikes + blanks > 0 {
                Self::Collect { spikes, blanks }
            } else {
                held_up()
            }];
        }

        let mut all = Vec::new();
        let is_near = status != LimitStatus::InForce;
        let soonest = guidance.due.first().map(|due| due.by);
        for due in &guidance.due {
            let (is_shown, action) = match due.task {
                Task::QuarterlySpikes { .. } => (Some(due.by) == soonest || is_near, None),
                Task::SpikesToVerify(_) => (due.by <= today.plus_months(MONTHS_AHEAD), None),
                Task::AnnualVerification if is_ready => (is_near, Some(Action::Verify)),
                _ => (is_near, Some(Action::Open)),
            };
            if is_shown || (Some(due.by) == soonest && !matches!(due.task, Task::SpikesToVerify(_)))
            {
                let action = action.filter(|_| is_near);
                all.push(Self::Due {
                    due: due.clone(),
                    is_overdue: due.by < today,
                    action,
                });
            }
        }
        let is_marked = !guidance.cells_at_fault.is_empty() || !study.unsettled.is_empty();
        all.extend((is_marked || evaluation.verdict == Verdict::NotReportable).then(held_up));
        let new_instrument = evaluation
            .check("new-instrument")
            .filter(|check| check.status == Status::Needed);
        all.extend(new_instrument.map(|check| Self::HeldUp(check.sentence())));
        all.extend(guidance.before_adopting.first().cloned().map(Self::Answer));
        all
    }
}

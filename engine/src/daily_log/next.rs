//! What a test needs next.

use std::collections::HashSet;

use crate::catalogue::LimitSource;
use crate::evaluation::{
    Due, Evaluation, LimitStatus, Prerequisite, Status, Task, Verdict, describe,
};
use crate::procedures::Procedure;
use crate::procedures::revision2::rules::design::{LEAST_BATCHES, LEAST_RESULTS};
use crate::study::{Kind, Study, dates, field};
use crate::{Day, ProcedureId};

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
        /// They must take in this many days on which none has been run yet.
        days: usize,
    },
    NoLevel,
    /// The test's study is an Appendix C sheet, which a permit does not accept.
    OlderProcedure,
    NoReportingLimit,
    /// The study can be adopted. The text gives the limits.
    Ready(String),
    /// This many results are queried.
    CheckResults(usize),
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

/// What an initial study still needs of its spikes, or of its blanks, by Revision 2, 2(b).
#[derive(Default)]
struct StillNeeded {
    results: usize,
    days: usize,
}

impl StillNeeded {
    fn of(study: &Study, evaluation: &Evaluation, kind: Kind) -> Self {
        let used = study
            .of_kind(kind)
            .filter(|(index, _)| evaluation.rows[*index].standing.is_used());
        let dates: Vec<_> = used.map(|(_, row)| study.day_of(row)).collect();
        // A result that only lacks its date may turn out to be of a day of its own.
        let undated = dates.iter().filter(|day| day.is_none()).count();
        let different = dates.iter().flatten().collect::<HashSet<_>>().len();
        let days = LEAST_BATCHES.saturating_sub(different + undated);
        Self {
            results: LEAST_RESULTS.saturating_sub(dates.len()).max(days),
            days,
        }
    }
}

impl NextStep {
    pub fn action(&self) -> Option<Action> {
        match self {
            Self::Due { action, .. } => *action,
            Self::Collect { .. } => None,
            Self::Ready(_) => Some(Action::Adopt),
            Self::NoLevel
            | Self::OlderProcedure
            | Self::NoReportingLimit
            | Self::CheckResults(_)
            | Self::HeldUp(_)
            | Self::Answer(_)
            | Self::Pinned(_) => Some(Action::Open),
        }
    }

    /// The deadline, unless the words name a quarter instead.
    pub fn date(&self) -> Option<Day> {
        match self {
            Self::Due { due, .. } if matches!(due.task, Task::QuarterlySpikes { .. }) => None,
            Self::Due { due, .. } => Some(due.by),
            _ => None,
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Self::Due {
                is_overdue: true, ..
            } => Status::Fail,
            Self::OlderProcedure
            | Self::CheckResults(_)
            | Self::HeldUp(_)
            | Self::Answer(_)
            | Self::Pinned(_) => Status::Advice,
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
        let is_ready = evaluation.can_be_adopted();
        // Today spells out the queries themselves, so here their number is enough.
        let held_up = || match guidance.queries.iter().map(|query| query.rows.len()).sum() {
            0 => Self::HeldUp(
                evaluation
                    .findings
                    .first()
                    .unwrap_or(&evaluation.heading)
                    .clone(),
            ),
            rows => Self::CheckResults(rows),
        };
        let is_marked = !guidance.cells_at_fault.is_empty() || !study.unsettled.is_empty();
        let status = guidance.in_force.status;
        // A study that the lab is trying out beside such a limit is no duty, whatever its verdict.
        if guidance.in_force.source != LimitSource::OwnStudy {
            let lacks_limit =
                guidance.in_force.source == LimitSource::Fixed && status == LimitStatus::None;
            let is_unusable = study.procedure == ProcedureId::NoStudy
                && evaluation.verdict == Verdict::NotReportable;
            return Vec::from_iter(if lacks_limit {
                Some(Self::NoReportingLimit)
            } else {
                (is_marked || is_unusable).then(held_up)
            });
        }
        let pinned = dates::read_alone(study.get(&field::EVALUATED))
            .ok()
            .flatten();
        if let Some(day) = pinned.filter(|_| Procedure::of(study).form.has(&field::EVALUATED)) {
            return vec![Self::Pinned(day)];
        }
        if matches!(status, LimitStatus::None | LimitStatus::Redetermine)
            && guidance.in_force.next.is_none()
        {
            if guidance
                .before_adopting
                .contains(&Prerequisite::DateOfExistingMdl)
            {
                return vec![Self::Answer(Prerequisite::DateOfExistingMdl)];
            }
            let left = |kind| StillNeeded::of(study, evaluation, kind);
            let spikes = if takes_spikes {
                left(Kind::Spike)
            } else {
                StillNeeded::default()
            };
            let blanks = left(Kind::Blank);
            let is_collecting =
                evaluation.stage.is_some() && evaluation.verdict == Verdict::Incomplete;
            let next = if is_ready {
                Self::Ready(describe(&evaluation.limits))
            } else if is_collecting && spikes.results + blanks.results > 0 {
                Self::Collect {
                    spikes: spikes.results,
                    blanks: blanks.results,
                    days: spikes.days.max(blanks.days),
                }
            } else {
                held_up()
            };
            // A held-up study's own reason names the failed instrument already.
            let failed_instrument = evaluation
                .check("new-instrument")
                .filter(|check| {
                    check.status == Status::Advice
                        && !matches!(next, Self::HeldUp(_) | Self::CheckResults(_))
                })
                .map(|check| Self::HeldUp(check.sentence()));
            return failed_instrument.into_iter().chain([next]).collect();
        }

        let mut all = Vec::new();
        let is_near = status != LimitStatus::InForce;
        let soonest = guidance.due.first().map(|due| due.by);
        for due in &guidance.due {
            let (is_shown, action) = match due.task {
                Task::QuarterlySpikes { .. } => (Some(due.by) == soonest || is_near, None),
                Task::SpikesToVerify(_) => (due.by <= today.plus_months(MONTHS_AHEAD), None),
                Task::BlanksToVerify(_) => (true, None),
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
        all.extend((is_marked || evaluation.verdict == Verdict::NotReportable).then(held_up));
        let new_instrument = evaluation
            .check("new-instrument")
            .filter(|check| check.status == Status::Needed);
        all.extend(new_instrument.map(|check| Self::HeldUp(check.sentence())));
        all.extend(guidance.before_adopting.first().cloned().map(Self::Answer));
        all
    }
}

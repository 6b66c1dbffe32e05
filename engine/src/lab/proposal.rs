//! What would be adopted on a date: the very numbers, the data behind them, and any objection.

use super::Lab;
use super::displacement::Displacement;
use crate::Day;
use crate::advice::Diagnosis;
use crate::evaluation::{Evaluation, LimitStatus, Prerequisite};
use crate::limits::Timeline;
use crate::procedures::revision2::rules::restart::is_due_soon;
use crate::procedures::{Procedure, peers};
use crate::study::event::Event;
use crate::study::set_limit::SetLimit;
use crate::study::stored_event::EventKind;
use crate::study::{Kind, Study, dates, field, short_date};

/// These two thresholds are our own: how far ahead a limit may be adopted, and how old its newest
/// result may be without a warning.
const MOST_MONTHS_AHEAD: i32 = 3;
const STALE_MONTHS: i32 = 12;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NotAdopted {
    #[error("Enter the date that the MDL takes effect.")]
    NoDate,
    #[error(transparent)]
    NotADate(#[from] dates::NotADate),
    #[error(
        "The date under “Evaluate as of” cannot be read. {0} Correct or clear it on the worksheet."
    )]
    UnreadableEvaluationDate(dates::NotADate),
    #[error("{0:#} is more than three months away. Enter an earlier date.")]
    TooFarAhead(Day),
    #[error("The last MDL took effect on {0:#}. Enter that date or a later one.")]
    BeforeLatest(Day),
    #[error(
        "An MDL cannot take effect before the newest result that it uses. Enter {0:#} or a later \
         date."
    )]
    BeforeResults(Day),
    #[error(
        "The method, spike level, instrument or units changed on {0:#}. Enter that date or a \
         later one."
    )]
    BeforeChange(Day),
    #[error(
        "This procedure does not give a detection limit, so it cannot renew your MDL. Choose \
         another procedure."
    )]
    CannotRenew,
    #[error("Add this study to your lab first. Until then its MDL cannot be used.")]
    NotInLab,
    #[error("Enter the name of the person who is adopting this MDL.")]
    NoName,
    #[error("{0} Confirm that you want this.")]
    Unconfirmed(Box<Displacement>),
    #[error("Answer the question about your last change first.")]
    CorrectionWaits,
    #[error(
        "A study has just been changed elsewhere. Check the MDL and LOQ, then choose Adopt again."
    )]
    ChangedElsewhere,
    /// The strings are the evaluation's own reasons.
    #[error("As of {0:#}, there is no MDL to adopt. {reasons}", reasons = sentences(.1))]
    NoLimit(Day, Vec<String>),
    #[error("This MDL cannot be adopted yet. {what}", what = sentences(.0))]
    Unanswered(Vec<Prerequisite>),
}

fn sentences(each: &[impl ToString]) -> String {
    each.iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(" ")
}

/// What the user is warned of, and the record then says.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum AdoptionWarning {
    #[error("Backdated: this MDL was adopted on {made:#}, to take effect on {effective:#}.")]
    Backdated { made: Day, effective: Day },
    #[error("The results are over a year old. The newest is from {0:#}.")]
    Stale(Day),
    #[error(
        "These are the same results that gave the MDL of {0:#}. A renewal should use new ones."
    )]
    SameResults(Day),
    #[error("This does not renew the MDL, which is still due by {0:#}.")]
    NoRenewal(Day),
    #[error("This MDL is above the spike level, so the spikes were too weak to test it.")]
    AboveSpikeLevel,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub effective: Day,
    pub expires: Day,
    /// This is the study as the record would hold it.
    pub(super) study: Study,
    pub evaluation: Evaluation,
    pub warnings: Vec<AdoptionWarning>,
    /// Adopting needs this to be confirmed.
    pub displaces: Option<Displacement>,
    /// This says why the proposal cannot be adopted as it stands.
    pub objection: Option<NotAdopted>,
}

impl Lab {
    /// Evaluates the study as of the effective date, with every rule judged.
    pub fn propose(&self, id: &str, effective: &str, today: Day) -> Result<Proposal, NotAdopted> {
        let study = self.study(id);
        // The effective date would take its place unseen.
        study
            .pinned_date()
            .map_err(NotAdopted::UnreadableEvaluationDate)?;
        let effective = short_date::read_typed(effective, today)?.ok_or(NotAdopted::NoDate)?;
        if effective > today.plus_months(MOST_MONTHS_AHEAD) {
            return Err(NotAdopted::TooFarAhead(effective));
        }
        if let Some(latest) = study
            .set_limits()
            .pop()
            .filter(|latest| latest.effective > effective)
        {
            return Err(NotAdopted::BeforeLatest(latest.effective));
        }

        // The record is signed with today's header, which must be true of the day that it starts.
        let changes_header = |event: &Event<'_>| matches!(event.kind, EventKind::Changed(_));
        if let Some(change) = study
            .events()
            .into_iter()
            .filter(changes_header)
            .map(|event| event.on)
            .max()
            .filter(|on| *on > effective)
        {
            return Err(NotAdopted::BeforeChange(change));
        }

        // Samples, earlier limits and anything unsettled count, but are not part of the record.
        let frozen = study.as_adopted(effective);
        let mut judged = Study {
            adopted: study.adopted.clone(),
            unsettled: study.unsettled.clone(),
            ..frozen.clone()
        };
        let samples = study
            .measurements
            .iter()
            .filter(|row| row.kind == Kind::Sample);
        judged.measurements.extend(samples.cloned());
        let peers = peers(&study, self.studies().map(AsRef::as_ref));
        let mut evaluation = Procedure::of(&study).evaluate_to_adopt(&judged, today, &peers);
        evaluation.rows.truncate(frozen.measurements.len());

        // 4(a) counts from when the MDL was worked out, even if it takes effect later.
        let start = if evaluation.stage.is_some() {
            effective.min(today)
        } else {
            effective
        };
        let mut proposal = Proposal {
            effective,
            expires: start.plus_months(evaluation.valid_months),
            study: frozen,
            displaces: self.displacement(&study, &evaluation.limits),
            evaluation,
            warnings: Vec::from_iter((effective < today).then_some(AdoptionWarning::Backdated {
                made: today,
                effective,
            })),
            objection: None,
        };
        proposal.objection = proposal.review(&study, today).err();
        Ok(proposal)
    }
}

impl Proposal {
    fn review(&mut self, study: &Study, today: Day) -> Result<(), NotAdopted> {
        let (effective, evaluation) = (self.effective, &self.evaluation);
        if !evaluation.can_be_adopted() {
            // A date that is set back leaves out later results, which the reasons would ask for.
            let later = self
                .study
                .newest_date()
                .filter(|newest| (effective.plus_days(1)..=today).contains(newest));
            return Err(match later {
                Some(newest) => NotAdopted::BeforeResults(newest),
                None => NotAdopted::NoLimit(effective, evaluation.findings.clone()),
            });
        }
        match self.newest_result() {
            Some(newest) if newest > effective => return Err(NotAdopted::BeforeResults(newest)),
            Some(newest) if newest < today.max(effective).plus_months(-STALE_MONTHS) => {
                self.warnings.push(AdoptionWarning::Stale(newest));
            }
            Some(_) => {}
            // Undated results are at least as old as a record that has them.
            None => {
                let mut records = study.adopted.iter();
                let same = records.find(|record| record.study.same_entries(&self.study));
                let same = same.filter(|record| {
                    self.study.has(Kind::Spike) && is_due_soon(record.expires, effective)
                });
                self.warnings
                    .extend(same.map(|record| AdoptionWarning::SameResults(record.effective)));
            }
        }
        let [mdl, level] = ["mdl-reported", "spike-level"].map(|key| self.evaluation.figure(key));
        if level.is_some() && mdl > level {
            self.warnings.push(AdoptionWarning::AboveSpikeLevel);
        }
        if study.is_typed_over_example() {
            return Err(NotAdopted::NotInLab);
        }
        let standing = study.determined_by(effective).filter(SetLimit::is_dated);
        if standing.is_some_and(|limit| !limit.is_renewed_by(study.procedure)) {
            let in_force = Timeline::of(study).on(effective.max(today));
            let is_sound = matches!(in_force.status, LimitStatus::InForce | LimitStatus::Due);
            self.expires = in_force
                .limit
                .filter(|_| is_sound)
                .ok_or(NotAdopted::CannotRenew)?
                .expires;
            self.warnings.push(AdoptionWarning::NoRenewal(self.expires));
        }
        match self.evaluation.guidance.before_adopting.as_slice() {
            [] => Ok(()),
            unanswered => Err(NotAdopted::Unanswered(unanswered.into())),
        }
    }

    /// The header's date stands in for undated rows, and for a limit that has no rows.
    fn newest_result(&self) -> Option<Day> {
        let study = &self.study;
        let of_sheet = dates::read_alone(study.get(&field::DATE)).ok().flatten();
        let rows = study.measurements.iter().zip(&self.evaluation.rows);
        let used = rows.filter(|(_, outcome)| outcome.standing.is_used());
        used.map(|(row, _)| study.day_of(row).or(of_sheet))
            .max()
            .unwrap_or(of_sheet)
    }

    pub fn diagnosis(&self, today: Day) -> Option<Diagnosis> {
        Diagnosis::of(&self.study, &self.evaluation, today)
    }

    pub fn results_summary(&self) -> Vec<String> {
        self.study.results_summary(&self.evaluation)
    }
}

//! The analytes of one method, which are given their method and level, and are adopted, together.

use std::sync::Arc;

use super::Lab;
use super::proposal::{AdoptionWarning, NotAdopted};
use crate::evaluation::{AnswerTarget, Limits};
use crate::journal::Changes;
use crate::procedures::Procedure;
use crate::procedures::revision2::form::KEEP;
use crate::study::{Field, Study, field, units};
use crate::words::list;
use crate::{Day, ProcedureId};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotGiven {
    #[error("Enter a method, a spike concentration or both.")]
    Nothing,
    #[error("The spike concentration must be a number above zero.")]
    NotALevel,
    #[error("These studies are in {}, so one spike concentration cannot serve them all. Select \
             only studies that have the same units.", list(.0))]
    SeveralUnits(Vec<String>),
}

#[derive(Debug, Default, PartialEq)]
pub struct Given {
    pub changed: usize,
    /// These studies have a limit, so each must be asked what the change means for its results.
    pub to_ask: Vec<String>,
}

/// What adopting would do to one study.
#[derive(Clone, Debug, PartialEq)]
pub struct AdoptionPlan {
    pub id: String,
    pub name: String,
    pub readiness: Readiness,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Readiness {
    Ready {
        limits: Vec<Limits>,
        warnings: Vec<AdoptionWarning>,
        /// Revision 2 would let the existing MDL be kept instead.
        may_keep: bool,
    },
    AlreadyAdopted,
    NeedsNoStudy,
    NotReady(NotAdopted),
}

impl Lab {
    /// Gives each study the method and the spike level, whichever of them is not empty.
    pub fn give_to_all(
        &mut self,
        ids: &[String],
        method: &str,
        level: &str,
    ) -> Result<Given, NotGiven> {
        let (method, level) = (method.trim(), level.trim());
        if method.is_empty() && level.is_empty() {
            return Err(NotGiven::Nothing);
        }
        let studies: Vec<_> = ids.iter().filter_map(|id| self.get(id)).cloned().collect();
        if !level.is_empty() {
            check_level(&studies, level)?;
        }
        let mut given = Given::default();
        self.as_one_action(|lab| {
            for study in studies {
                let mut after = Study::clone(&study);
                for (field, text) in [(&field::METHOD, method), (&field::SPIKE, level)] {
                    if !text.is_empty() && asks_for(&study, field) {
                        after.set(field.key, text);
                    }
                }
                let changes = Changes::between(&study, &after);
                if lab.journal(&study.id).header_change(&changes).is_some() {
                    given.to_ask.push(study.name().into());
                } else if !changes.is_empty() {
                    lab.edit(&study.id, |old| *old = after);
                    given.changed += 1;
                }
            }
        });
        Ok(given)
    }

    pub fn plan_adoptions(&self, ids: &[String], effective: &str, today: Day) -> Vec<AdoptionPlan> {
        let plan = |study: &Arc<Study>| AdoptionPlan {
            id: study.id.clone(),
            name: study.name().into(),
            readiness: self
                .readiness(study, effective, today)
                .unwrap_or_else(Readiness::NotReady),
        };
        ids.iter().filter_map(|id| self.get(id)).map(plan).collect()
    }

    fn readiness(
        &self,
        study: &Study,
        effective: &str,
        today: Day,
    ) -> Result<Readiness, NotAdopted> {
        if Procedure::of(study).id == ProcedureId::NoStudy {
            return Ok(Readiness::NeedsNoStudy);
        }
        if self.evaluate(study, today).guidance.is_adopted {
            return Ok(Readiness::AlreadyAdopted);
        }
        let proposal = self.propose(&study.id, effective, today)?;
        let unconfirmed = proposal
            .displaces
            .map(|asked| NotAdopted::Unconfirmed(asked.into()));
        if let Some(objection) = proposal.objection.or(unconfirmed) {
            return Err(objection);
        }
        let mut questions = proposal.evaluation.guidance.questions.iter();
        Ok(Readiness::Ready {
            may_keep: questions.any(|question| question.target == AnswerTarget::Field(KEEP.into())),
            limits: proposal.evaluation.limits,
            warnings: proposal.warnings,
        })
    }

    /// Says, for each verification that allows it, whether its existing MDL is to be kept.
    pub fn keep_existing_mdls(&mut self, plans: &[AdoptionPlan], keeps: bool) {
        self.as_one_action(|lab| {
            for plan in plans.iter().filter(|plan| plan.may_keep()) {
                lab.edit(&plan.id, |study| {
                    study.set(KEEP, if keeps { KEEP } else { "" });
                });
            }
        });
    }

    /// Adopts the studies that `shown` has as ready, and returns how many. Nothing is adopted if any
    /// plan has changed since the user saw it.
    pub fn adopt_together(
        &mut self,
        shown: &[AdoptionPlan],
        effective: &str,
        by: &str,
        today: Day,
    ) -> Result<usize, NotAdopted> {
        let ids: Vec<_> = shown.iter().map(|plan| plan.id.clone()).collect();
        if self.plan_adoptions(&ids, effective, today) != shown {
            return Err(NotAdopted::ChangedElsewhere);
        }
        let ready: Vec<_> = shown.iter().filter(|plan| plan.is_ready()).collect();
        for plan in &ready {
            self.adopt(&plan.id, effective, by, today)?;
        }
        Ok(ready.len())
    }
}

impl AdoptionPlan {
    pub fn is_ready(&self) -> bool {
        matches!(self.readiness, Readiness::Ready { .. })
    }

    pub fn may_keep(&self) -> bool {
        matches!(self.readiness, Readiness::Ready { may_keep: true, .. })
    }
}

impl Study {
    pub fn keeps_existing_mdl(&self) -> bool {
        self.typed(KEEP) == KEEP
    }
}

fn asks_for(study: &Study, field: &Field) -> bool {
    let form = Procedure::of(study).form;
    form.has(field) && (form.applies)(study, field)
}

fn check_level(studies: &[Arc<Study>], level: &str) -> Result<(), NotGiven> {
    let mut all_units = Vec::<String>::new();
    for study in studies
        .iter()
        .filter(|study| asks_for(study, &field::SPIKE))
    {
        let own = study.get(&field::UNITS);
        if !own.is_empty() && !all_units.iter().any(|known| units::same(known, own)) {
            all_units.push(own.into());
        }
    }
    if all_units.len() > 1 {
        return Err(NotGiven::SeveralUnits(all_units));
    }
    let is_read = |study: &Arc<Study>| study.amount(level, study.get(&field::UNITS)).is_some();
    let mut spiked = studies
        .iter()
        .filter(|study| asks_for(study, &field::SPIKE));
    spiked.all(is_read).then_some(()).ok_or(NotGiven::NotALevel)
}

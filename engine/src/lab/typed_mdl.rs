//! Changing a typed MDL that results were already judged by. It was either mistyped, or is new
//! from a date. A test can also be given the MDL that it had before its first.

use super::Lab;
use super::events::{NotRecorded, day_of};
use crate::Day;
use crate::evaluation::describe;
use crate::journal::{Entry, EntryKind};
use crate::procedures::revision2::monitor::with_loq;
use crate::study::Study;
use crate::study::earlier_mdl::EarlierMdl;
use crate::study::field::{self, EXISTING_DATE, EXISTING_LOQ, EXISTING_MDL, Field};

/// A change to a typed MDL, its LOQ or its date, which waits for an answer.
#[derive(Clone, Debug, PartialEq)]
pub struct HeldMdlChange {
    pub study: String,
    pub field: &'static Field,
    pub from: String,
    pub to: String,
    /// This is the typed limit as it is in force, such as `0.043 / 0.15 mg/L`.
    pub in_force: String,
    pub since: Day,
    /// These are the boxes with the change made. The date is empty unless it is what changed.
    pub proposed: TypedMdl,
}

/// The three boxes of an existing MDL, as they are typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TypedMdl {
    pub mdl: String,
    pub loq: String,
    pub date: String,
}

impl TypedMdl {
    /// Gives the day that it takes effect, if all three boxes can be used.
    fn check(&self, study: &Study, today: Day) -> Result<Day, MdlNotChanged> {
        let units = study.get(&field::UNITS);
        let mdl = study
            .amount(self.mdl.trim(), units)
            .ok_or(MdlNotChanged::NotAnMdl)?;
        if !self.loq.trim().is_empty() && study.amount(self.loq.trim(), units) <= Some(mdl) {
            return Err(MdlNotChanged::NotAnLoq);
        }
        Ok(day_of(&self.date, today)?)
    }

    fn fill_in(&self, study: &mut Study, day: Day) {
        study.set(EXISTING_MDL.key, self.mdl.trim());
        study.set(EXISTING_LOQ.key, self.loq.trim());
        study.set(EXISTING_DATE.key, &day.to_string());
    }
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum MdlNotChanged {
    #[error("Give the reason. It is kept in History.")]
    NoReason,
    #[error("The MDL must be a number above zero.")]
    NotAnMdl,
    #[error("The LOQ must be a number above the MDL. Leave it empty to have it worked out.")]
    NotAnLoq,
    #[error("The earlier MDL started on {0:#}. Enter a later date for the new MDL.")]
    NotLater(Day),
    #[error("Enter a date before {0:#}, which is when the next MDL took effect.")]
    NotEarlier(Day),
    #[error(transparent)]
    Other(#[from] NotRecorded),
}

impl Lab {
    pub fn held_mdl_change(&self) -> Option<HeldMdlChange> {
        let draft = self.held()?;
        let journal = self.journals.get(&draft.study)?;
        let (study, changes) = (&journal.study, draft.with_full_dates(&journal.study));
        let field = journal.retyped_mdl_box(&changes)?;
        let limit = study.typed_limit()?;
        let typed = |field: &Field| {
            changes
                .fields
                .get(field.key)
                .map(|text| text.trim().to_owned())
        };
        let or_kept = |field| typed(field).unwrap_or_else(|| study.get(field).into());
        Some(HeldMdlChange {
            study: draft.study.clone(),
            field,
            from: study.get(field).into(),
            to: or_kept(field),
            in_force: describe(&with_loq(&limit)),
            since: limit.effective,
            proposed: TypedMdl {
                mdl: or_kept(&EXISTING_MDL),
                loq: or_kept(&EXISTING_LOQ),
                date: typed(&EXISTING_DATE).unwrap_or_default(),
            },
        })
    }

    /// Makes the held change for every day, as a correction.
    pub fn correct_typed_mdl(
        &mut self,
        held: &HeldMdlChange,
        why: &str,
    ) -> Result<(), MdlNotChanged> {
        self.check_is_held(held)?;
        if why.trim().is_empty() {
            return Err(MdlNotChanged::NoReason);
        }
        let changes = self
            .held()
            .map(|draft| draft.with_full_dates(&self.study(&held.study)));
        self.answer_with(held, why, |study| {
            changes.unwrap_or_default().lay_over(study);
        });
        Ok(())
    }

    /// Puts `new` in force from its date, in place of the held change. The earlier MDL stays in
    /// force for the earlier days.
    pub fn replace_typed_mdl(
        &mut self,
        held: &HeldMdlChange,
        new: &TypedMdl,
        today: Day,
    ) -> Result<(), MdlNotChanged> {
        self.check_is_held(held)?;
        let study = self.journal(&held.study).study.clone();
        let day = new.check(&study, today)?;
        if day <= held.since {
            return Err(MdlNotChanged::NotLater(held.since));
        }
        let earlier = about_to_be_replaced(&study).ok_or(NotRecorded::Outdated)?;
        self.answer_with(held, "", |study| {
            study.set(&earlier.key(), &earlier.text());
            new.fill_in(study, day);
        });
        Ok(())
    }

    /// Records the MDL that a test had before its first one, for the samples of that time.
    pub fn add_earlier_mdl(
        &mut self,
        id: &str,
        typed: &TypedMdl,
        today: Day,
    ) -> Result<(), MdlNotChanged> {
        let study = self.study(id);
        let day = typed.check(&study, today)?;
        let first = study.first_limit_day().ok_or(NotRecorded::Outdated)?;
        if day >= first {
            return Err(MdlNotChanged::NotEarlier(first));
        }
        // With no records, the boxes give this MDL, and the lab's rule gives its LOQ.
        let mut then = Study {
            adopted: vec![],
            ..Study::clone(&study)
        };
        typed.fill_in(&mut then, day);
        let earlier = about_to_be_replaced(&then).ok_or(MdlNotChanged::NotAnMdl)?;
        self.edit(id, |study| study.set(&earlier.key(), &earlier.text()));
        Ok(())
    }

    fn check_is_held(&self, held: &HeldMdlChange) -> Result<(), NotRecorded> {
        let is_held = self.held_mdl_change().as_ref() == Some(held);
        is_held.then_some(()).ok_or(NotRecorded::Outdated)
    }

    fn answer_with(&mut self, held: &HeldMdlChange, why: &str, change: impl FnOnce(&mut Study)) {
        self.discard_draft();
        let entry = Entry {
            why: why.trim().into(),
            ..Entry::new(EntryKind::Edit, self.changes_made_by(&held.study, change))
        };
        let lines = self.prepare(&held.study, entry);
        self.add_undoable(lines);
    }
}

fn about_to_be_replaced(study: &Study) -> Option<EarlierMdl<'_>> {
    let limit = study.typed_limit()?;
    let values = with_loq(&limit).pop()?;
    Some(EarlierMdl {
        from: limit.effective,
        mdl: values.mdl()?,
        loq: values.loq(),
        is_loq_by_rule: study.get(&EXISTING_LOQ).is_empty(),
        units: study.get(&field::UNITS),
    })
}

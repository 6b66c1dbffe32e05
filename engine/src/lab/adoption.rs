//! Putting a limit in force.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::Lab;
use super::displacement::Displacement;
use super::proposal::{NotAdopted, Proposal};
use super::study_journal::AdoptionRecord;
use crate::evaluation::{Evaluation, Guidance, Limits, Plot, Shape, Style};
use crate::journal::{AdoptionSnapshot, Entry, EntryKind, Id, Location};
use crate::limits::Timeline;
use crate::procedures::Procedure;
use crate::study::{Adopted, Study, field};
use crate::{Day, VERSION};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotWithdrawn {
    #[error("Give the reason. It is kept on the record.")]
    NoReason,
    #[error(
        "Nothing was withdrawn, because that is no longer the latest MDL. Check the list of \
         adopted MDLs."
    )]
    NotTheLatest,
}

impl Lab {
    /// Evaluates the study at the effective date and freezes it, or says why it cannot be adopted.
    pub fn adopt(
        &mut self,
        id: &str,
        effective: &str,
        by: &str,
        today: Day,
    ) -> Result<(), NotAdopted> {
        self.adopt_confirming(id, effective, by, today, None)
    }

    /// Adopts over a Revision 2 limit too, if `confirmed` is the very displacement that follows.
    pub fn adopt_confirming(
        &mut self,
        id: &str,
        effective: &str,
        by: &str,
        today: Day,
        confirmed: Option<&Displacement>,
    ) -> Result<(), NotAdopted> {
        if !self.finish_draft() {
            return Err(NotAdopted::CorrectionWaits);
        }
        let proposal = self.propose(id, effective, today)?;
        if let Some(objection) = proposal.objection {
            return Err(objection);
        }
        if let Some(displaces) = proposal.displaces.filter(|asked| Some(asked) != confirmed) {
            return Err(NotAdopted::Unconfirmed(displaces.into()));
        }
        if by.trim().is_empty() {
            return Err(NotAdopted::NoName);
        }
        // The record holds the study as the entries have it, so they must say all that it means.
        let meant = self.study(id).with_implied_events(true);
        let worked_out = self.changes_to(&meant);
        if !worked_out.is_empty() {
            self.commit(id, Entry::new(EntryKind::Change, worked_out));
        }
        let Proposal {
            effective,
            expires,
            study,
            mut evaluation,
            warnings,
            displaces,
            ..
        } = self.propose(id, effective, today)?;

        let procedure = Procedure::of(&study);
        evaluation
            .findings
            .extend(warnings.iter().map(ToString::to_string));
        evaluation
            .findings
            .extend(displaces.as_ref().map(Displacement::remark));
        let record = Adopted {
            effective,
            expires,
            made: Some(today),
            by: by.trim().into(),
            version: VERSION.into(),
            study,
            evaluation: evaluation.frozen(),
        };
        let mut changes =
            self.changes_made_by(id, |study| procedure.start_next_period(study, &record));
        // The adoption also writes the settings that it leaves unchanged, so that a change made
        // elsewhere meanwhile is a conflict.
        let mut settings = Study::blank();
        procedure.start_next_period(&mut settings, &record);
        changes.fields.extend(BTreeMap::clone(&settings.fields));
        let journal = self.journal(id);
        let snapshot =
            AdoptionSnapshot::of(&record, journal.replay.missing.iter().copied().collect());
        let entry = Entry {
            replaces: journal.records.iter().map(|record| record.id).collect(),
            ..Entry::new(EntryKind::Adopt(snapshot.into()), changes)
        };
        self.commit(id, entry);
        Ok(())
    }

    /// The record of the study's latest limit.
    pub fn latest_record(&self, id: &str) -> Option<&AdoptionRecord> {
        self.record_of(id, self.get(id)?.adopted.last()?)
    }

    pub fn record_of(&self, id: &str, adopted: &Adopted) -> Option<&AdoptionRecord> {
        self.records(id)
            .iter()
            .find(|record| std::ptr::eq(&raw const *record.adopted, adopted))
    }

    /// Takes back the latest adoption, and the settings that it changed. Its record stays.
    pub fn withdraw(&mut self, id: &str, record: Id, why: &str) -> Result<(), NotWithdrawn> {
        let latest = self.latest_record(id).filter(|latest| latest.id == record);
        let adopted = latest.ok_or(NotWithdrawn::NotTheLatest)?.adopted.clone();
        if why.trim().is_empty() {
            return Err(NotWithdrawn::NoReason);
        }
        let after = Procedure::of(&adopted.study).study_after(&adopted);
        let mut changes = self.changes_made_by(id, |study| {
            let keys = after.fields.keys().chain(adopted.study.fields.keys());
            for key in keys.filter(|key| *key != field::EVALUATED.key) {
                if study.typed(key) == after.typed(key) {
                    study.set(key, adopted.study.typed(key));
                }
            }
        });
        changes.write(Location::Limit(record), "");
        self.commit(
            id,
            Entry {
                why: why.trim().into(),
                ..Entry::new(EntryKind::Withdraw, changes)
            },
        );
        Ok(())
    }
}

impl Evaluation {
    /// Drops the guidance and the formulas, which a record does not store.
    fn frozen(mut self) -> Self {
        self.guidance = Guidance::default();
        self.forget_formulas();
        self
    }
}

/// Plots the limits as steps, each lasting until the next or until it expires.
pub fn history_plot(study: &Study, today: Day) -> Plot {
    let timeline = Timeline::of(study);
    let all: Vec<_> = timeline.all().collect();
    let latest = all.last().and_then(|limit| limit.values.first());
    let units = latest.map_or("", |limits| &limits.units);
    let steps = |pick: fn(&Limits) -> Option<Decimal>| {
        let mut points = Vec::new();
        for (place, limit) in all.iter().enumerate() {
            let end = all
                .get(place + 1)
                .map_or(limit.expires.max(today), |next| next.effective);
            let values = limit.values.iter().filter(|limits| limits.units == units);
            if let Some(highest) = values.filter_map(pick).max() {
                points.extend(
                    [limit.effective, end].map(|day| [f64::from(day.serial()), highest.as_f64()]),
                );
            }
        }
        points
    };
    Plot::new(Shape::Timeline, "MDL and LOQ over time", "", units)
        .series("MDL", Style::Line, steps(Limits::mdl))
        .series("LOQ", Style::Dashes, steps(Limits::loq))
}

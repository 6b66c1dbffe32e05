//! Putting a limit in force.

use super::Lab;
use super::book::Record;
use crate::evaluation::{Evaluation, Limits, Plot, Prerequisite, Shape, Style, Verdict};
use crate::journal::{Did, Entry, Frozen, Id, Spot};
use crate::procedures::Procedure;
use crate::study::{Adopted, Study, dates, field};
use crate::{Day, VERSION};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotAdopted {
    #[error("Enter the date that the limit takes effect.")]
    NoDate,
    #[error(transparent)]
    NotADate(#[from] dates::NotADate),
    #[error("{0} is more than three months away.")]
    TooFarAhead(Day),
    #[error("The date cannot be before that of the last adopted limit, {0}.")]
    BeforeLatest(Day),
    #[error("Enter the name of the person adopting it.")]
    NoName,
    #[error("Give the reason for the last correction first.")]
    CorrectionWaits,
    /// With the evaluation's own reasons.
    #[error("As of {0} there is no limit to adopt. {reasons}", reasons = sentences(.1))]
    NoLimit(Day, Vec<String>),
    #[error("As of {0}, this must be answered on the worksheet first. {what}", what = sentences(.1))]
    Unanswered(Day, Vec<Prerequisite>),
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotWithdrawn {
    #[error("Give the reason. It stays on the record.")]
    NoReason,
    #[error("That is no longer the latest limit. Nothing was withdrawn.")]
    NotTheLatest,
}

fn sentences(each: &[impl ToString]) -> String {
    each.iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(" ")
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
        if !self.finish_draft() {
            return Err(NotAdopted::CorrectionWaits);
        }
        let study = self.study(id);
        let effective = dates::read_alone(effective)?.ok_or(NotAdopted::NoDate)?;
        if effective > today.plus_months(3) {
            return Err(NotAdopted::TooFarAhead(effective));
        }
        if let Some(latest) = study
            .adopted
            .last()
            .filter(|latest| latest.effective > effective)
        {
            return Err(NotAdopted::BeforeLatest(latest.effective));
        }
        if by.trim().is_empty() {
            return Err(NotAdopted::NoName);
        }

        let procedure = Procedure::of(&study);
        // Earlier limits, and anything unsettled, count in the evaluation but are not part of the record.
        let frozen = study.as_adopted(effective);
        let judged = Study {
            adopted: study.adopted.clone(),
            unsettled: study.unsettled.clone(),
            ..frozen.clone()
        };
        let evaluation = self.evaluate(&judged, today).frozen_if_sound(effective)?;
        let record = Adopted {
            effective,
            expires: effective.plus_months(evaluation.valid_months),
            by: by.trim().into(),
            version: VERSION.into(),
            study: frozen,
            evaluation,
        };
        let mut set = self.changes(id, |study| procedure.start_next_period(study, &record));
        // Even a setting that it leaves as it was is its word, and conflicts with another's.
        let mut settings = Study::blank();
        procedure.start_next_period(&mut settings, &record);
        set.fields.extend(settings.fields);
        let book = self.book(id);
        let entry = Entry {
            adopts: Some(Frozen::of(&record, book.replay.missing.iter().copied().collect()).into()),
            replaces: book.records.iter().map(|record| record.id).collect(),
            ..Entry::new(Did::Adopt, set)
        };
        self.commit(id, entry);
        Ok(())
    }

    /// The record of the study's latest limit.
    pub fn latest_record(&self, id: &str) -> Option<&Record> {
        self.record_of(id, self.get(id)?.adopted.last()?)
    }

    pub fn record_of(&self, id: &str, adopted: &Adopted) -> Option<&Record> {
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
        let mut set = self.changes(id, |study| {
            let keys = after.fields.keys().chain(adopted.study.fields.keys());
            for key in keys.filter(|key| *key != field::EVALUATED.key) {
                if study.typed(key) == after.typed(key) {
                    study.set(key, adopted.study.typed(key));
                }
            }
        });
        set.write(Spot::Limit(record), "");
        self.commit(
            id,
            Entry {
                why: why.trim().into(),
                ..Entry::new(Did::Withdraw, set)
            },
        );
        Ok(())
    }
}

impl Evaluation {
    /// The evaluation as it is stored.
    fn frozen_if_sound(mut self, effective: Day) -> Result<Self, NotAdopted> {
        if self.verdict != Verdict::Reportable || self.limits.is_empty() {
            return Err(NotAdopted::NoLimit(effective, self.findings));
        }
        let unanswered = std::mem::take(&mut self.guidance).before_adopting;
        if !unanswered.is_empty() {
            return Err(NotAdopted::Unanswered(effective, unanswered));
        }
        self.figures
            .iter_mut()
            .for_each(|figure| figure.formula.clear());
        self.checks
            .iter_mut()
            .for_each(|check| check.formula.clear());
        Ok(self)
    }
}

/// The adopted limits as steps, each until the next or until it expires.
pub fn history_plot(study: &Study, today: Day) -> Plot {
    let units = study
        .adopted
        .last()
        .and_then(|record| record.evaluation.limits.first())
        .map_or("", |limits| &limits.units);
    let steps = |pick: fn(&Limits) -> &String| {
        let mut points = Vec::new();
        for (place, record) in study.adopted.iter().enumerate() {
            let end = study
                .adopted
                .get(place + 1)
                .map_or(record.expires.max(today), |next| next.effective);
            let value = |limits: &Limits| {
                Some(
                    pick(limits).parse::<f64>().ok()?
                        * 10_f64.powi(crate::study::units::into(&limits.units, units)?),
                )
            };
            let highest = record
                .evaluation
                .limits
                .iter()
                .filter_map(value)
                .reduce(f64::max);
            points.extend(highest.into_iter().flat_map(|limit| {
                [record.effective, end].map(|day| [f64::from(day.serial()), limit])
            }));
        }
        points
    };
    Plot::new(Shape::Timeline, "Adopted limits over time", "", units)
        .series("MDL", Style::Line, steps(|limits| &limits.detection))
        .series("LOQ", Style::Dashes, steps(|limits| &limits.quantitation))
}

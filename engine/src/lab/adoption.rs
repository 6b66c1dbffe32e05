//! Putting a limit in force.

use std::sync::Arc;

use super::{Edit, Lab};
use crate::evaluation::{Evaluation, Limits, Plot, Prerequisite, Shape, Style, Verdict};
use crate::procedures::Procedure;
use crate::study::{Adopted, Kind, Study, dates, field};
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
    /// With the evaluation's own reasons.
    #[error("As of {0} there is no limit to adopt. {reasons}", reasons = sentences(.1))]
    NoLimit(Day, Vec<String>),
    #[error("As of {0}, this must be answered on the worksheet first. {what}", what = sentences(.1))]
    Unanswered(Day, Vec<Prerequisite>),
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
        let mut frozen = Study {
            id: String::new(),
            adopted: study.adopted.clone(),
            ..Study::clone(&study)
        };

        if procedure.form.has(&field::EVALUATED) {
            frozen.set(field::EVALUATED.key, &effective.to_string());
        }
        let mut evaluation = self.evaluate(&frozen, today).frozen_if_sound(effective)?;
        let rows = frozen
            .measurements
            .into_iter()
            .zip(evaluation.rows)
            .filter(|(row, _)| row.kind != Kind::Sample);
        (frozen.measurements, evaluation.rows) = rows.unzip();
        frozen.adopted.clear();

        let expires = effective.plus_months(evaluation.valid_months);
        let record = Adopted {
            effective,
            expires,
            by: by.trim().into(),
            version: VERSION.into(),
            study: frozen,
            evaluation,
        };
        self.edit(id, Edit::Adoption, |study| {
            procedure.start_next_period(study, &record);
            study.adopted.push(Arc::new(record));
        });
        Ok(())
    }

    /// Takes back the latest adoption, and the settings that it changed.
    pub fn withdraw(&mut self, id: &str) {
        self.edit(id, Edit::Adoption, |study| {
            let Some(record) = study.adopted.pop() else {
                return;
            };
            let after = Procedure::of(&record.study).study_after(&record);
            for key in after
                .fields
                .keys()
                .chain(record.study.fields.keys())
                .filter(|key| *key != field::EVALUATED.key)
            {
                if study.typed(key) == after.typed(key) {
                    study.set(key, record.study.typed(key));
                }
            }
        });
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

//! Fitting imported studies into the lab: which are new, which add to one already there, and which rows are known.

use std::collections::HashMap;
use std::sync::Arc;

use super::adjust::{convert, pin_evaluation_date_if_old, shifted};
use super::incoming::Incoming;
use super::overlap::Overlap;
use mdl_engine::Day;
use mdl_engine::ProcedureId;
use mdl_engine::journal::Origins;
use mdl_engine::study::{Column, Kind, Measurement, Study, dates, field, units};
use mdl_engine::text::same_name;
use mdl_engine::words::count;

/// Procedures whose data come in over months. Adding to any other would pool two studies.
const ONGOING: [ProcedureId; 6] = [
    ProcedureId::Revision2,
    ProcedureId::CriticalLevel,
    ProcedureId::CriticalOngoing,
    ProcedureId::LongTerm,
    ProcedureId::Nelac,
    ProcedureId::Compare,
];

pub struct ImportMerger<'a> {
    by_name: HashMap<String, Vec<&'a Study>>,
    /// The study on screen takes results that name no analyte.
    open: Option<&'a Study>,
    today: Day,
    /// The ids of the studies already added to are kept, so that two studies from one file never
    /// join the same one.
    added_to: Vec<&'a str>,
    pub joining: Joining,
}

/// Which rows a study in the lab takes from an imported study that matches it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Joining {
    #[default]
    NewRows,
    EveryRow,
    /// The study on screen takes the new rows, whatever analyte they name.
    OpenStudy,
    Never,
}

impl Joining {
    const ALL: [Self; 4] = [Self::NewRows, Self::EveryRow, Self::OpenStudy, Self::Never];

    /// Gives the value that stands for this choice in the page's lists.
    pub fn name(self) -> &'static str {
        match self {
            Self::NewRows => "matching",
            Self::EveryRow => "all",
            Self::OpenStudy => "open",
            Self::Never => "new",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|joining| joining.name() == name)
    }
}

#[derive(Clone, PartialEq)]
pub struct MergePlan {
    /// This is the study after the import. It has an id only if it is in the lab already.
    pub study: Study,
    pub added: usize,
    /// The origins say where in the file each added row came from.
    pub origins: Origins,
    /// The results name no analyte and would join the study on screen, which the user must confirm.
    pub is_presumed: bool,
    /// The preview shows this sentence under the study's name.
    pub description: String,
}

fn in_units(incoming: &Study, wanted: &str) -> Option<Study> {
    let (mut study, from) = (incoming.clone(), incoming.get(&field::UNITS));
    let shift = units::shift_if_needed(from, wanted)?;
    if shift != 0 {
        study
            .measurements
            .iter_mut()
            .for_each(|row| convert(Arc::make_mut(row), from, shift));
        study.set(
            field::SPIKE.key,
            &shifted(incoming.get(&field::SPIKE), shift).unwrap_or_default(),
        );
        study.set(field::UNITS.key, wanted);
    }
    Some(study)
}

fn describe(rows: &[Arc<Measurement>]) -> String {
    let counts = Kind::ALL.map(|kind| {
        (
            rows.iter()
                .filter(|row| row.kind == kind && !row.is_empty())
                .count(),
            kind.name(),
        )
    });
    let parts: Vec<_> = counts
        .iter()
        .filter(|found| found.0 > 0)
        .map(|(number, noun)| count(*number, noun))
        .collect();
    if parts.is_empty() {
        "no results".into()
    } else {
        parts.join(", ")
    }
}

fn merge_header(
    study: &mut Study,
    existing: &Study,
    incoming: &Study,
    rows: &mut [Arc<Measurement>],
) {
    // What the file said once, in a header, must stay true of its own rows only.
    for (column, field) in [
        (Column::Level, &field::SPIKE),
        (Column::Instrument, &field::INSTRUMENT),
        (Column::Analyst, &field::ANALYST),
    ] {
        let value = incoming.get(field);
        if !existing.has(Kind::Spike)
            && existing.get(field).is_empty()
            && study.procedure != ProcedureId::Revision2
        {
            study.set(field.key, value);
        } else if !value.is_empty() && value != existing.get(field) {
            rows.iter_mut()
                .filter(|row| column != Column::Level || row.kind != Kind::Blank)
                .for_each(|row| Arc::make_mut(row).set(column, value));
        }
    }
    for field in [&field::METHOD, &field::UNITS, &field::MATRIX, &field::DATE]
        .into_iter()
        .filter(|field| existing.get(field).is_empty())
    {
        study.set(field.key, incoming.get(field));
    }
}

impl<'a> ImportMerger<'a> {
    pub fn new(lab: &'a [Arc<Study>], open: &str, today: Day) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        // The study on screen is tried first, then the newest.
        let open = lab.iter().find(|study| study.id == open).map(Arc::as_ref);
        for study in open.into_iter().chain(lab.iter().rev().map(Arc::as_ref)) {
            by_name
                .entry(study.name().to_lowercase())
                .or_default()
                .push(study);
        }
        Self {
            by_name,
            open,
            today,
            added_to: vec![],
            joining: Joining::NewRows,
        }
    }

    pub fn plan(&mut self, whole: &Incoming) -> MergePlan {
        let incoming = &whole.study;
        let chosen = self.open.filter(|open| {
            self.joining == Joining::OpenStudy && !self.added_to.contains(&open.id.as_str())
        });
        if let Some((open, merge_plan)) =
            chosen.and_then(|open| Some((open, self.join(open, whole, false)?)))
        {
            self.added_to.push(&open.id);
            return merge_plan;
        }
        let unnamed = incoming.get(&field::ANALYTE).is_empty();
        let named = self
            .by_name
            .get(&incoming.name().to_lowercase())
            .into_iter()
            .flatten()
            .copied();
        let mut candidates: Vec<_> = self
            .open
            .filter(|_| unnamed)
            .into_iter()
            .chain(named)
            .filter(|study| {
                self.joining != Joining::Never && !self.added_to.contains(&study.id.as_str())
            })
            .collect();
        // An example's made-up rows must not take in real ones unnoticed.
        candidates.retain(|study| {
            !study.is_example()
                || whole.is_exported
                || self.open.is_some_and(|open| open.id == study.id)
        });
        let method = incoming.get(&field::METHOD);
        candidates.retain(|study| {
            method.is_empty()
                || study.get(&field::METHOD).is_empty()
                || same_name(method, study.get(&field::METHOD))
        });
        let samples = incoming
            .measurements
            .iter()
            .all(|row| row.kind == Kind::Sample);
        candidates.sort_by_key(|study| {
            (
                samples && !study.has_limit(),
                study.procedure != incoming.procedure,
                !same_name(study.get(&field::MATRIX), incoming.get(&field::MATRIX)),
            )
        });

        // With no method to go by, one of several tests of an analyte is taken only if it is on screen.
        if candidates
            .iter()
            .any(|study| !same_name(study.get(&field::METHOD), candidates[0].get(&field::METHOD)))
            && method.is_empty()
            && !samples
        {
            candidates.retain(|study| {
                study.get(&field::METHOD).is_empty()
                    || self.open.is_some_and(|open| open.id == study.id)
            });
        }

        let joined = candidates
            .into_iter()
            .take(50)
            .filter_map(|study| Some((study, self.join(study, whole, samples)?)));
        // A study that has it all already wins over one that could take it.
        match joined.min_by_key(|(_, merge_plan)| merge_plan.added > 0) {
            Some((study, merge_plan)) => {
                self.added_to
                    .extend((merge_plan.added > 0).then_some(study.id.as_str()));
                merge_plan
            }
            None => MergePlan {
                description: format!("New study: {}", describe(&incoming.measurements)),
                added: incoming.measurements.len().max(1),
                study: incoming.clone(),
                origins: whole.origins.clone(),
                is_presumed: false,
            },
        }
    }

    fn join(&self, existing: &Study, whole: &Incoming, samples: bool) -> Option<MergePlan> {
        let original = &whole.study;
        let incoming = in_units(original, existing.get(&field::UNITS))?;
        let Overlap { is_new, remark } = if self.joining == Joining::EveryRow {
            Overlap::none(&incoming)
        } else {
            Overlap::of(existing, &incoming)
        };
        let rows = incoming.measurements.iter().zip(&is_new);
        let mut rows: Vec<_> = rows.filter(|row| *row.1).map(|row| row.0.clone()).collect();
        let known = incoming.measurements.len() - rows.len();
        let dates_differ = [existing, &incoming]
            .iter()
            .all(|study| !study.get(&field::DATE).is_empty())
            && dates::read_alone(existing.get(&field::DATE))
                != dates::read_alone(incoming.get(&field::DATE));
        if rows.is_empty()
            && !dates_differ
            && (!whole.is_exported
                || (existing.fields == incoming.fields
                    && existing.procedure == incoming.procedure
                    && existing.same_entries(&incoming)))
        {
            return Some(MergePlan {
                study: existing.clone(),
                added: 0,
                origins: Origins::default(),
                is_presumed: false,
                description: format!("Already here; nothing is added{remark}"),
            });
        }
        let dated = |study: &Study| {
            study
                .measurements
                .iter()
                .any(|row| !row.get(Column::Date).is_empty())
        };
        let ongoing = ONGOING.contains(&existing.procedure)
            && (existing.procedure == incoming.procedure
                || (incoming.procedure == ProcedureId::Replicates
                    && (dated(&incoming) || incoming.get(&field::ANALYTE).is_empty())));
        let other_half = existing.adopted.is_empty()
            && existing.procedure != ProcedureId::Calculated
            && [Kind::Spike, Kind::Blank, Kind::Check]
                .iter()
                .all(|kind| !existing.has(*kind) || !incoming.has(*kind));
        if whole.is_exported
            || rows.is_empty()
            || !(samples || ongoing || other_half || self.joining == Joining::OpenStudy)
        {
            return None;
        }

        let mut study = existing.clone();
        if existing.procedure == ProcedureId::Replicates && !samples {
            study.procedure = incoming.procedure;
        }
        merge_header(&mut study, existing, &incoming, &mut rows);
        let converted =
            if units::shift_if_needed(original.get(&field::UNITS), existing.get(&field::UNITS))
                == Some(0)
            {
                String::new()
            } else {
                format!(", converted to {}", existing.get(&field::UNITS))
            };
        let known = if known > 0 {
            format!("; {known} already there")
        } else {
            String::new()
        };
        let (added, description) = (
            rows.len(),
            format!(
                "Adds {} to the existing study{converted}{known}{remark}",
                describe(&rows)
            ),
        );
        study.measurements.retain(|row| !row.is_empty());
        study.measurements.extend(rows);
        if !samples
            && (existing.get(&field::EVALUATED).is_empty()
                || existing.get(&field::EVALUATED).parse().ok() == existing.newest_date())
        {
            study.set(field::EVALUATED.key, "");
            pin_evaluation_date_if_old(&mut study, self.today);
        }
        let origins = whole.origins.iter().zip(is_new).filter(|row| row.1);
        Some(MergePlan {
            study,
            added,
            origins: origins.map(|row| row.0).collect(),
            is_presumed: self.joining != Joining::OpenStudy
                && !samples
                && incoming.name() != existing.name()
                && Kind::ALL.iter().any(|kind| existing.has(*kind)),
            description,
        })
    }
}

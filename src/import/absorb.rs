//! Fitting imported studies into the lab: which are new, which add to one already there, and which rows are known.

use std::collections::HashMap;
use std::sync::Arc;

use compact_str::{CompactString, ToCompactString};

use super::cells::convert;
use super::finish::pin_if_old;
use crate::Day;
use crate::lab::Lab;
use crate::study::reading::{Comma, Reading, read};
use crate::study::{Column, Kind, Measurement, Study, dates, field, units};
use crate::words::{among, count, same_name};

/// Procedures whose data come in over months. Adding to any other would pool two studies.
const ONGOING: &str = "revision2 critical-level critical-ongoing long-term nelac compare";

pub(crate) struct Absorber<'a> {
    by_name: HashMap<String, Vec<&'a Study>>,
    /// The study on screen, which takes results that name no analyte.
    open: Option<&'a Study>,
    today: Day,
    /// Ids of the studies already added to, so that two from one file never land in the same one.
    taken: Vec<&'a str>,
    pub(crate) exported: bool,
    pub(crate) always_new: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Landing {
    /// With an id if it is in the lab already.
    pub(crate) study: Study,
    pub(crate) added: usize,
    /// What happens, in words.
    pub(crate) what: String,
}

type Key = (Kind, [CompactString; 7]);

/// What makes two rows the same result, however each was spelled and whatever was noted on it since.
fn key(study: &Study, row: &Measurement) -> Key {
    let number = |text: &str| match read(text, study.get(&field::UNITS), Comma::Open) {
        Ok(Reading::Number(value)) => value.normalize().to_compact_string(),
        Ok(Reading::NonDetect(_)) => "ND".into(),
        _ => text.into(),
    };
    let or_header = |column, field| Some(row.get(column)).filter(|text| !text.is_empty()).unwrap_or(study.get(field));
    let date = dates::read_alone(row.get(Column::Date))
        .ok()
        .flatten()
        .map_or_else(|| row.get(Column::Date).into(), |day| day.serial().to_compact_string());
    let level = if row.kind == Kind::Spike {
        number(or_header(Column::Level, &field::SPIKE))
    } else {
        number(row.get(Column::Level))
    };
    let instrument = CompactString::from(or_header(Column::Instrument, &field::INSTRUMENT)).to_ascii_lowercase();
    let text = |column| row.get(column).into();
    (
        row.kind,
        [
            number(row.get(Column::Result)),
            date,
            text(Column::Batch),
            text(Column::SampleId),
            text(Column::Round),
            level,
            instrument,
        ],
    )
}

/// The incoming rows that the study lacks. Equal results count one for one.
fn new_rows(study: &Study, incoming: &Study) -> Vec<Arc<Measurement>> {
    let mut known: HashMap<Key, usize> = HashMap::new();
    for row in &study.measurements {
        *known.entry(key(study, row)).or_default() += 1;
    }
    let mut seen = |row: &Measurement| {
        known.get_mut(&key(incoming, row)).filter(|left| **left > 0).map(|left| *left -= 1).is_some()
    };
    let seen: Vec<_> = incoming.measurements.iter().map(|row| seen(row)).collect();
    // With no date, batch or ID, an equal value proves nothing unless one list holds all of the other.
    let bare = |row: &Measurement| {
        [Column::Date, Column::Batch, Column::SampleId].iter().all(|column| row.get(*column).is_empty())
    };
    let all_known = incoming.measurements.iter().zip(&seen).all(|(row, seen)| *seen || !bare(row));
    let all_again = known.iter().all(|(key, left)| {
        *left == 0
            || key.1[..4].iter().skip(1).any(|cell| !cell.is_empty())
            || key.1[0].is_empty()
            || !incoming.has(key.0)
    });
    incoming
        .measurements
        .iter()
        .zip(seen)
        .filter(|(row, seen)| !seen || (bare(row) && !all_known && !all_again))
        .map(|(row, _)| row.clone())
        .collect()
}

fn in_units(incoming: &Study, wanted: &str) -> Option<Study> {
    let (mut study, from) = (incoming.clone(), incoming.get(&field::UNITS));
    let shift = units::into(from, wanted)?;
    if shift != 0 {
        study.measurements.iter_mut().for_each(|row| convert(Arc::make_mut(row), from, shift));
        study.set(field::SPIKE.key, &super::cells::shifted(incoming.get(&field::SPIKE), shift).unwrap_or_default());
        study.set(field::UNITS.key, wanted);
    }
    Some(study)
}

fn describe(rows: &[Arc<Measurement>]) -> String {
    let counts =
        Kind::ALL.map(|kind| (rows.iter().filter(|row| row.kind == kind && !row.is_empty()).count(), kind.name()));
    let parts: Vec<_> = counts.iter().filter(|found| found.0 > 0).map(|(number, noun)| count(*number, noun)).collect();
    if parts.is_empty() { "no results".into() } else { parts.join(", ") }
}

impl<'a> Absorber<'a> {
    pub(crate) fn new(lab: &'a [Arc<Study>], open: &str, today: Day) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        // The study on screen is tried first, then the newest.
        let open = lab.iter().find(|study| study.id == open).map(Arc::as_ref);
        for study in open.into_iter().chain(lab.iter().rev().map(Arc::as_ref)) {
            by_name.entry(study.name().to_lowercase()).or_default().push(study);
        }
        Self { by_name, open, today, taken: vec![], exported: false, always_new: false }
    }

    pub(crate) fn land(&mut self, incoming: Study) -> Landing {
        let unnamed = incoming.get(&field::ANALYTE).is_empty();
        let named = self.by_name.get(&incoming.name().to_lowercase()).into_iter().flatten().copied();
        let mut candidates: Vec<_> = self
            .open
            .filter(|_| unnamed)
            .into_iter()
            .chain(named)
            .filter(|study| !self.always_new && !self.taken.contains(&study.id.as_str()))
            .collect();
        let method = incoming.get(&field::METHOD);
        candidates.retain(|study| {
            method.is_empty() || study.get(&field::METHOD).is_empty() || same_name(method, study.get(&field::METHOD))
        });
        let samples = incoming.measurements.iter().all(|row| row.kind == Kind::Sample);
        crate::order::sort_by_key(&mut candidates, |study| {
            (samples && study.adopted.is_empty(), study.procedure != incoming.procedure)
        });

        let joined =
            candidates.into_iter().take(50).filter_map(|study| Some((study, self.join(study, &incoming, samples)?)));
        // A study that has it all already wins over one that could take it.
        match joined.min_by_key(|(_, landing)| landing.added > 0) {
            Some((study, landing)) => {
                self.taken.extend((landing.added > 0).then_some(study.id.as_str()));
                landing
            }
            None => Landing {
                what: format!("New study: {}", describe(&incoming.measurements)),
                added: incoming.measurements.len().max(1),
                study: incoming,
            },
        }
    }

    fn join(&self, existing: &Study, original: &Study, samples: bool) -> Option<Landing> {
        let incoming = in_units(original, existing.get(&field::UNITS))?;
        let mut rows = new_rows(existing, &incoming);
        let known = incoming.measurements.len() - rows.len();
        let dates_differ = [existing, &incoming].iter().all(|study| !study.get(&field::DATE).is_empty())
            && dates::read_alone(existing.get(&field::DATE)) != dates::read_alone(incoming.get(&field::DATE));
        if rows.is_empty()
            && !dates_differ
            && (!self.exported
                || (existing.fields == incoming.fields
                    && existing.procedure == incoming.procedure
                    && existing.same_entries(&incoming)))
        {
            return Some(Landing { study: existing.clone(), added: 0, what: "Already here; nothing is added".into() });
        }
        let dated = |study: &Study| study.measurements.iter().any(|row| !row.get(Column::Date).is_empty());
        let ongoing = among(&existing.procedure, ONGOING)
            && (existing.procedure == incoming.procedure
                || dated(&incoming)
                || incoming.get(&field::ANALYTE).is_empty());
        let other_half = existing.adopted.is_empty()
            && existing.procedure != "calculated"
            && [Kind::Spike, Kind::Blank, Kind::Check].iter().all(|kind| !existing.has(*kind) || !incoming.has(*kind));
        if self.exported || rows.is_empty() || !(samples || ongoing || other_half) {
            return None;
        }

        let mut study = existing.clone();
        if existing.procedure == "replicates" && !samples {
            study.procedure.clone_from(&incoming.procedure);
        }
        // What the file said once, in a header, must stay true of its own rows only.
        for (column, field) in [
            (Column::Level, &field::SPIKE),
            (Column::Instrument, &field::INSTRUMENT),
            (Column::Analyst, &field::ANALYST),
        ] {
            let value = incoming.get(field);
            if !existing.has(Kind::Spike) && existing.get(field).is_empty() && study.procedure != "revision2" {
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
        let converted = if units::into(original.get(&field::UNITS), existing.get(&field::UNITS)) == Some(0) {
            String::new()
        } else {
            format!(", converted to {}", existing.get(&field::UNITS))
        };
        let known = if known > 0 { format!("; {known} already there") } else { String::new() };
        let (added, what) = (rows.len(), format!("Adds {} to the existing study{converted}{known}", describe(&rows)));
        study.measurements.retain(|row| !row.is_empty());
        study.measurements.extend(rows);
        if !samples
            && (existing.get(&field::EVALUATED).is_empty()
                || existing.get(&field::EVALUATED).parse().ok() == existing.newest_date())
        {
            study.set(field::EVALUATED.key, "");
            pin_if_old(&mut study, self.today);
        }
        Some(Landing { study, added, what })
    }
}

impl Lab {
    /// Takes in an import as one step. Gives the id of each study, in order.
    pub(crate) fn take_in(&mut self, landings: Vec<Landing>) -> Vec<String> {
        let (changed, unchanged): (Vec<_>, Vec<_>) = landings.into_iter().partition(|landing| landing.added > 0);
        let mut ids =
            self.apply(crate::lab::Edit::Other, changed.into_iter().map(|landing| landing.study).collect(), &[]);
        ids.extend(unchanged.into_iter().map(|landing| landing.study.id));
        ids
    }
}

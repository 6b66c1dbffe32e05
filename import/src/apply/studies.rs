//! Sorting results into studies: one for each analyte, fraction, method and matrix.

use std::collections::HashMap;

use super::outcome::{FoundResult, FoundStudy, Outcome, ParsedResult, ResultLocation};
use super::reader::RowResult;
use super::stray_blanks;
use crate::adjust;
use crate::layout::Source;
use crate::names::{self, Analytes};
use crate::read::{Refusal, Row, limits};
use crate::role::Role;
use crate::vocabulary::NOTHING;
use mdl_engine::study::{Column, Study, field, units};
use mdl_engine::text::same_name;

/// What sets one study apart from another, as the file writes it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StudyIdentity<'a> {
    analyte: &'a str,
    fraction: &'a str,
    name_suffix: &'a str,
    method: &'a str,
    matrix: &'a str,
    units: &'a str,
    own: Option<OwnStudy>,
}

/// A row or a column that is a study of its own, even if another has the same analyte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct OwnStudy {
    pub(super) table: usize,
    pub(super) row: usize,
    pub(super) column: usize,
}

/// The study that some results go to.
#[derive(Clone, Copy)]
struct Target {
    place: usize,
    /// Results are multiplied by this power of ten to put them in the study's units.
    shift: i32,
}

/// Studies with equal keys differ only in their matrix or their units.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct NameKey {
    analyte: String,
    method: String,
    own: Option<OwnStudy>,
}

pub(super) struct StudyBuilder<'a> {
    analytes: &'a Analytes<'a>,
    outcome: Outcome,
    targets: HashMap<StudyIdentity<'a>, Target>,
    by_name: HashMap<NameKey, Vec<usize>>,
    results: usize,
}

impl<'a> StudyBuilder<'a> {
    pub(super) fn new(analytes: &'a Analytes<'a>) -> Self {
        Self {
            analytes,
            outcome: Outcome::default(),
            targets: HashMap::new(),
            by_name: HashMap::new(),
            results: 0,
        }
    }

    pub(super) fn add(
        &mut self,
        read: RowResult<'a>,
        (source, row): (&'a Source, &Row<'a>),
        location: ResultLocation,
        own: Option<OwnStudy>,
    ) -> Result<(), Refusal> {
        let (mut measurement, units, name_suffix) =
            (read.measurement, read.units, read.name_suffix);
        let [analyte, fraction, method, matrix] =
            [Role::Analyte, Role::Fraction, Role::Method, Role::Matrix]
                .map(|role| source.get(row, role));
        let identity = StudyIdentity {
            analyte,
            fraction,
            name_suffix,
            method,
            matrix,
            units,
            own,
        };
        let Target { place, shift } = match self.targets.get(&identity) {
            Some(found) => *found,
            None => self.study_for(identity)?,
        };
        if shift != 0 {
            adjust::convert(&mut measurement, units, shift);
        }
        self.results += 1;
        limits::check_results(self.results)?;
        let found = &mut self.outcome.studies[place];
        let mdl = source.get(row, Role::ExistingMdl);
        if !mdl.is_empty() {
            found.existing_mdl = existing_mdl(
                mdl,
                [source.units_of(Role::ExistingMdl), units],
                found.study.get(&field::UNITS),
            );
        }
        found.results.push(FoundResult::new(measurement, location));
        Ok(())
    }

    fn study_for(&mut self, identity: StudyIdentity<'a>) -> Result<Target, Refusal> {
        let (method, matrix, units) = (identity.method, identity.matrix, identity.units);
        let fraction = Some(identity.fraction).filter(|it| !NOTHING.is(it));
        let mut parts = vec![
            identity.analyte,
            fraction.unwrap_or(""),
            identity.name_suffix,
        ];
        parts.retain(|part| !part.is_empty());
        let name = self.analytes.spelled(&parts.join(", "));
        let (studies, notes) = (&mut self.outcome.studies, &mut self.outcome.notes);
        let known = self
            .by_name
            .entry(NameKey {
                analyte: names::key(&name),
                method: names::key(method),
                own: identity.own,
            })
            .or_default();
        let joined = known.iter().find_map(|place| {
            let own = &studies[*place].study;
            let shift = units::shift_if_needed(units, own.get(&field::UNITS))?;
            same_name(own.get(&field::MATRIX), matrix).then_some((*place, shift))
        });
        let (place, shift) = joined.unwrap_or((studies.len(), 0));
        if joined.is_none() {
            limits::check_studies(place + 1)?;
            known.push(place);
            let mut study = Study::default();
            study.set(field::ANALYTE.key, &name);
            study.set(field::METHOD.key, method);
            study.set(field::MATRIX.key, matrix);
            studies.push(FoundStudy::new(study));
        }
        let study = &mut studies[place].study;
        if study.get(&field::UNITS).is_empty() {
            study.set(field::UNITS.key, units);
        } else if shift != 0 {
            notes.push(format!(
                "{}: results in {units} are converted to {}.",
                study.name(),
                study.get(&field::UNITS)
            ));
        }
        let target = Target { place, shift };
        self.targets.insert(identity, target);
        Ok(target)
    }

    pub(super) fn finish(mut self) -> Outcome {
        let mut all: Vec<_> = self.by_name.into_iter().collect();
        all.sort_unstable();
        for (_, places) in all.iter().filter(|found| found.1.len() > 1) {
            rejoin_mistyped_units(&mut self.outcome, places);
        }
        for namesakes in all.chunk_by(|(a, _), (b, _)| a.analyte == b.analyte) {
            let places = namesakes.iter().flat_map(|found| found.1.iter().copied());
            stray_blanks::rejoin(&mut self.outcome, &places.collect::<Vec<_>>());
        }
        self.outcome
            .studies
            .retain(|found| !found.results.is_empty());
        self.outcome
    }
}

/// Converts an MDL to the study's units, from those written after it or else from the first of
/// `given`.
fn existing_mdl(text: &str, given: [&str; 2], wanted: &str) -> String {
    let parts = mdl_engine::study::reading::NumberParts::of(text);
    let written = parts.unit_and_qualifier().0;
    let from = [written]
        .into_iter()
        .chain(given)
        .find(|units| !units.is_empty())
        .unwrap_or(wanted);
    let number = text.trim_end_matches(parts.rest).replace(',', ".");
    units::shift_if_needed(from, wanted)
        .and_then(|shift| adjust::shifted(&number, shift))
        .unwrap_or_default()
}

/// A mistyped unit, such as `mg/LL`, makes no study of its own. Its rows keep it, and are marked
/// for it.
fn rejoin_mistyped_units(outcome: &mut Outcome, places: &[usize]) {
    let studies = &mut outcome.studies;
    for place in places.iter().copied() {
        let matrix = |place: usize| studies[place].study.get(&field::MATRIX);
        let others = places
            .iter()
            .copied()
            .filter(|it| same_name(matrix(*it), matrix(place)));
        let home = others.min_by_key(|it| std::cmp::Reverse(studies[*it].results.len()));
        let Some(home) = home.filter(|home| *home != place) else {
            continue;
        };
        let [own, usual] =
            [place, home].map(|place| studies[place].study.get(&field::UNITS).to_owned());
        if units::is_concentration(&own) {
            let name = studies[place].study.name();
            outcome.notes.push(format!(
                "{name} in {own} cannot be converted to {usual}, so it is a study of its own."
            ));
            continue;
        }
        for mut result in std::mem::take(&mut studies[place].results) {
            result.measurement.set(Column::Units, &own);
            result.value = ParsedResult::Unreadable;
            studies[home].results.push(result);
        }
        studies[home]
            .results
            .sort_by_key(|result| (result.location.table, result.location.place));
    }
}

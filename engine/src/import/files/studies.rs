//! From a table with known columns to studies.

use std::collections::HashMap;
use std::sync::Arc;

use super::cells::Conventions;
use super::columns::{self, Columns};
use super::headings::Role;
use super::skipped::Skipped;
use super::sorting::{Sorting, is_zero};
use super::sources::{Source, is_no};
use super::table::{Row, Table};
use super::{finish, limits, raw, rows};
use crate::import::adjust;
use crate::import::preview::{Preview, Request};
use crate::study::{Column, Kind, Measurement, Study, field, units};
use crate::text::{among, folded};

fn check_size(rows: &[Row<'_>], sources: &[Source<'_>]) -> Result<(), String> {
    let results_in = |row: &Row<'_>| {
        row.filled()
            .filter(|cell| {
                sources
                    .binary_search_by_key(&cell.0, |source| source.column)
                    .is_ok()
            })
            .count()
    };
    limits::check_results(if sources.len() > 1 {
        rows.iter().map(results_in).sum()
    } else {
        rows.len()
    })?;
    limits::check_cells(rows.len().saturating_mul(sources.len()))
}

/// `name` is the file's and the sheet's.
pub(super) fn read(table: &Table, name: &str, request: &Request) -> Result<Preview, String> {
    let (mut preview, mut skipped, mut labels) =
        (Preview::default(), Skipped::default(), Skipped::default());
    let turned = columns::turn(table, &mut labels)?;
    let table = turned.as_ref().unwrap_or(table);
    let mut columns = Columns::guess(table);
    preview.notes.extend(raw::settle(table, &mut columns));
    preview.signature = columns.signature();
    let mut answers = request
        .remembered
        .get(&preview.signature)
        .filter(|_| columns.first > 0)
        .cloned()
        .unwrap_or_default();
    answers.extend(request.answers.clone());
    preview.columns = columns.confirm(table, &answers);

    let rows = rows::sort(table, &columns, &mut skipped);
    let (sources, filled_down) = Source::all(&columns, &rows);
    let rows = rows.data;
    for heading in filled_down {
        preview.note(format!(
            "An empty cell under “{heading}” is taken as the one above it."
        ));
    }
    check_size(&rows, &sources)?;

    let conventions = Conventions::settle(table, &rows, &sources, &answers, &mut preview);
    let sorting = Sorting::choose(
        &rows,
        &sources,
        name,
        request.samples,
        &answers,
        &mut preview,
    );
    let across = sources
        .iter()
        .any(|source| matches!(source.role, Role::Replicate | Role::Blank));
    let a_study_a_row = across
        && columns.find(Role::Type).is_none()
        && (turned.is_some() || (sources.len() > 2 && columns.find(Role::Analyte).is_some()));
    let mut builder = Builder {
        conventions,
        sorting,
        a_study_a_row,
        preview: &mut preview,
        studies: vec![],
        places: HashMap::new(),
        by_name: HashMap::new(),
        last: ("", ""),
    };

    let mut outcomes = vec![None; rows.len()];
    // Side-by-side blocks are read down one and then the next; replicates are read across.
    for block in sources.chunks(if across { sources.len() } else { 1 }) {
        for (row, outcome) in rows.iter().zip(&mut outcomes) {
            // A column of remarks or recoveries beside Appendix C is no study.
            if turned.is_some()
                && (!block
                    .iter()
                    .any(|source| columns::is_value(row.get(source.column)))
                    || (block[0].get(row, Role::Analyte).is_empty() && !builder.last.0.is_empty()))
            {
                *outcome = Some(Err("It has no results, or names no analyte".into()));
                continue;
            }
            for source in block {
                *outcome = builder
                    .add(source, row)?
                    .filter(|_| *outcome != Some(Ok(())))
                    .or(outcome.take());
            }
        }
    }
    let Builder {
        sorting,
        mut studies,
        by_name,
        ..
    } = builder;
    for (row, outcome) in rows.iter().zip(outcomes) {
        outcome
            .unwrap_or_else(|| Err("No result".into()))
            .unwrap_or_else(|reason| skipped.add(row.number, &reason));
    }
    if let Sorting::By(_, kinds) = sorting {
        kinds.show(&mut preview);
    }
    for places in by_name.values() {
        rejoin_blanks(&mut studies, places);
    }
    studies.retain(|study| !study.measurements.is_empty());
    preview.skipped = [labels.list(false), skipped.list(turned.is_some())].concat();
    preview.studies = studies;
    if preview.studies.is_empty() {
        let why = if sources.is_empty() {
            "No column of results was found. Choose one under Columns."
        } else {
            "No results were found."
        };
        preview.note(why.into());
    }
    finish::studies(&mut preview, request, a_study_a_row);
    Ok(preview)
}

/// Method blanks are often logged under a matrix of their own, and still belong with the spikes.
fn rejoin_blanks(studies: &mut [Study], places: &[usize]) {
    let (spiked, unspiked): (Vec<usize>, Vec<usize>) = places
        .iter()
        .partition(|place| studies[**place].has(Kind::Spike));
    let [home] = spiked[..] else { return };
    for place in unspiked {
        if units::into(
            studies[place].get(&field::UNITS),
            studies[home].get(&field::UNITS),
        ) == Some(0)
        {
            let blanks = std::mem::take(&mut studies[place].measurements);
            studies[home].measurements.extend(blanks);
        }
    }
}

/// What sets one study apart from another, as the file writes it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity<'a> {
    analyte: &'a str,
    fraction: &'a str,
    method: &'a str,
    matrix: &'a str,
    units: &'a str,
    /// The row or column, where each is a study of its own.
    own: usize,
}

struct Builder<'a, 'p> {
    conventions: Conventions,
    sorting: Sorting<'a>,
    a_study_a_row: bool,
    preview: &'p mut Preview,
    studies: Vec<Study>,
    /// Each study's place, and the power of ten into its units.
    places: HashMap<Identity<'a>, (usize, i32)>,
    by_name: HashMap<(String, String, usize), Vec<usize>>,
    /// The analyte and method of the row before, for merged cells.
    last: (&'a str, &'a str),
}

impl<'a> Builder<'a, '_> {
    /// `None` when there is no result here, and otherwise whether it was taken or why not.
    fn add(
        &mut self,
        source: &Source<'a>,
        row: &Row<'a>,
    ) -> Result<Option<Result<(), String>>, String> {
        let (result, unit) = self.conventions.result(source, row);
        let (mut analyte, mut method) = (
            source.get(row, Role::Analyte),
            source.get(row, Role::Method),
        );
        if analyte.is_empty()
            && !self.last.0.is_empty()
            && !self.a_study_a_row
            && source.role != Role::Series
            && !result.is_empty()
        {
            (analyte, method) = (
                self.last.0,
                if method.is_empty() {
                    self.last.1
                } else {
                    method
                },
            );
            self.preview
                .note("A row with no analyte is taken as that of the row above.".into());
        }
        if !analyte.is_empty() {
            self.last = (analyte, method);
        }
        if result.is_empty() {
            return Ok(None);
        }
        let kind = match self.sorting.kind(source, row) {
            Ok(kind) => kind,
            Err(name) => return Ok(Some(Err(format!("The type {name} is ignored")))),
        };
        let (mut measurement, units) = self.measurement(source, row, kind, unit);
        measurement.set(Column::Result, &result);

        let own = if self.a_study_a_row {
            row.number
        } else {
            usize::from(analyte.is_empty() && source.role == Role::Series) * source.column
        };
        let identity = Identity {
            analyte,
            fraction: source.get(row, Role::Fraction),
            method,
            matrix: source.get(row, Role::Matrix),
            units,
            own,
        };
        let (place, shift) = match self.places.get(&identity) {
            Some(found) => *found,
            None => self.study_for(identity)?,
        };
        if shift != 0 {
            adjust::convert(&mut measurement, units, shift);
        }
        self.studies[place].measurements.push(Arc::new(measurement));
        Ok(Some(Ok(())))
    }

    /// Everything but the result, and the units of both. `unit` is what the result was written with.
    fn measurement(
        &self,
        source: &Source<'a>,
        row: &Row<'a>,
        kind: Kind,
        unit: &'a str,
    ) -> (Measurement, &'a str) {
        let mut measurement = Measurement::new(kind);
        for column in &Column::ALL[2..] {
            let text = source.get(row, Role::Cell(*column));
            match column {
                _ if text.is_empty() || *column == Column::Units => {}
                Column::Date | Column::Prepared => {
                    measurement.set(*column, &self.conventions.date(text));
                }
                Column::Excluded
                    if among(&folded(text), "no n false 0 na none")
                        || folded(text).is_empty() && text.is_ascii() => {}
                Column::Dilution
                    if kind != Kind::Sample
                        && self.conventions.number(text).0.parse() == Ok(1.0) => {}
                Column::Dilution => measurement.set(*column, &self.conventions.number(text).0),
                _ => measurement.set(*column, text),
            }
        }
        if is_no(source.get(row, Role::Included)) && !measurement.is_excluded() {
            measurement.set(Column::Excluded, "Marked in the file as not included");
        }
        let level = source.get(row, Role::Cell(Column::Level));
        let (level, written) = if kind == Kind::Blank || is_zero(level) {
            ("".into(), "")
        } else {
            self.conventions.number(level)
        };
        let first_given = |units: &[&'a str]| {
            units
                .iter()
                .copied()
                .find(|unit| !unit.is_empty())
                .unwrap_or("")
        };
        let level_units = first_given(&[written, source.level_units]);
        let units = first_given(&[
            unit,
            source.get(row, Role::Cell(Column::Units)),
            level_units,
        ]);
        match units::into(level_units, units) {
            _ if level.is_empty() => {}
            Some(0) => measurement.set(Column::Level, &level),
            shift => measurement.set(
                Column::Level,
                &shift
                    .and_then(|shift| adjust::shifted(&level, shift))
                    .unwrap_or_else(|| format!("{level} {level_units}")),
            ),
        }
        (measurement, units)
    }

    fn study_for(&mut self, identity: Identity<'a>) -> Result<(usize, i32), String> {
        let Identity {
            analyte,
            fraction,
            method,
            matrix,
            units,
            own,
        } = identity;
        let name = if fraction.is_empty() || among(&folded(fraction), "n na none") {
            analyte.into()
        } else {
            format!("{analyte}, {fraction}")
        };
        let known = self
            .by_name
            .entry((name.to_lowercase(), method.to_lowercase(), own))
            .or_default();
        let in_matrix = |place: &&usize| {
            crate::text::same_name(self.studies[**place].get(&field::MATRIX), matrix)
        };
        let joined = known.iter().filter(in_matrix).find_map(|place| {
            Some((
                *place,
                units::into(units, self.studies[*place].get(&field::UNITS))?,
            ))
        });
        let (place, shift) = joined.unwrap_or((self.studies.len(), 0));
        if joined.is_none() {
            limits::check_studies(place + 1)?;
            if let Some(other) = known
                .iter()
                .find(in_matrix)
                .map(|other| self.studies[*other].get(&field::UNITS))
            {
                self.preview.note(format!(
                    "{name} in {units} cannot be converted to {other}, so it is a study of its own."
                ));
            }
            known.push(place);
            let mut study = Study::default();
            for (field, text) in [
                (&field::ANALYTE, name.as_str()),
                (&field::METHOD, method),
                (&field::MATRIX, matrix),
            ] {
                study.set(field.key, text);
            }
            self.studies.push(study);
        }
        let study = &mut self.studies[place];
        if study.get(&field::UNITS).is_empty() {
            study.set(field::UNITS.key, units);
        } else if shift != 0 {
            self.preview.note(format!(
                "{}: results in {units} are converted to {}.",
                study.name(),
                study.get(&field::UNITS)
            ));
        }
        self.places.insert(identity, (place, shift));
        Ok((place, shift))
    }
}

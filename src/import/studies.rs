//! From a table with known columns to studies.

use std::collections::HashMap;
use std::sync::Arc;

use super::cells::{self, Conventions};
use super::columns::{self, Columns};
use super::headings::{RESULT, Role};
use super::kinds::{self, Kinds};
use super::preview::{Answers, Preview, Request, Skipped};
use super::rows::{self, Source};
use super::table::{Row, Table};
use super::{finish, limits};
use crate::procedures::Procedure;
use crate::study::{Column, Kind, Measurement, Study, field, units};
use crate::words::folded;

/// What tells a spike from a blank.
enum Sorting<'a> {
    By(Role, Kinds<'a>),
    All(Kind),
}

/// `name` is the file's and the sheet's, which may say that these are blanks.
pub(super) fn read(table: &Table, name: &str, request: &Request) -> Result<Preview, String> {
    let (mut preview, mut skipped, mut labels) = (Preview::default(), Skipped::default(), Skipped::default());
    let turned = columns::turn(table, &mut labels)?;
    let table = turned.as_ref().unwrap_or(table);
    let mut columns = Columns::guess(table);
    preview.signature = columns.signature();
    let mut answers =
        request.remembered.get(&preview.signature).filter(|_| columns.first > 0).cloned().unwrap_or_default();
    answers.extend(request.answers.clone());
    preview.columns = columns.confirm(table, &answers);

    let rows = rows::data(table, &columns, &mut skipped);
    let sources = Source::all(&columns, &rows::titles(table, &columns));
    let across = sources.iter().any(|source| matches!(source.role, Role::Replicate | Role::Blank));
    limits::check_results(
        rows.iter()
            .map(|row| {
                if sources.len() > 1 {
                    row.filled()
                        .filter(|cell| sources.binary_search_by_key(&cell.0, |source| source.column).is_ok())
                        .count()
                } else {
                    1
                }
            })
            .sum(),
    )?;
    limits::check_cells(rows.len().saturating_mul(sources.len()))?;
    let conventions = Conventions::settle(table, &rows, &sources, &answers, &mut preview);
    let sorting = sorting(&columns, &rows, &sources, name, request, &answers, &mut preview);
    let a_study_a_row = across
        && sources.len() > 2
        && columns.find(Role::Type).is_none()
        && (turned.is_some() || columns.find(Role::Analyte).is_some());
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

    let mut outcomes = vec![Err(String::from("No result")); rows.len()];
    // Side-by-side blocks are read down one and then the next; replicates are read across.
    for block in sources.chunks(if across { sources.len() } else { 1 }) {
        for (row, outcome) in rows.iter().zip(&mut outcomes) {
            if turned.is_some()
                && !block.iter().any(|source| columns::is_value(row.get(source.column)))
                && block[0].get(row, Role::Analyte).is_empty()
            {
                continue;
            }
            for source in block {
                if let Some(added) = builder.add(source, row)?.filter(|_| outcome.is_err()) {
                    *outcome = added;
                }
            }
        }
    }
    let Builder { sorting, studies, .. } = builder;
    for (row, outcome) in rows.iter().zip(outcomes) {
        outcome.unwrap_or_else(|reason| skipped.add(row.number, &reason));
    }
    if let Sorting::By(_, kinds) = sorting {
        kinds.show(&mut preview);
    }
    preview.skipped = [labels.list(false), skipped.list(turned.is_some())].concat();
    preview.studies = studies;
    if preview.studies.is_empty() {
        preview.note(
            if sources.is_empty() {
                "No column of results was found. Choose one under Columns."
            } else {
                "No results were found."
            }
            .into(),
        );
    }
    finish::studies(&mut preview, request, a_study_a_row);
    Ok(preview)
}

fn sorting<'a>(
    columns: &Columns<'_>,
    rows: &[Row<'a>],
    sources: &[Source<'a>],
    name: &str,
    request: &Request,
    answers: &'a Answers,
    preview: &mut Preview,
) -> Sorting<'a> {
    let form = answers.get("procedure").and_then(|name| Procedure::named(name)).map(|procedure| &procedure.form);
    let wanted = |kinds: &[Kind]| {
        form.and_then(|form| kinds.iter().copied().find(|kind| form.grid(*kind).is_some())).unwrap_or(Kind::Spike)
    };
    let spikes = wanted(&[Kind::Spike, Kind::Check]);
    let Some(source) = sources.iter().find(|source| source.role != Role::Blank) else {
        return Sorting::All(Kind::Blank);
    };
    let (id, level) = (Role::Cell(Column::SampleId), Role::Cell(Column::Level));
    let cells =
        |role| rows.iter().filter(|row| !source.get(row, RESULT).is_empty()).map(move |row| source.get(row, role));
    let named = |kind| columns.find(id).is_some() && cells(id).any(|text| kinds::guess(text) == Some(kind));
    let by = |role, unknown| Sorting::By(role, Kinds::new(answers, spikes, unknown, request.samples));
    if columns.find(Role::Type).is_some() {
        by(Role::Type, None)
    } else if request.samples {
        Sorting::All(Kind::Sample)
    } else if named(Kind::Blank) {
        by(id, (!named(Kind::Spike)).then_some(spikes))
    } else if source.role != Role::Replicate && has_unspiked_rows(cells(level)) {
        by(level, None)
    } else if sources.iter().any(|source| source.role == Role::Blank) {
        Sorting::All(spikes)
    } else {
        let blanks = folded(name).contains("blank") && !folded(name).contains("spike");
        Sorting::All(kinds::ask(
            preview,
            answers,
            if blanks { Kind::Blank } else { wanted(&[Kind::Spike, Kind::Check, Kind::Blank]) },
        ))
    }
}

/// A level that is given only in the first row is a merged cell, and holds for all.
fn has_unspiked_rows<'a>(levels: impl Iterator<Item = &'a str> + Clone) -> bool {
    let merged = levels.clone().skip(1).all(str::is_empty);
    !merged && levels.clone().any(is_zero) && !levels.clone().all(is_zero)
}

/// Also an empty cell.
fn is_zero(text: &str) -> bool {
    text.bytes().all(|byte| b"0.,-".contains(&byte)) || folded(text) == "na"
}

struct Builder<'a, 'p> {
    conventions: Conventions,
    sorting: Sorting<'a>,
    a_study_a_row: bool,
    preview: &'p mut Preview,
    studies: Vec<Study>,
    /// A study's place, and the power of ten into its units, by analyte, method, units and row as written.
    places: HashMap<(&'a str, &'a str, &'a str, usize), (usize, i32)>,
    by_name: HashMap<(String, String, usize), Vec<usize>>,
    /// The analyte and method of the row before, for merged cells.
    last: (&'a str, &'a str),
}

impl<'a> Builder<'a, '_> {
    /// `None` when there is no result here, and otherwise whether it was taken or why not.
    fn add(&mut self, source: &Source<'a>, row: &Row<'a>) -> Result<Option<Result<(), String>>, String> {
        let (result, unit) = self.conventions.result(source, row);
        let (mut analyte, mut method) = (source.get(row, Role::Analyte), source.get(row, Role::Method));
        if analyte.is_empty()
            && !self.last.0.is_empty()
            && !self.a_study_a_row
            && source.role != Role::Series
            && !result.is_empty()
        {
            (analyte, method) = (self.last.0, if method.is_empty() { self.last.1 } else { method });
            self.preview.note(format!("A row with no analyte is taken as {analyte}, from the row above."));
        }
        if !analyte.is_empty() {
            self.last = (analyte, method);
        }
        if result.is_empty() {
            return Ok(None);
        }
        let level = source.get(row, Role::Cell(Column::Level));
        let kind = match &mut self.sorting {
            _ if source.role == Role::Blank => Kind::Blank,
            Sorting::All(kind) => *kind,
            Sorting::By(role, kinds) => match kinds.of(if *role == Role::Cell(Column::Level) {
                [kinds::SPIKED, kinds::UNSPIKED][usize::from(is_zero(level))]
            } else {
                source.get(row, *role)
            }) {
                Ok(kind) => kind,
                Err(name) => return Ok(Some(Err(format!("The type {name} is ignored")))),
            },
        };

        let mut measurement = Measurement::new(kind).with(Column::Result, &result);
        let (level, level_unit) =
            if kind == Kind::Blank || is_zero(level) { ("".into(), "") } else { self.conventions.number(level) };
        for column in &Column::ALL[2..] {
            let text = source.get(row, Role::Cell(*column));
            match column {
                _ if text.is_empty() => {}
                Column::Date | Column::Prepared => measurement.set(*column, &self.conventions.date(text)),
                Column::Units => {}
                Column::Excluded if crate::words::among(&folded(text), "no n false 0") => {}
                Column::Dilution if kind != Kind::Sample && self.conventions.number(text).0.parse() == Ok(1.0) => {}
                Column::Dilution => measurement.set(*column, &self.conventions.number(text).0),
                _ => measurement.set(*column, text),
            }
        }
        let unit = [unit, source.get(row, Role::Cell(Column::Units)), level_unit]
            .into_iter()
            .find(|unit| !unit.is_empty())
            .unwrap_or("");
        match (
            level_unit.is_empty() || units::same(level_unit, unit),
            units::shift(level_unit, unit).and_then(|shift| cells::shifted(&level, shift)),
        ) {
            (true, _) => measurement.set(Column::Level, &level),
            (false, converted) => {
                measurement.set(Column::Level, &converted.unwrap_or_else(|| format!("{level} {level_unit}")))
            }
        }

        let own = if self.a_study_a_row {
            row.number
        } else if analyte.is_empty() && source.role == Role::Series {
            source.column
        } else {
            0
        };
        let (place, shift) = match self.places.get(&(analyte, method, unit, own)) {
            Some(found) => *found,
            None => self.study_for(analyte, method, unit, own, source.get(row, Role::Matrix))?,
        };
        if shift != 0 {
            cells::convert(&mut measurement, unit, shift);
        }
        self.studies[place].measurements.push(Arc::new(measurement));
        Ok(Some(Ok(())))
    }

    fn study_for(
        &mut self,
        analyte: &'a str,
        method: &'a str,
        unit: &'a str,
        own: usize,
        matrix: &str,
    ) -> Result<(usize, i32), String> {
        let known = self.by_name.entry((analyte.to_lowercase(), method.to_lowercase(), own)).or_default();
        let joined =
            known.iter().find_map(|place| Some((*place, units::into(unit, self.studies[*place].get(&field::UNITS))?)));
        let (place, shift) = joined.unwrap_or((self.studies.len(), 0));
        if joined.is_none() {
            limits::check_studies(place + 1)?;
            if let Some(other) = known.first() {
                self.preview.note(format!(
                    "{analyte} in {unit} cannot be converted to {}, so it is a study of its own.",
                    self.studies[*other].get(&field::UNITS)
                ));
            }
            known.push(place);
            let mut study = Study::default();
            [(&field::ANALYTE, analyte), (&field::METHOD, method), (&field::MATRIX, matrix)]
                .into_iter()
                .for_each(|(field, text)| study.set(field.key, text));
            self.studies.push(study);
        }
        let study = &mut self.studies[place];
        if study.get(&field::UNITS).is_empty() {
            study.set(field::UNITS.key, unit);
        } else if shift != 0 {
            self.preview.note(format!(
                "{}: results in {unit} are converted to {}.",
                study.name(),
                study.get(&field::UNITS)
            ));
        }
        self.places.insert((analyte, method, unit, own), (place, shift));
        Ok((place, shift))
    }
}

//! Reading one result from its cell, and its details from wherever the layout says.

use std::collections::HashMap;
use std::rc::Rc;

use super::cells;
use crate::adjust;
use crate::cell_patterns::{is_no, is_zero, yes_or_no};
use crate::layout::{Exception, LabelTexts, Skip, Source, TableLayout, label};
use crate::read::{CellMarks, Row};
use crate::role::{DATE, FLOW, LEVEL, Role, UNITS};
use crate::vocabulary::NOTHING;
use mdl_engine::reporting::form::INCLUDED;
use mdl_engine::study::reading::NumberParts;
use mdl_engine::study::{Column, Kind, Measurement, units};
use mdl_engine::text::folded;
use mdl_engine::words::quoted;

pub(crate) struct RowResult<'a> {
    pub(crate) measurement: Measurement,
    /// The result and its spike level are both in these units.
    pub(super) units: &'a str,
    /// The suffix sets the result's study apart from others of the same analyte.
    pub(super) name_suffix: &'a str,
}

pub(crate) struct ResultReader<'a> {
    table: &'a TableLayout,
    /// The table has these columns, besides a result, its level, its units and its date.
    details: Vec<Column>,
    /// What each label says is cached, since most rows repeat one.
    kinds: HashMap<LabelTexts<'a>, Option<&'a Result<Kind, Rc<str>>>>,
}

impl<'a> ResultReader<'a> {
    pub(crate) fn new(table: &'a TableLayout) -> Self {
        let mut details = Column::ALL[Column::Batch as usize..].to_vec();
        details.retain(|column| {
            !matches!(column, Column::Units | Column::Mdl | Column::Loq)
                && table
                    .sources
                    .iter()
                    .any(|source| source.has(Role::Cell(*column)))
        });
        Self {
            table,
            details,
            kinds: HashMap::new(),
        }
    }

    /// Gives what the user has said of this very cell, if anything.
    fn pointed(&self, source: &Source, row: &Row<'_>) -> Option<Result<Kind, Skip>> {
        let mut all = self.table.kinds.of_cells.iter();
        let own = all.rfind(|it| it.area.has(row.number, source.column))?;
        Some(own.kind.ok_or(Skip::Answer))
    }

    pub(crate) fn kind(&mut self, source: &'a Source, row: &Row<'a>) -> Result<Kind, Skip> {
        let kinds = &self.table.kinds;
        if let Some(pointed) = self.pointed(source, row) {
            return pointed;
        } else if source.role == Role::Blank {
            return Ok(Kind::Blank);
        }
        let texts = kinds.label_by.texts(source, row);
        let of_label = |texts: &LabelTexts<'_>| kinds.of_labels.get(&label(texts).to_lowercase());
        match self.kinds.entry(texts).or_insert_with_key(of_label) {
            Some(kind) => (*kind).clone().map_err(Skip::Type),
            None if kinds.of_the_rest == Some(Kind::Sample) => Ok(Kind::Sample),
            None => Kind::named(source.get(row, Role::TitledKind))
                .or(kinds.of_the_rest)
                .ok_or(Skip::NoKind),
        }
    }

    pub(crate) fn read(
        &mut self,
        source: &'a Source,
        row: &Row<'a>,
    ) -> Result<RowResult<'a>, Skip> {
        let table = self.table;
        let exceptions = table
            .exceptions
            .get(&[row.number, source.column])
            .map_or(&[][..], Vec::as_slice);
        let (mut result, unit) = cells::result(source, row, table.conventions);
        if exceptions.contains(&Exception::NonDetect) {
            let parts = NumberParts::of(&result);
            let is_limit =
                parts.has_digits() && result.starts_with(parts.digits) && !is_zero(parts.digits);
            result = if is_limit {
                format!("<{result}").into()
            } else {
                "ND".into()
            };
        }
        if result.is_empty() {
            return Err(Skip::NoResult);
        } else if row.marks(source.column).contains(CellMarks::MERGED) {
            return Err(Skip::Repeat);
        }
        let mut kind = None;
        for exception in exceptions {
            match exception {
                // The user's word on a cell beats what was guessed of it.
                Exception::LeaveOut(Skip::Total | Skip::Type(_))
                    if self.pointed(source, row).is_some() => {}
                Exception::LeaveOut(reason) => return Err(reason.clone()),
                Exception::Kind(said) => kind = Some(*said),
                _ => {}
            }
        }
        let kind = match kind.map_or_else(|| self.kind(source, row), Ok)? {
            Kind::Spike if table.kinds.spikes_are_checks => Kind::Check,
            kind => kind,
        };
        let mut read = RowResult {
            measurement: Measurement::new(kind),
            units: unit,
            name_suffix: "",
        };
        read.measurement.set(Column::Result, &result);
        self.add_details(&mut read.measurement, source, row);
        for exception in exceptions {
            match exception {
                Exception::Exclude(reason) => read.measurement.set(Column::Excluded, reason),

                Exception::Point(name) => read.measurement.set(Column::Point, name),
                Exception::Flow(flow) => read.measurement.set(Column::Flow, flow),
                Exception::DilutionIncluded => {
                    let said = format!("{} {INCLUDED}", read.measurement.get(Column::Dilution));
                    read.measurement.set(Column::Dilution, &said);
                }

                Exception::SeparateStudy(name) => read.name_suffix = name,
                _ => {}
            }
        }
        self.add_level(&mut read, source, row);
        if kind == Kind::Sample && !exceptions.contains(&Exception::WithoutLimits) {
            self.add_limits(&mut read, source, row);
        }
        Ok(read)
    }

    fn add_details(&self, measurement: &mut Measurement, source: &'a Source, row: &Row<'a>) {
        let conventions = self.table.conventions;
        let date = if source.has(Role::Day) && source.has(Role::Month) {
            cells::date_in_parts(source, row).into()
        } else {
            cells::date(source.get(row, DATE), conventions)
        };
        measurement.set(Column::Date, &date);
        for column in self.details.iter().copied() {
            let text = source.get(row, Role::Cell(column));
            match column {
                _ if text.is_empty() => {}
                Column::Point | Column::Flow if measurement.kind != Kind::Sample => {}
                Column::Collected if measurement.kind != Kind::Sample => {
                    if measurement.get(Column::Date).is_empty() {
                        measurement.set(Column::Date, &cells::date(text, conventions));
                    }
                }
                Column::Prepared | Column::Collected => {
                    measurement.set(column, &cells::date(text, conventions));
                }
                Column::Flow => measurement.set(
                    column,
                    &cells::flow(text, source.units_of(FLOW), conventions),
                ),
                Column::Excluded if is_no(text) || NOTHING.is(text) => {}
                Column::Excluded
                    if yes_or_no(text) == Some(true) || matches!(text, "1" | "x" | "X") =>
                {
                    let heading = source
                        .column_of(Role::Cell(column))
                        .map_or(text, |it| &self.table.headings[it]);
                    measurement.set(column, &format!("Marked {} in the file", quoted(heading)));
                }
                Column::Excluded if folded(text).is_empty() && text.is_ascii() && text != "*" => {}
                Column::Dilution => match cells::number(text, conventions).0 {
                    factor if measurement.kind != Kind::Sample && factor.parse() == Ok(1.0) => {}
                    factor => measurement.set(column, &factor),
                },
                _ => measurement.set(column, text),
            }
        }
        if is_no(source.get(row, Role::Included)) && !measurement.is_excluded() {
            measurement.set(Column::Excluded, "Marked in the file as not included");
        }
    }

    fn add_limits(&self, read: &mut RowResult<'a>, source: &'a Source, row: &Row<'a>) {
        for column in [Column::Mdl, Column::Loq] {
            let (role, text) = (Role::Cell(column), source.get(row, Role::Cell(column)));
            if !is_zero(text) {
                // Its units are in its heading, or in the next column that is for the units of limits.
                let columns = || self.table.columns(Role::LimitUnits);
                let next = columns()
                    .find(|it| Some(*it) > source.column_of(role))
                    .or_else(|| columns().next());
                let units = Some(source.units_of(role))
                    .filter(|it| !it.is_empty())
                    .or(next.map(|it| row.get(it)));
                let limit = cells::limit(
                    text,
                    units.unwrap_or(""),
                    read.units,
                    self.table.conventions,
                );
                read.measurement.set(column, &limit);
            }
        }
    }

    /// Sets the spike level. It also settles the units, since the level may be the only cell that
    /// gives them.
    fn add_level(&self, read: &mut RowResult<'a>, source: &'a Source, row: &Row<'a>) {
        let (level, given) = (source.get(row, LEVEL), source.units_of(LEVEL));
        let is_unspiked = read.measurement.kind == Kind::Blank || is_zero(level);

        let (level, written) =
            cells::number(if is_unspiked { "" } else { level }, self.table.conventions);
        let first_given = |units: &[&'a str]| {
            units
                .iter()
                .copied()
                .find(|unit| !unit.is_empty())
                .unwrap_or("")
        };
        let level_units = first_given(&[written, given]);
        read.units = first_given(&[read.units, source.get(row, UNITS), level_units]);
        match units::shift_if_needed(level_units, read.units) {
            _ if level.is_empty() => {}
            Some(0) => read.measurement.set(Column::Level, &level),
            shift => {
                let shifted = shift.and_then(|shift| adjust::shifted(&level, shift));
                read.measurement.set(
                    Column::Level,
                    &shifted.unwrap_or_else(|| format!("{level} {level_units}")),
                );
            }
        }
    }
}

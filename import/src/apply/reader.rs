//! Reading one result from its cell, and its details from wherever the layout says.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use super::cells;
use crate::adjust;
use crate::cell_patterns::{is_no, yes_or_no};
use crate::layout::{
    Block, Classification, DATE, LEVEL, LabelTexts, Lookup, OWN_LIMITS, Role, Rule, Skip, Source,
    Then, UNITS, When, is_zero, label,
};
use crate::read::{CellMarks, Row};
use mdl_engine::reporting::form::INCLUDED;
use mdl_engine::study::reading::NumberParts;
use mdl_engine::study::{Column, Kind, Measurement, units};
use mdl_engine::text::{among, folded};
use mdl_engine::words::quoted;

pub(crate) struct RowResult<'a> {
    pub(crate) measurement: Measurement,
    /// The result and its spike level are both in these units.
    pub(super) units: &'a str,
    /// The suffix sets the result's study apart from others of the same analyte.
    pub(super) name_suffix: &'a str,
    /// If any are given, the result goes to the study of each method and matrix, and not to its
    /// own.
    pub(super) methods_and_matrices: &'a [[String; 2]],
}

pub(crate) struct ResultReader<'a> {
    block: &'a Block,
    /// The table has these columns, besides a result, its level, its units and its date.
    details: Vec<Column>,
    /// The rules are indexed by row number.
    rules: HashMap<usize, Vec<RowRule<'a>>>,
    /// The kind of each label is cached, since most rows repeat one.
    kinds: HashMap<LabelTexts<'a>, Result<Kind, Rc<str>>>,
    /// The last date is cached, since a batch's rows share one.
    date: LastDate<'a>,
}

struct RowRule<'a> {
    /// With `None`, the rule holds for the whole row.
    column: Option<usize>,
    then: &'a Then,
}

#[derive(Default)]
struct LastDate<'a> {
    written: &'a str,
    stored: Cow<'a, str>,
}

impl<'a> ResultReader<'a> {
    pub(crate) fn new(block: &'a Block) -> Self {
        let mut details = Column::ALL[Column::Batch as usize..].to_vec();
        details.retain(|column| {
            !matches!(column, Column::Units | Column::Mdl | Column::Loq)
                && block
                    .sources
                    .iter()
                    .any(|source| source.has(Role::Cell(*column)))
        });
        let mut rules = HashMap::<_, Vec<_>>::new();
        for Rule { when, then } in &block.rules {
            match when {
                When::Row(row) => rules
                    .entry(*row)
                    .or_default()
                    .push(RowRule { column: None, then }),
                When::Among(cells) => {
                    for (row, column) in cells {
                        rules.entry(*row).or_default().push(RowRule {
                            column: Some(*column),
                            then,
                        });
                    }
                }
            }
        }
        Self {
            block,
            details,
            rules,
            kinds: HashMap::new(),
            date: LastDate::default(),
        }
    }

    /// Gives the row's kind. The error is the label of a row that is left out.
    pub(crate) fn kind(&mut self, source: &'a Source, row: &Row<'a>) -> Result<Kind, Rc<str>> {
        match &self.block.classification {
            _ if source.role == Role::Blank => Ok(Kind::Blank),
            Classification::All(kind) => Ok(*kind),
            Classification::By(label_parts, kinds) => {
                let known = self
                    .kinds
                    .entry(label_parts.texts(source, row))
                    .or_insert_with_key(|texts| {
                        let label = label(*texts);
                        kinds
                            .get(&label.to_lowercase())
                            .copied()
                            .ok_or_else(|| label.into())
                    });
                known.clone()
            }
        }
    }

    pub(crate) fn read(
        &mut self,
        source: &'a Source,
        row: &Row<'a>,
    ) -> Result<RowResult<'a>, Skip> {
        let block = self.block;
        let rules: Vec<_> = self.rules.get(&row.number).map_or(vec![], |of_row| {
            let own = of_row
                .iter()
                .filter(|rule| rule.column.is_none_or(|column| column == source.column));
            own.map(|rule| rule.then).collect()
        });
        let rules = || rules.iter().copied();
        let (mut result, unit) = cells::result(source, row, block.conventions);
        if rules().any(|then| *then == Then::NonDetect) {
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
        } else if row.marks(source.column).contains(CellMarks::MERGED) && !block.is_transposed {
            return Err(Skip::Repeat);
        }
        let mut kind = None;
        for then in rules() {
            match then {
                Then::LeaveOut(reason) => return Err(reason.clone()),
                Then::Kind(said) => kind = kind.or(Some(*said)),
                _ => {}
            }
        }
        let kind = kind.map_or_else(|| self.kind(source, row).map_err(Skip::Type), Ok)?;
        let mut read = RowResult {
            measurement: Measurement::new(kind),
            units: unit,
            name_suffix: "",
            methods_and_matrices: &[],
        };
        read.measurement.set(Column::Result, &result);
        self.add_details(&mut read.measurement, source, row);
        let mut level = source.get(row, LEVEL);
        for then in rules() {
            match then {
                Then::Exclude(reason) => read.measurement.set(Column::Excluded, reason),
                Then::Level(said) => level = said,
                Then::Point(name) => read.measurement.set(Column::Point, name),
                Then::Flow(flow) => read.measurement.set(Column::Flow, flow),
                Then::Below(limit) => {
                    let limit = cells::number(limit, block.conventions).0;
                    read.measurement.set(Column::Result, &format!("<{limit}"));
                }
                Then::DilutionIncluded => {
                    let said = format!("{} {INCLUDED}", read.measurement.get(Column::Dilution));
                    read.measurement.set(Column::Dilution, &said);
                }
                Then::MoveTo(studies) => read.methods_and_matrices = studies,
                Then::SeparateStudy(name) => read.name_suffix = name,
                _ => {}
            }
        }
        self.add_level(&mut read, level, source, row);
        if kind == Kind::Sample && !rules().any(|then| *then == Then::WithoutLimits) {
            self.add_limits(&mut read, source, row);
        }
        Ok(read)
    }

    fn add_details(&mut self, measurement: &mut Measurement, source: &'a Source, row: &Row<'a>) {
        let conventions = self.block.conventions;
        let written = source.get(row, DATE);
        if source.has(Role::Year) {
            measurement.set(Column::Date, &cells::date_in_parts(source, row));
        } else {
            if written != self.date.written {
                self.date = LastDate {
                    written,
                    stored: cells::date(written, conventions),
                };
            }
            measurement.set(Column::Date, &self.date.stored);
        }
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
                // A flow in other units stays as text, so that its row is flagged.
                Column::Flow => match cells::number(text, conventions) {
                    (flow, "") => {
                        measurement.set(column, format!("{flow} {}", source.flow_units).trim_end());
                    }
                    _ => measurement.set(column, text),
                },
                Column::Excluded if is_no(text) || among(&folded(text), "na none ok") => {}
                Column::Excluded
                    if yes_or_no(text) == Some(true) || matches!(text, "1" | "x" | "X") =>
                {
                    let heading = match source.lookup(Role::Cell(column)) {
                        Lookup::Column(place) => &self.block.headings[*place],
                        _ => text,
                    };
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
        for (column, units) in OWN_LIMITS.into_iter().zip(&source.limit_units) {
            let text = source.get(row, Role::Cell(column));
            if !is_zero(text) {
                let limit = cells::limit(text, units.get(row), read.units, self.block.conventions);
                read.measurement.set(column, &limit);
            }
        }
    }

    /// Sets the spike level. It also settles the units, since the level may be the only cell that
    /// gives them.
    fn add_level(
        &self,
        read: &mut RowResult<'a>,
        level: &'a str,
        source: &'a Source,
        row: &Row<'a>,
    ) {
        let is_unspiked = read.measurement.kind == Kind::Blank || is_zero(level);
        if is_unspiked && source.level_units.is_empty() {
            if read.units.is_empty() {
                read.units = source.get(row, UNITS);
            }
            return;
        }
        let (level, written) =
            cells::number(if is_unspiked { "" } else { level }, self.block.conventions);
        let first_given = |units: &[&'a str]| {
            units
                .iter()
                .copied()
                .find(|unit| !unit.is_empty())
                .unwrap_or("")
        };
        let level_units = first_given(&[written, &source.level_units]);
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

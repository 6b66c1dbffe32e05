//! From one row's cells to an analysis, or to the cell that cannot be read.

use super::StudyReader;
use crate::Day;
use crate::procedures::analysis::Analysis;
use crate::procedures::problem::RowProblem;
use crate::study::DATE_ORDER;
use crate::study::reading::{self, Comma, Reading, Unreadable};
use crate::study::{Column, Kind, Measurement, Study, field, units};
use crate::text::{among, folded};
use rust_decimal::Decimal;

/// Why a row cannot be read, and the cell to correct.
pub(super) struct CellProblem {
    pub(super) column: Column,
    pub(super) cause: RowProblem,
}

impl CellProblem {
    pub(super) fn new(column: Column, cause: RowProblem) -> Self {
        Self { column, cause }
    }
}

/// A result is a number, or a non-detect that may give the x of `<x`.
struct ParsedResult {
    value: Option<Decimal>,
    censored_at: Option<Decimal>,
}

/// A spike level as it was typed, and its value in the study's units.
#[derive(Default)]
struct ParsedLevel<'a> {
    text: &'a str,
    units: &'a str,
    value: Option<Decimal>,
}

/// Parses the rows of one grid.
pub(super) struct RowParser<'a> {
    /// Whether the grid has each column.
    has: [bool; Column::ALL.len()],
    units: &'a str,
    comma: Comma,
    study: &'a Study,
    instrument: &'a str,
    /// The user has not said which of day and month comes first.
    uses_default_date_order: bool,
    /// Most rows repeat the spike level, so the last one parsed is kept.
    last_level: ParsedLevel<'a>,
}

impl<'a> RowParser<'a> {
    /// Returns `None` if the reader's form has no grid of this kind.
    pub(super) fn of(reader: &StudyReader<'a>, kind: Kind) -> Option<Self> {
        let grid = reader.form.grid(kind)?;
        Some(Self {
            has: Column::ALL.map(|column| grid.has(column)),
            units: reader.units,
            comma: reader.comma,
            study: reader.study,
            instrument: reader.study.get(&field::INSTRUMENT),
            uses_default_date_order: reader.study.chosen(&DATE_ORDER).is_none(),
            last_level: ParsedLevel::default(),
        })
    }

    fn get(&self, row: &'a Measurement, column: Column) -> &'a str {
        if self.has[column as usize] {
            row.get(column)
        } else {
            ""
        }
    }

    pub(super) fn read(
        &mut self,
        index: usize,
        position: usize,
        row: &'a Measurement,
    ) -> Result<Analysis<'a>, CellProblem> {
        let over_range =
            reading::over_range(row.get(Column::Result)).filter(|_| row.kind == Kind::Sample);
        let ParsedResult { value, censored_at } = self.result(row, over_range)?;
        let level = self
            .level(row)
            .map_err(|cause| CellProblem::new(Column::Level, cause))?;
        let (day, prepared) = (
            self.day(row, Column::Date)?,
            self.day(row, Column::Prepared)?,
        );
        if let (Some(analyzed), Some(prepared)) = (day, prepared)
            && analyzed < prepared
        {
            return Err(CellProblem::new(
                Column::Date,
                RowProblem::AnalyzedBeforePrepared { analyzed, prepared },
            ));
        }
        let identified = match self.get(row, Column::Identified) {
            "" => true,
            text if among(&folded(text), "yes y true pass 1") => true,
            text if among(&folded(text), "no n false fail 0") => false,
            text => {
                return Err(CellProblem::new(
                    Column::Identified,
                    RowProblem::NotYesOrNo(text.into()),
                ));
            }
        };
        let instrument = match self.get(row, Column::Instrument) {
            "" => self.instrument,
            own => own,
        };
        let prepared = prepared.or(day);
        Ok(Analysis {
            index,
            position,
            row,
            value,
            censored_at,
            is_over_range: over_range.is_some(),
            level,
            day,
            prepared,
            identified,
            instrument,
        })
    }

    fn day(&self, row: &Measurement, column: Column) -> Result<Option<Day>, CellProblem> {
        if !self.has[column as usize] || !row.has(column) {
            return Ok(None);
        }
        let text = row.get(column);
        match row.parsed_row().day {
            Some(day)
                if column == Column::Date && self.uses_default_date_order && !text.is_empty() =>
            {
                Ok(Some(day))
            }
            _ => self
                .study
                .read_date(text)
                .map_err(|cause| CellProblem::new(column, RowProblem::Date(cause))),
        }
    }

    /// Parses the row's result, in the study's units. `over_range` is the x of a sample's `>x`.
    fn result(
        &self,
        row: &'a Measurement,
        over_range: Option<&str>,
    ) -> Result<ParsedResult, CellProblem> {
        let own_units = self.get(row, Column::Units);
        let refuse = |column, cause| {
            Err(CellProblem::new(
                column,
                RowProblem::Result {
                    text: row.get(Column::Result).into(),
                    cause,
                },
            ))
        };
        let reading = match over_range {
            Some(number) => reading::read_in(number, own_units, self.units, self.comma),
            None => row.result(own_units, self.units, self.comma),
        };
        match reading {
            Ok(Reading::NonDetect(_)) if over_range.is_some() => {
                refuse(Column::Result, Unreadable::NotANumber)
            }
            Ok(Reading::Number(value)) => Ok(ParsedResult {
                value: Some(value),
                censored_at: None,
            }),
            Ok(Reading::NonDetect(limit)) => Ok(ParsedResult {
                value: None,
                censored_at: limit,
            }),
            Ok(Reading::Empty) => refuse(Column::Result, Unreadable::NotANumber),
            Err(cause) if units::shift_if_needed(own_units, self.units).is_none() => {
                refuse(Column::Units, cause)
            }
            Err(cause) => refuse(Column::Result, cause),
        }
    }

    fn level(&mut self, row: &'a Measurement) -> Result<Option<Decimal>, RowProblem> {
        let (text, own_units) = (self.get(row, Column::Level), self.get(row, Column::Units));
        if text != self.last_level.text || own_units != self.last_level.units {
            let from = if own_units.is_empty() {
                self.units
            } else {
                own_units
            };
            let level = reading::read_number(text, from, self.comma).map_err(RowProblem::Level)?;
            let level =
                level.map(|level| units::convert(level, from, self.units).unwrap_or_default());
            if level.is_some_and(|level| level <= Decimal::ZERO) {
                return Err(RowProblem::LevelNotPositive);
            }
            self.last_level = ParsedLevel {
                text,
                units: own_units,
                value: level,
            };
        }
        Ok(self.last_level.value)
    }
}

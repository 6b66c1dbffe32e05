//! Reading the rows, and noting at each what became of it.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::{RowOutcome, StudyReader};
use crate::Day;
use crate::evaluation::Standing;
use crate::procedures::analysis::{Analysis, Excluded, Level};
use crate::procedures::problem::{Problem, RowProblem};
use crate::procedures::remark::{Flag, LeftOut, RowRemark};
use crate::study::DATE_ORDER;
use crate::study::reading::{self, Comma, Reading, Unreadable};
use crate::study::set_limit::SetLimit;
use crate::study::{Column, ExclusionCause, Kind, Measurement, Study, dates, field, units};
use crate::text::{among, folded};

/// Why a row cannot be read, and the cell to correct.
struct CellProblem {
    column: Column,
    cause: RowProblem,
}

impl CellProblem {
    fn new(column: Column, cause: RowProblem) -> Self {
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
struct RowParser<'a> {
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
    fn get(&self, row: &'a Measurement, column: Column) -> &'a str {
        if self.has[column as usize] {
            row.get(column)
        } else {
            ""
        }
    }

    fn read(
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

impl<'a> StudyReader<'a> {
    fn parser(&self, kind: Kind) -> Option<RowParser<'a>> {
        let grid = self.form.grid(kind)?;
        Some(RowParser {
            has: Column::ALL.map(|column| grid.has(column)),
            units: self.units,
            comma: self.comma,
            study: self.study,
            instrument: self.study.get(&field::INSTRUMENT),
            uses_default_date_order: self.study.chosen(&DATE_ORDER).is_none(),
            last_level: ParsedLevel::default(),
        })
    }

    /// The readable rows of a kind, by the present method. They count as used until they are left out.
    pub(crate) fn results(&mut self, kind: Kind) -> Vec<Analysis<'a>> {
        let (study, mut results) = (self.study, self.results_by_any_method(kind));
        if let Some(change) = study.method_change_by(self.as_of) {
            let mut limits = study.set_limits().into_iter();
            let before = limits.rfind(|limit| limit.events_since().contains(&change));
            let is_held = before.as_ref().map(SetLimit::is_row_in_record);
            let sheet_date = dates::read_alone(study.get(&field::DATE)).ok().flatten();
            self.leave_out(&mut results, |result| {
                let is_earlier = match result.day {
                    None if is_held.as_ref().is_some_and(|is_held| is_held(result.row)) => true,
                    day => day.or(sheet_date).is_some_and(|day| day < change.on),
                };
                is_earlier.then_some(LeftOut::BeforeMethodChange)
            });
        }
        results
    }

    pub(crate) fn results_by_any_method(&mut self, kind: Kind) -> Vec<Analysis<'a>> {
        let (study, Some(mut parser)) = (self.study, self.parser(kind)) else {
            return vec![];
        };
        let mut results = Vec::with_capacity(study.of_kind(kind).count());
        for (position, (index, row)) in (1..).zip(study.of_kind(kind)) {
            if row.get(Column::Result).is_empty() {
                continue;
            }
            if row.is_excluded() {
                self.rows[index].standing = Standing::Excluded;
                continue;
            }
            match parser.read(index, position, row) {
                Ok(result) => {
                    let outcome = &mut self.rows[index];
                    (outcome.standing, outcome.position) = (Standing::Used, position);
                    (outcome.value, outcome.level) = (result.value, result.level);
                    results.push(result);
                }
                Err(problem) => self.cannot_read(index, position, problem),
            }
        }
        results
    }

    fn cannot_read(&mut self, index: usize, position: usize, problem: CellProblem) {
        let CellProblem { column, cause } = problem;
        let row = &self.study.measurements[index];
        if matches!(
            cause,
            RowProblem::Result {
                cause: Unreadable::OpenMark,
                ..
            }
        ) {
            self.ambiguous_comma.get_or_insert(row.get(Column::Result));
        }
        let day = self.study.day_of(row);
        if day.is_some() && day < self.earliest {
            self.set_aside(index, LeftOut::BeforePeriod);
        } else {
            self.rows[index].standing = Standing::Unreadable;
            self.problems.push(Problem::Row {
                index,
                position,
                column,
                cause,
            });
        }
    }

    /// Marks a row that must be corrected or excluded before there is a verdict.
    pub(crate) fn refuse(&mut self, result: &Analysis<'_>, column: Column, cause: RowProblem) {
        let Analysis {
            index, position, ..
        } = *result;
        self.rows[index].standing = Standing::Unreadable;
        self.problems.push(Problem::Row {
            index,
            position,
            column,
            cause,
        });
    }

    /// Flags each result for which there is a reason, and says how many there were.
    pub(crate) fn flag(
        &mut self,
        results: &[Analysis<'a>],
        reason: impl Fn(&Analysis<'a>) -> Option<Flag>,
    ) -> usize {
        let mut flagged = 0;
        for result in results {
            if let Some(flag) = reason(result) {
                let outcome = &mut self.rows[result.index];
                (outcome.standing, outcome.remark) =
                    (Standing::Flagged, Some(RowRemark::Flag(flag)));
                flagged += 1;
            }
        }
        flagged
    }

    fn set_aside(&mut self, index: usize, reason: LeftOut) {
        self.rows[index] = RowOutcome {
            standing: Standing::LeftOut,
            remark: Some(RowRemark::LeftOut(reason)),
            ..RowOutcome::default()
        };
    }

    /// Leaves out each result for which there is a reason, and says how many went.
    pub(crate) fn leave_out(
        &mut self,
        results: &mut Vec<Analysis<'a>>,
        reason: impl Fn(&Analysis<'a>) -> Option<LeftOut>,
    ) -> usize {
        let before = results.len();
        results.retain(|result| {
            let reason = reason(result);
            if let Some(reason) = reason {
                self.set_aside(result.index, reason);
            }
            reason.is_none()
        });
        before - results.len()
    }

    /// Keeps the `most` newest results, oldest first. Undated rows count as older than dated ones.
    pub(crate) fn keep_latest(&mut self, results: &mut Vec<Analysis<'a>>, most: usize) {
        results.sort_by_key(|result| result.day);
        for result in results.drain(..results.len().saturating_sub(most)) {
            self.set_aside(result.index, LeftOut::NotAmongLatest(most));
        }
    }

    /// The study's spike level, by default the `usual` one or else the latest spike's. Spikes at any
    /// other are left out, never pooled.
    pub(crate) fn one_level(
        &mut self,
        spikes: &mut Vec<Analysis<'a>>,
        usual: Option<Decimal>,
    ) -> Option<Decimal> {
        let latest = spikes
            .iter()
            .filter(|spike| spike.level.is_some())
            .max_by_key(|spike| spike.day);
        let study = self
            .positive_decimal(&field::SPIKE)
            .or(usual)
            .or_else(|| latest?.level)?;
        self.leave_out(spikes, |spike| {
            let own = spike.level.filter(|own| *own != study)?;
            Some(LeftOut::OtherLevel { own, study })
        });
        Some(study)
    }

    /// Spikes by level, lowest first. A row without a level has the `usual` one.
    pub(crate) fn by_level(
        &mut self,
        spikes: &[Analysis<'a>],
        usual: Option<Decimal>,
    ) -> Vec<Level<'a>> {
        let mut levels = BTreeMap::new();
        for result in spikes {
            let Some(spike) = result.level.or(usual) else {
                self.refuse(result, Column::Level, RowProblem::NoLevel);
                continue;
            };
            self.rows[result.index].recovery = result.recovery(spike.as_f64(), 0.0);
            let level = levels.entry(spike).or_insert(Level {
                spike,
                results: vec![],
            });
            level.results.push(*result);
        }
        levels.into_values().collect()
    }

    /// Shows each spike's recovery at its row, net of what was there before.
    pub(crate) fn show_recoveries(&mut self, spikes: &[Analysis<'_>], level: f64, background: f64) {
        for spike in spikes {
            let outcome = &mut self.rows[spike.index];
            outcome.recovery = spike.recovery(level, background);
            outcome.expected = Some(level + background);
        }
    }

    /// The results of a kind that the user has excluded.
    pub(crate) fn excluded(&self, kind: Kind) -> Vec<Excluded<'a>> {
        let Some(mut parser) = self.parser(kind) else {
            return vec![];
        };
        (1..)
            .zip(self.study.of_kind(kind))
            .filter(|(_, (_, row))| row.is_excluded() && !row.get(Column::Result).is_empty())
            .map(|(position, (index, row))| Excluded {
                position,
                row,
                cause: ExclusionCause::of(row),
                result: parser.read(index, position, row).ok(),
            })
            .collect()
    }
}

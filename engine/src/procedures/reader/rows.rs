//! Reading the rows, and noting at each what became of it.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::row_parser::{CellProblem, RowParser};
use super::{RowOutcome, StudyReader};
use crate::evaluation::Standing;
use crate::procedures::analysis::{Analysis, Excluded, Level};
use crate::procedures::problem::{Problem, RowProblem};
use crate::procedures::remark::{Flag, LeftOut, RowRemark};
use crate::study::reading::Unreadable;
use crate::study::set_limit::SetLimit;
use crate::study::{Column, ExclusionCause, Kind, dates, field};

impl<'a> StudyReader<'a> {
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
        let (study, Some(mut parser)) = (self.study, RowParser::of(self, kind)) else {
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
        let Some(mut parser) = RowParser::of(self, kind) else {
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

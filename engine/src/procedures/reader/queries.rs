//! Puts the results that a procedure used to the rules for slips, and writes what they query.

use std::collections::BTreeMap;

use super::StudyReader;
use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{QueriedRow, Query, QueryCause, Standing};
use crate::procedures::queries::rules::{self, Suspicion, UsedResult, UsualSpike};
use crate::study::reading::read_number;
use crate::study::{Column, Kind, field};

#[derive(Default)]
struct SpikesAtLevel {
    results: Vec<UsedResult>,
    expected: Option<f64>,
}

impl StudyReader<'_> {
    fn used_rows(&self, kind: Kind) -> impl Iterator<Item = usize> {
        let rows = self.study.of_kind(kind).map(|(index, _)| index);
        rows.filter(|index| self.rows[*index].standing.is_used())
    }

    fn used_result(&self, index: usize) -> Option<UsedResult> {
        Some(UsedResult::new(index, self.rows[index].value?))
    }

    fn suspicions(&self) -> Vec<Suspicion> {
        let header = read_number(self.get(&field::SPIKE), self.units, self.comma).unwrap_or(None);
        let mut levels = BTreeMap::<_, SpikesAtLevel>::new();
        for index in self.used_rows(Kind::Spike) {
            let outcome = &self.rows[index];
            let level = levels.entry(outcome.level.or(header)).or_default();
            level.results.extend(self.used_result(index));
            level.expected = outcome.expected;
        }
        let mut found = Vec::new();
        let usual: Vec<_> = levels
            .into_values()
            .map(|level| rules::spikes(level.results, level.expected, &mut found))
            .collect();
        // Where there are several levels, the lowest may rightly be no higher than a blank.
        let spike = match usual[..] {
            [] if self.form.grid(Kind::Spike).is_some() => header.map(|level| UsualSpike {
                typical: level.as_f64(),
                sd: None,
            }),
            [only] => only,
            _ => None,
        };
        let blanks = self.used_rows(Kind::Blank);
        let blanks: Vec<_> = blanks.filter_map(|index| self.used_result(index)).collect();
        let non_detects = self.used_rows(Kind::Blank).count() - blanks.len();
        let spike = spike.filter(|spike| spike.typical > 0.0);
        rules::blanks(blanks, non_detects, spike, &mut found);

        for kind in [Kind::Spike, Kind::Blank, Kind::Check] {
            let is_stray = |index: &usize| {
                rules::has_stray_letter(self.study.measurements[*index].get(Column::Result))
            };
            found.push(Suspicion {
                cause: QueryCause::StrayLetter,
                indexes: self.used_rows(kind).filter(is_stray).collect(),
            });
        }
        found
    }

    /// A row has one query at most, and none once the user has confirmed its result.
    pub(crate) fn write_queries(&self, sheet: &mut EvaluationSheet<'_>) {
        let (rows, evaluation) = (&self.study.measurements, &mut sheet.evaluation);
        let mut is_queried = vec![false; rows.len()];
        for Suspicion { cause, mut indexes } in self.suspicions() {
            indexes.retain(|index| !is_queried[*index] && rows[*index].confirmation().is_none());
            let Some(grid) = indexes
                .first()
                .and_then(|first| self.form.grid(rows[*first].kind))
            else {
                continue;
            };
            let mark = |index: usize| {
                is_queried[index] = true;
                let outcome = &mut evaluation.rows[index];
                (outcome.standing, outcome.note) = (Standing::Flagged, cause.at_row().into());
                QueriedRow {
                    id: rows[index].id,
                    index,
                    position: self.rows[index].position,
                    result: rows[index].get(Column::Result).into(),
                }
            };
            let rows = indexes.into_iter().map(mark).collect();
            evaluation.guidance.queries.push(Query {
                cause,
                noun: grid.noun,
                rows,
            });
        }
        let queries = &mut evaluation.guidance.queries;
        queries.sort_by_key(|query| query.rows[0].index);
    }
}

//! Telling the instrument's own reading from some other number that stands beside a censored result.

use super::scored::ScoredColumn;
use super::table::ScoredTable;
use crate::asker::Asker;
use crate::cell_patterns::{is_no, is_value, number, says_not_detected};
use crate::read::Row;
use crate::role::{RESULT, Role};
use mdl_engine::study::reading::NumberParts;
use mdl_engine::study::units;

/// How far a rounded result may be from its raw one.
const ROUNDING: f64 = 0.35;

struct Beside<'a> {
    table: &'a ScoredTable<'a>,
    roles: &'a [Role],
    results: usize,
    other: usize,
}

impl Beside<'_> {
    /// Gives each sampled row that has the other column's number, with that in the results' units.
    fn rows(&self) -> impl Iterator<Item = (Row<'_>, f64)> {
        let [from, to] = [self.other, self.results].map(|it| &self.table.columns[it].heading.units);
        let scale = 10_f64.powi(units::shift_if_needed(from, to).unwrap_or(0));
        let rows = self.table.sample.iter();
        rows.filter_map(move |row| Some((*row, number(row.get(self.other))? * scale)))
    }

    fn is_censored(&self, row: Row<'_>) -> bool {
        let censors = |(column, text): (usize, &str)| match self.roles.get(column) {
            Some(Role::Qualifier) => text.split(',').any(says_not_detected),
            role => role == Some(&Role::Detected) && is_no(text),
        };
        let result = row.get(self.results);
        (is_value(result) && number(result).is_none()) || row.filled().any(censors)
    }

    /// A raw result is close to the reported one, except where that is a limit with no flag.
    fn disagrees(&self) -> bool {
        let plain = self.rows().filter(|(row, _)| !self.is_censored(*row));
        let ratios = plain.filter_map(|(row, other)| {
            Some(other / number(row.get(self.results)).filter(|it| *it != 0.0)?)
        });
        let close: Vec<_> = ratios
            .map(|ratio| (ratio - 1.0).abs() <= ROUNDING)
            .collect();
        !close.is_empty() && close.iter().filter(|it| **it).count() * 5 <= close.len()
    }

    /// Whether it has readings where the result has none. A copy of the limit is no reading.
    fn fills_in(&self) -> bool {
        let lacks =
            |(row, _): &(Row<'_>, f64)| self.is_censored(*row) || row.get(self.results).is_empty();
        let lacking: Vec<_> = self.rows().filter(lacks).collect();
        let varies = lacking
            .iter()
            .any(|it| it.1.to_bits() != lacking[0].1.to_bits());
        lacking.iter().any(|(row, other)| {
            number(NumberParts::of(row.get(self.results)).digits)
                .map_or(varies, |limit| *other < limit)
        })
    }
}

/// Drops a raw column that is not the result's, or finds one that its heading does not give away.
pub(super) fn find(table: &ScoredTable<'_>, roles: &mut [Role], asker: &mut Asker<'_>) {
    let mut all = (0..roles.len()).filter(|it| roles[*it] == RESULT);
    let (Some(results), None) = (all.next(), all.next()) else {
        return;
    };
    let beside = |other| Beside {
        table,
        roles,
        results,
        other,
    };
    let is_raw = |own: &&ScoredColumn| {
        let is_unused = roles[own.index] == Role::Ignored && table.said.role(own.index).is_none();
        let other = beside(own.index);
        is_unused && !own.is_signal && !own.is_ruled_out && !other.disagrees() && other.fills_in()
    };
    let mut others = table.headed(RESULT).chain(table.headed(Role::Replicate));
    let (column, role, why) = match roles.iter().position(|role| *role == Role::Raw) {
        Some(raw) if table.said.role(raw).is_some() || !beside(raw).disagrees() => return,
        Some(raw) => (
            raw,
            Role::Ignored,
            "does not match the results, so it is not",
        ),
        None => match others.find(is_raw) {
            Some(raw) => (
                raw.index,
                Role::Raw,
                "has readings where the result has none, so it is",
            ),
            None => return,
        },
    };
    roles[column] = role;
    asker.note(format!(
        "{} {why} taken as the raw result.",
        table.name(column)
    ));
}

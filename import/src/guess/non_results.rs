//! Cells in a column of results that are not results, though the rest of their row counts.

use std::collections::{BTreeMap, HashSet};

use super::kinds::{Says, says};
use crate::cell_patterns::{is_date, is_total, is_value, mentions};
use crate::layout::{Block, ID, Role, Rule, Skip, Then, When, name};
use crate::read::{Row, Table};

/// Statistics stand under a short list, among a table's first rows.
const MOST_ROWS: usize = 2000;

fn left_out(cells: HashSet<(usize, usize)>, why: Skip) -> Rule {
    Rule {
        when: When::Among(cells),
        then: Then::LeaveOut(why),
    }
}

/// The columns of results that hold a statistic in this row, and whether another holds a result. Each
/// list has its label or its date before it, or else goes with the list on its left.
pub(super) fn statistics_in(row: Row<'_>, results: &[usize]) -> (Vec<usize>, bool) {
    let (mut columns, mut has_result) = (Vec::new(), false);
    let (mut start, mut is_statistic, mut is_dated) = (0, false, false);
    for column in results.iter().copied() {
        let mut before = (start..column).map(|column| row.get(column));
        if before.clone().any(is_date) {
            (is_statistic, is_dated) = (false, true);
        } else if before.any(|text| is_total(text).is_some() && text.len() > 1) {
            (is_statistic, is_dated) = (true, false);
        }
        if is_value(row.get(column)) {
            columns.extend(is_statistic.then_some(column));
            has_result |= is_dated;
        }
        start = column + 1;
    }
    (columns, has_result)
}

/// Of two lists side by side, the shorter has its statistics beside the other's results.
fn statistics(block: &Block, table: &Table) -> Option<Rule> {
    let results: Vec<_> = block.sources.iter().map(|source| source.column).collect();
    let mut cells = HashSet::new();
    let places = block.data.iter().take_while(|_| results.len() > 1);
    for row in places.take(MOST_ROWS).map(|place| table.row(*place)) {
        if let (columns, true) = statistics_in(row, &results) {
            cells.extend(columns.into_iter().map(|column| (row.number, column)));
        }
    }
    (!cells.is_empty()).then(|| left_out(cells, Skip::Total))
}

/// A column of blanks may have calibration blanks and trip blanks in it too.
fn other_blanks(block: &Block, table: &Table) -> Vec<Rule> {
    let mut by_text = BTreeMap::<&str, HashSet<_>>::new();
    for source in &block.sources {
        for role in [Role::Type, ID] {
            let is_named = source.role == Role::Blank && source.has(role);
            for place in block.data.iter().take_while(|_| is_named) {
                let row = table.row(*place);
                let cells = by_text.entry(source.get(&row, role)).or_default();
                cells.insert((row.number, source.column));
            }
        }
    }
    by_text.retain(|text, _| {
        says(text) == Says::OtherQc
            && mentions(text, "ccb icb blank blk")
            && !mentions(text, "spike spiked fortified")
    });
    let rule = |(text, cells)| left_out(cells, Skip::Type(name(text).into()));
    by_text.into_iter().map(rule).collect()
}

pub(super) fn all(block: &Block, table: &Table) -> Vec<Rule> {
    let mut rules = other_blanks(block, table);
    rules.extend(statistics(block, table));
    rules
}

//! Rows that were added in two places at once, and look like the same results.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use rust_decimal::Decimal;

use super::cells::RowState;
use super::replay::Replay;
use crate::Day;
use crate::journal::{EntryKind, EntryLog, HashedEntry};
use crate::study::{Column, Kind, Measurement, dates};

/// Only this many earlier entries with a matching row are checked for having been made
/// concurrently.
const LOOK_BACK: usize = 8;

/// Two entries, and the rows that both added. The earlier is first in every pair.
pub(super) struct Duplicates<'a> {
    pub(super) entries: [&'a Arc<HashedEntry>; 2],
    pub(super) pairs: Vec<[&'a Measurement; 2]>,
}

/// Rows are matched by value, so that `0.050` on `3/9/2026` is `0.05` on `2026-03-09`. A cell that
/// cannot be parsed is matched by its text.
#[derive(PartialEq, Eq, Hash)]
struct MatchKey<'a> {
    kind: Kind,
    result: Result<Decimal, &'a str>,
    day: Result<Day, &'a str>,
}

fn match_key(row: &Measurement) -> MatchKey<'_> {
    let [result, date] = [Column::Result, Column::Date].map(|column| row.get(column));
    let day = dates::read(date, dates::DateOrder::MonthFirst)
        .ok()
        .flatten();
    MatchKey {
        kind: row.kind,
        result: result.parse().map_err(|_| result),
        day: day.ok_or(date),
    }
}

/// Rows with different batches or instruments are different results. A detail that one row lacks
/// makes no difference. Nor do the analyst and the lot, which Today fills in from whoever is typing.
fn agree(a: &Measurement, b: &Measurement) -> bool {
    a.columns_unlike(b).all(|column| {
        matches!(
            column,
            Column::Result | Column::Date | Column::Analyst | Column::Lot
        ) || a.get(column).is_empty()
            || b.get(column).is_empty()
    })
}

fn are_apart(earlier: &HashedEntry, later: &HashedEntry, log: &EntryLog) -> bool {
    match later.kind {
        // Differences between format 1 copies are already a conflict of their own.
        EntryKind::Migrated { .. } | EntryKind::Copy => false,
        // The first release knows nothing of what is entered here.
        EntryKind::CarryOver => {
            !earlier.kind.is_migration() && earlier.kind != EntryKind::CarryOver
        }
        _ => !log.follows(later, earlier),
    }
}

pub(super) fn find<'a>(replay: &'a Replay, log: &EntryLog) -> Vec<Duplicates<'a>> {
    // The rows that are not yet paired, in groups by the entry that added them.
    let mut unpaired: HashMap<_, Vec<Vec<&RowState>>> = HashMap::new();
    let (mut asked, mut found) = (HashMap::new(), BTreeMap::new());
    for row in &replay.cells.rows {
        if !row.is_kept
            || row.now.get(Column::Result).is_empty()
            || replay.distinct.contains(&row.now.id)
        {
            continue;
        }
        let (groups, later) = (
            unpaired.entry(match_key(&row.now)).or_default(),
            &row.added_by,
        );
        let twin = groups.iter_mut().rev().take(LOOK_BACK).find_map(|group| {
            let earlier = &group.first()?.added_by;
            let is_apart = asked
                .entry((earlier.id, later.id))
                .or_insert_with(|| are_apart(earlier, later, log));
            let place =
                is_apart.then(|| group.iter().position(|other| agree(&row.now, &other.now)))??;
            Some(group.remove(place))
        });
        match (twin, groups.last_mut()) {
            (Some(twin), _) => {
                let entries = [&twin.added_by, later];
                let duplicates = found
                    .entry(entries.map(|entry| entry.id))
                    .or_insert(Duplicates {
                        entries,
                        pairs: vec![],
                    });
                duplicates.pairs.push([&twin.now, &row.now]);
            }
            (None, Some(group)) if group.first().is_some_and(|first| first.added_by == *later) => {
                group.push(row);
            }
            (None, _) => groups.push(vec![row]),
        }
    }
    found.into_values().collect()
}

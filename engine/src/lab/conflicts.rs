//! What two people did without knowing of each other, and that cannot both hold.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cells::CellStore;
use super::duplicates::{self, Duplicates};
use super::replay::{Adoption, Replay};
use crate::journal::{EntryKind, EntryLog, HashedEntry, KEPT, Location};

#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    pub study: String,
    pub kind: ConflictKind,
    pub(super) sides: Vec<Side>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ConflictKind {
    Cells,
    /// Two format 1 copies of the study differ.
    Copies,
    Adoptions,
    /// The first side archived the study, and the second changed it.
    Archiving,
    /// Rows that were added concurrently look like the same results. The first side keeps them
    /// once.
    Duplicates,
    /// One conflict was answered in two ways.
    Answers,
}

/// One way to settle a conflict.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Side {
    pub(super) entry: Arc<HashedEntry>,
    pub(super) writes: Vec<(Location, String)>,
}

impl Side {
    /// Whether this side answered that rows which look the same are different results.
    pub(super) fn keeps_both(&self) -> bool {
        matches!(&self.entry.kind, EntryKind::Settle { distinct } if !distinct.is_empty())
    }
}

impl Conflict {
    pub(super) fn locations(&self) -> impl Iterator<Item = &Location> {
        let writes = self.sides.iter().take(1).flat_map(|side| &side.writes);
        writes.map(|(location, _)| location)
    }
}

pub(super) fn find(study: &str, replay: &Replay, log: &EntryLog) -> Vec<Conflict> {
    let mut found = of_cells(study, &replay.cells);
    let conflict = |kind, sides| Conflict {
        study: study.into(),
        kind,
        sides,
    };
    for (earlier, later) in adoptions_made_apart(replay) {
        let pair = [&earlier.entry, &later.entry];
        let mut sides = pair.map(|chosen| {
            let stands = |entry: &Arc<HashedEntry>| if entry == chosen { KEPT } else { "" };
            let writes = pair.map(|entry| (Location::Limit(entry.id), stands(entry).into()));
            Side {
                entry: chosen.clone(),
                writes: writes.into(),
            }
        });
        // Each adoption also started the next period, which is part of the same choice.
        let is_theirs = |other: &mut Conflict| other.sides.iter().map(|side| &side.entry).eq(pair);
        for settings in found.extract_if(.., is_theirs) {
            for (side, setting) in sides.iter_mut().zip(settings.sides) {
                side.writes.extend(setting.writes);
            }
        }
        found.push(conflict(ConflictKind::Adoptions, sides.into()));
    }
    let (archivings, edits) = replay.archivings_and_edits();
    if let Some((archiving, edit)) = archivings.last().zip(edits.last()) {
        let sides = [archiving, edit].map(|entry| Side {
            entry: Arc::clone(entry),
            writes: vec![],
        });
        found.push(conflict(ConflictKind::Archiving, sides.into()));
    }
    if replay.has_forked {
        found.extend(
            duplicates::find(replay, log)
                .into_iter()
                .map(|duplicates| conflict(ConflictKind::Duplicates, ways_to_settle(duplicates))),
        );
    }
    found
}

/// Locations that the same entries dispute make one conflict. For format 1 copies, what only the
/// first holds is a separate conflict from what only the second holds.
fn of_cells(study: &str, cells: &CellStore) -> Vec<Conflict> {
    let mut disputes = BTreeMap::<Vec<_>, Vec<_>>::new();
    for location in &cells.disputed {
        let is_gone = |id| cells.row(id).is_none_or(|row| !row.is_kept);
        match *location {
            Location::Cell(id, _) if is_gone(id) => continue,
            Location::Row(id) if cells.row(id).is_none() => continue,
            _ => {}
        }
        let all = cells.candidates(location);
        let is_cell = matches!(location, Location::Cell(..));
        let key = all.iter().map(|candidate| {
            (
                candidate.entry.id,
                candidate.entry.kind == EntryKind::Copy && candidate.text.is_empty() && !is_cell,
            )
        });
        disputes.entry(key.collect()).or_default().push(location);
    }
    let conflict = |locations: Vec<&Location>| {
        let entries = cells
            .candidates(locations[0])
            .into_iter()
            .map(|candidate| candidate.entry.clone());
        let mut all: Vec<_> = entries
            .map(|entry| Side {
                entry,
                writes: vec![],
            })
            .collect();
        for location in locations {
            for (side, candidate) in all.iter_mut().zip(cells.candidates(location)) {
                side.writes.push((location.clone(), candidate.text.into()));
            }
        }
        let mut sides: Vec<Side> = Vec::new();
        for side in all {
            if sides.iter().all(|other| other.writes != side.writes) {
                sides.push(side);
            }
        }
        let is_answer = |side: &Side| matches!(side.entry.kind, EntryKind::Settle { .. });
        Conflict {
            study: study.into(),
            kind: if sides.iter().all(|side| side.entry.kind == EntryKind::Copy) {
                ConflictKind::Copies
            } else if sides.iter().all(is_answer) {
                ConflictKind::Answers
            } else {
                ConflictKind::Cells
            },
            sides,
        }
    };
    disputes.into_values().map(conflict).collect()
}

/// Finds pairs of adoptions that were made without knowing of each other. An adoption replaces
/// every one that it knew of.
fn adoptions_made_apart(replay: &Replay) -> Vec<(&Adoption, &Adoption)> {
    let stands =
        |adoption: &&Adoption| replay.cells.text(&Location::Limit(adoption.entry.id)) == KEPT;
    let standing: Vec<_> = replay.adoptions.iter().filter(stands).collect();
    let mut pairs = Vec::new();
    for (place, later) in standing.iter().enumerate() {
        for earlier in &standing[..place] {
            let is_apart = match [earlier, later].map(|each| each.entry.kind.is_migration()) {
                [false, false] => !later.entry.replaces.contains(&earlier.entry.id),
                // Only its effective date says when a format 1 adoption was made.
                [true, false] => {
                    !later.entry.replaces.contains(&earlier.entry.id)
                        && earlier.record.effective >= later.record.effective
                }
                [false, true] => true,
                [true, true] => false,
            };
            if is_apart {
                pairs.push((*earlier, *later));
            }
        }
    }
    pairs
}

/// Keeping a result once keeps all that was entered of it, such as an exclusion.
fn ways_to_settle(duplicates: Duplicates<'_>) -> Vec<Side> {
    let [mut once, mut twice] = duplicates.entries.map(|entry| Side {
        entry: entry.clone(),
        writes: vec![],
    });
    for [first, second] in duplicates.pairs {
        for column in first
            .columns_unlike(second)
            .filter(|column| first.get(*column).is_empty())
        {
            once.writes.push((
                Location::Cell(first.id, column),
                second.typed(column).into(),
            ));
        }
        once.writes.push((Location::Row(second.id), String::new()));
        twice.writes.push((Location::Row(second.id), KEPT.into()));
    }
    vec![once, twice]
}

//! What two people did without knowing of each other, and that cannot both hold.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::cells::{Cells, RowState};
use super::replay::{Adoption, Replay};
use crate::journal::{Did, Id, KEPT, Log, Sealed, Spot};
use crate::study::Column;

/// How many earlier entries with a like row are asked whether they were made apart.
const LOOK_BACK: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    pub study: String,
    pub about: About,
    pub(super) sides: Vec<Side>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum About {
    Cells,
    /// Two format 1 copies of the study differ.
    Copies,
    Adoptions,
    /// The first side archived the study, and the second changed it.
    Archiving,
    /// Rows added apart look like the same results. The first side keeps them once.
    Doubles,
}

/// One way to settle it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Side {
    pub(super) entry: Arc<Sealed>,
    pub(super) writes: Vec<(Spot, String)>,
}

impl Conflict {
    pub(super) fn spots(&self) -> impl Iterator<Item = &Spot> {
        let writes = self.sides.iter().take(1).flat_map(|side| &side.writes);
        writes.map(|(spot, _)| spot)
    }
}

pub(super) fn find(study: &str, replay: &Replay, log: &Log) -> Vec<Conflict> {
    let mut found = of_cells(&replay.cells);
    for (earlier, later) in adoptions_made_apart(replay) {
        let pair = [&earlier.entry, &later.entry];
        let mut sides = pair.map(|chosen| {
            let stands = |entry: &Arc<Sealed>| if entry == chosen { KEPT } else { "" };
            let writes = pair.map(|entry| (Spot::Limit(entry.id), stands(entry).into()));
            Side {
                entry: chosen.clone(),
                writes: writes.into(),
            }
        });
        // Each adoption also started the next period, which is part of the same choice.
        let is_theirs =
            |(_, sides): &mut (About, Vec<Side>)| sides.iter().map(|side| &side.entry).eq(pair);
        for (_, settings) in found.extract_if(.., is_theirs) {
            for (side, setting) in sides.iter_mut().zip(settings) {
                side.writes.extend(setting.writes);
            }
        }
        found.push((About::Adoptions, sides.into()));
    }
    let (archivings, edits) = replay.archivings_and_edits();
    if let Some((archiving, edit)) = archivings.last().zip(edits.last()) {
        let sides = [archiving, edit].map(|entry| Side {
            entry: Arc::clone(entry),
            writes: vec![],
        });
        found.push((About::Archiving, sides.into()));
    }
    if replay.has_forked {
        found.extend(
            doubles(replay, log)
                .into_values()
                .map(|sides| (About::Doubles, sides.into())),
        );
    }
    let conflict = |(about, sides)| Conflict {
        study: study.into(),
        about,
        sides,
    };
    found.into_iter().map(conflict).collect()
}

/// Spots that the same entries dispute are one conflict. For format 1 copies, what only one holds
/// is apart from what only the other does.
fn of_cells(cells: &Cells) -> Vec<(About, Vec<Side>)> {
    let mut groups: BTreeMap<Vec<(Id, bool)>, Vec<Side>> = BTreeMap::new();
    for spot in &cells.disputed {
        let is_gone = |id| cells.row(id).is_none_or(|row| !row.is_kept);
        match *spot {
            Spot::Cell(id, _) if is_gone(id) => continue,
            Spot::Row(id) if cells.row(id).is_none() => continue,
            _ => {}
        }
        let all = cells.given(spot);
        let is_cell = matches!(spot, Spot::Cell(..));
        let key = all.iter().map(|given| {
            (
                given.by.id,
                given.by.did == Did::Copy && given.text.is_empty() && !is_cell,
            )
        });
        let sides = groups.entry(key.collect()).or_insert_with(|| {
            let side = |entry| Side {
                entry,
                writes: vec![],
            };
            all.iter().map(|given| side(given.by.clone())).collect()
        });
        for (side, given) in sides.iter_mut().zip(all) {
            side.writes.push((spot.clone(), given.text.into()));
        }
    }
    let conflict = |all: Vec<Side>| {
        let mut sides: Vec<Side> = Vec::new();
        for side in all {
            if sides.iter().all(|other| other.writes != side.writes) {
                sides.push(side);
            }
        }
        let is_copies = sides.iter().all(|side| side.entry.did == Did::Copy);
        (
            if is_copies {
                About::Copies
            } else {
                About::Cells
            },
            sides,
        )
    };
    groups.into_values().map(conflict).collect()
}

/// An adoption replaces every one that it knew of.
fn adoptions_made_apart(replay: &Replay) -> Vec<(&Adoption, &Adoption)> {
    let stands = |adoption: &&Adoption| replay.cells.text(&Spot::Limit(adoption.entry.id)) == KEPT;
    let standing: Vec<_> = replay.adoptions.iter().filter(stands).collect();
    let mut pairs = Vec::new();
    for (place, later) in standing.iter().enumerate() {
        for earlier in &standing[..place] {
            let is_apart = match [earlier, later].map(|each| each.entry.did.is_migration()) {
                [false, false] => !later.entry.replaces.contains(&earlier.entry.id),
                // Of a format 1 adoption, only its date says when it was made.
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

/// By the two entries that added them.
fn doubles(replay: &Replay, log: &Log) -> BTreeMap<(Id, Id), [Side; 2]> {
    let agree = |a: &RowState, b: &RowState| {
        let mut unlike = a.now.columns_unlike(&b.now);
        unlike.all(|column| a.now.get(column).is_empty() || b.now.get(column).is_empty())
    };
    // For each result and date, the rows that are not yet paired, by the entry that added them.
    let mut unpaired: HashMap<_, Vec<Vec<&RowState>>> =
        HashMap::with_capacity(replay.cells.rows.len());
    let mut are_apart = HashMap::new();
    let mut found = BTreeMap::new();
    for row in &replay.cells.rows {
        let (result, later) = (row.now.get(Column::Result), &row.added_by);
        if result.is_empty() || !row.is_kept || replay.distinct.contains(&row.now.id) {
            continue;
        }
        let groups = unpaired
            .entry((row.now.kind, result, row.now.get(Column::Date)))
            .or_default();
        let twin = groups.iter_mut().rev().take(LOOK_BACK).find_map(|group| {
            let earlier = &group.first()?.added_by;
            let is_apart = !later.did.is_migration()
                && *are_apart
                    .entry((earlier.id, later.id))
                    .or_insert_with(|| !log.knew(later, earlier));
            let place = is_apart.then(|| group.iter().position(|other| agree(row, other)))??;
            Some(group.remove(place).added_by.clone())
        });
        match (twin, groups.last_mut()) {
            (Some(earlier), _) => {
                let sides = found.entry((earlier.id, later.id)).or_insert_with(|| {
                    [earlier, later.clone()].map(|entry| Side {
                        entry,
                        writes: vec![],
                    })
                });
                for (side, text) in sides.iter_mut().zip(["", KEPT]) {
                    side.writes.push((Spot::Row(row.now.id), text.into()));
                }
            }
            (None, Some(group)) if group.first().is_some_and(|first| first.added_by == *later) => {
                group.push(row);
            }
            (None, _) => groups.push(vec![row]),
        }
    }
    found
}

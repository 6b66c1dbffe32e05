//! A name that says both what a row is and what it was tested for: `Method Blank for Ammonia`.

use std::collections::{HashMap, HashSet};

use super::columns::Columns;
use super::kinds::{NEUTRAL, Says, says};
use crate::cell_patterns::is_unit;
use crate::layout::{ID, Lookup, Role, Source};
use crate::names::without_generic_words;
use crate::read::Table;
use mdl_engine::study::Kind;
use mdl_engine::text::{among, folded};

/// A number is part of an analyte's name if this many spikes, or blanks, have it.
const LEAST_RESULTS: usize = 5;

fn kind_of(name: &str) -> Option<Kind> {
    match says(name) {
        Says::Kind(kind, _) => Some(kind),
        _ => None,
    }
}

/// The column in which the names of spikes or blanks have known analytes in them.
fn column(columns: &Columns<'_>) -> Option<usize> {
    let has_both = |column: &usize| {
        let names = columns.sample.rows.iter().map(|row| row.get(*column));
        let names: HashSet<_> = names.collect();
        let mut of_a_kind = names.into_iter().filter(|name| kind_of(name).is_some());
        columns.profile(*column).kinds >= 3
            && of_a_kind.any(|name| columns.analytes.knows(&readings(name)[3]))
    };
    match columns.find(Role::Analyte) {
        Some(column) => Some(column).filter(has_both),
        None => columns
            .all(Role::Type)
            .chain(columns.all(ID))
            .find(has_both),
    }
}

/// Reads the analyte in a name in four ways: with the number before it and the one after, with
/// either, and with neither.
fn readings(name: &str) -> [String; 4] {
    let pieces: Vec<_> = name.split_inclusive([' ', '_', '-']).collect();
    let is_own = |piece: &&str| {
        let word = piece.trim_end_matches([' ', '_', '-']);
        !(without_generic_words(word).is_empty()
            || is_unit(word)
            || among(&folded(word), NEUTRAL)
            || kind_of(word).is_some())
    };
    let Some((first, last)) = pieces
        .iter()
        .position(is_own)
        .zip(pieces.iter().rposition(is_own))
    else {
        return Default::default();
    };
    let is_number = |piece: &&&str| !piece.contains(char::is_alphabetic);
    let before = pieces[..first]
        .last()
        .filter(is_number)
        .filter(|piece| piece.ends_with('-'));
    let start = first - usize::from(before.is_some());
    // `1,2-Dichloroethane` has no running number.
    let first = if before.is_some_and(|piece| piece.contains(',')) {
        start
    } else {
        first
    };
    let end = last + usize::from(pieces.get(last + 1).as_ref().is_some_and(is_number));
    [start..=end, start..=last, first..=end, first..=last].map(|places| {
        let name = pieces[places].concat();
        let name = name.trim_end_matches([' ', '_', '-', ',', ':']);
        let inside = name
            .strip_prefix('(')
            .and_then(|name| name.strip_suffix(')'));
        inside.unwrap_or(name).into()
    })
}

/// The analyte and the kind of each name. The number in `Aroclor 1260 MDL` comes with every result,
/// and a running number does not.
fn analytes<'a>(names: impl Iterator<Item = &'a str>) -> HashMap<&'a str, (String, Option<Kind>)> {
    let mut read = HashMap::new();
    for name in names {
        read.entry(name)
            .or_insert_with(|| (readings(name), kind_of(name), 0))
            .2 += 1;
    }
    let (mut counts, mut plain) = (HashMap::<_, usize>::new(), HashSet::new());
    for (readings, kind, rows) in read.values().filter(|name| name.1.is_some()) {
        for reading in readings.iter().collect::<HashSet<_>>() {
            *counts.entry((reading, *kind)).or_default() += rows;
        }
        plain.extend((readings[0] == readings[3]).then_some(&readings[3]));
    }
    let is_usual = |reading: &&String| {
        let count = |kind| counts.get(&(*reading, Some(kind))).copied();
        count(Kind::Spike).max(count(Kind::Blank)) >= Some(LEAST_RESULTS)
    };
    let chosen = |(name, (readings, kind, _)): (&&'a str, &([String; 4], Option<Kind>, usize))| {
        let numbered = readings
            .iter()
            .find(is_usual)
            .filter(|_| !plain.contains(&readings[3]));
        (*name, (numbered.unwrap_or(&readings[3]).clone(), *kind))
    };
    read.iter().map(chosen).collect()
}

/// Splits such names into an analyte and a type. `data` has the places of the rows.
pub(super) fn split(columns: &Columns<'_>, table: &Table, data: &[usize], sources: &mut [Source]) {
    let ([source], Some(column)) = (sources, column(columns)) else {
        return;
    };
    let is_headed_analyte = columns.roles[column] == Role::Analyte;
    if source.has(Role::Analyte) && !is_headed_analyte {
        return;
    }
    let rows = || data.iter().map(|place| table.row(*place));
    let names = analytes(rows().map(|row| row.get(column)));
    let [spiked, blanked] = [Kind::Spike, Kind::Blank].map(|kind| {
        let of_kind = names.values().filter(|found| found.1 == Some(kind));
        of_kind.map(|found| &found.0).collect::<HashSet<_>>()
    });
    // Any other word may be an analyst's or a batch's, unless both spikes and blanks have it.
    let is_analyte = |name: &&String| {
        kind_of(name).is_none()
            && (columns.analytes.knows(name)
                || (!name.is_empty() && spiked.contains(name) && blanked.contains(name)))
    };
    let tested = if spiked.is_empty() { &blanked } else { &spiked };
    // A title or the sheet's name is the better word on a single analyte.
    if !tested.iter().all(is_analyte) || (tested.len() < 2 && !is_headed_analyte) {
        return;
    }
    let mut analytes: Vec<_> = rows()
        .map(|row| (row.number, names[row.get(column)].0.clone()))
        .collect();
    analytes.dedup_by(|a, b| a.1 == b.1);
    source.set(Role::Analyte, Lookup::Above(analytes));
    if is_headed_analyte {
        source.set(Role::Type, Lookup::Column(column));
    }
}

//! A name that says both what a row is and what it was tested for: `Method Blank for Ammonia`.

use std::collections::{HashMap, HashSet};

use super::table::ScoredTable;
use crate::cell_patterns::is_unit;
use crate::layout::{Detail, Lookup, TableLayout};
use crate::names::without_generic_words;
use crate::role::{ID, Role};
use crate::row_names::says;
use mdl_engine::study::Kind;

/// A number is part of an analyte's name if this many spikes, or blanks, have it.
const LEAST_RESULTS: usize = 5;

/// Reads the analyte in a name twice: with the numbers that touch it, and without them.
fn readings(name: &str) -> [String; 3] {
    let pieces: Vec<_> = name.split_inclusive([' ', '_', '-']).collect();
    let is_own = |piece: &&str| {
        let word = piece.trim_end_matches([' ', '_', '-']);
        !(without_generic_words(word).is_empty() || is_unit(word) || says(word).is_spike_or_blank())
    };
    let Some((first, last)) = pieces
        .iter()
        .position(is_own)
        .zip(pieces.iter().rposition(is_own))
    else {
        return Default::default();
    };
    let is_number = |place: usize| {
        pieces
            .get(place)
            .is_some_and(|it| !it.contains(char::is_alphabetic))
    };
    let start = first - usize::from(first > 0 && is_number(first - 1));
    [
        start..=last + usize::from(is_number(last + 1)),
        start..=last,
        first..=last,
    ]
    .map(|places| {
        let name = pieces[places].concat();
        let name = name.trim_end_matches([' ', '_', '-', ',', ':']);
        let inside = name
            .strip_prefix('(')
            .and_then(|name| name.strip_suffix(')'));
        inside.unwrap_or(name).into()
    })
}

/// Where such names tell several analytes apart, this gives each row its analyte.
pub(super) fn split(table: &ScoredTable<'_>, layout: &mut TableLayout) {
    let [source] = &mut layout.sources[..] else {
        return;
    };
    let roles = if source.has(Role::Analyte) {
        &[Role::Analyte][..]
    } else {
        &[Role::Type, ID]
    };
    let mut columns = roles.iter().filter_map(|role| source.column_of(*role));
    let Some(column) = columns.find(|it| table.columns[*it].profile.kinds() >= 3) else {
        return;
    };
    let rows = || layout.data.iter().map(|it| table.band.row(*it));
    let (mut read, mut counts) = (HashMap::new(), HashMap::<_, usize>::new());
    for row in rows() {
        let (readings, says) = read
            .entry(row.get(column))
            .or_insert_with_key(|name| (readings(name), says(name)));
        for reading in readings.iter().collect::<HashSet<_>>() {
            *counts
                .entry((reading.clone(), says.is(Kind::Blank)))
                .or_default() += 1;
        }
    }
    // The number in `Aroclor 1260 MDL` comes with every result, and a running number does not.
    let count =
        |name: &String, is_blank| counts.get(&(name.clone(), is_blank)).copied().unwrap_or(0);
    let name_in = |text: &str| {
        let readings = &read[text].0;
        let usual = readings
            .iter()
            .find(|it| count(it, true).max(count(it, false)) >= LEAST_RESULTS);
        usual.unwrap_or(&readings[2])
    };
    let of_kind = |kind| {
        read.iter()
            .filter(move |it| it.1.1.is(kind))
            .map(|it| name_in(it.0))
            .collect::<HashSet<_>>()
    };
    let (spiked, blanked) = (of_kind(Kind::Spike), of_kind(Kind::Blank));
    // Any other word may be an analyst's or a batch's, unless both spikes and blanks have it.
    let is_analyte = |name: &&String| {
        table.analytes.knows(name)
            || (!name.is_empty() && spiked.contains(name) && blanked.contains(name))
    };

    let is_headed = layout.roles[column] == Role::Analyte;
    // A title or the sheet's name is the better word on a single analyte.
    if spiked.len() < 2 || !spiked.iter().all(is_analyte) {
        return;
    }
    let mut names: Vec<_> = rows()
        .map(|row| (row.number, name_in(row.get(column)).clone()))
        .collect();
    names.dedup_by(|a, b| a.1 == b.1);
    source.details.retain(|it| it.role != Role::Analyte);
    source
        .details
        .push(Detail::new(Role::Analyte, Lookup::Above(names)));
    source
        .details
        .extend(is_headed.then(|| Detail::new(Role::Type, Lookup::Column(column))));
}

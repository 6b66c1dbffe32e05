//! A name that says both what a row is and what it was tested for: `Method Blank for Ammonia`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::columns::Columns;
use super::kinds::{Says, says};
use crate::import::layout::{ID, Place, Role, Source};
use crate::import::names::particular;
use crate::import::read::Table;
use crate::import::signs::is_unit;
use crate::study::Kind;

/// So many spikes, or blanks, make a name an analyte's.
const LEAST_RESULTS: usize = 5;

/// The column in which every spike's and blank's name has an analyte in it, and some a known one.
fn column(columns: &Columns<'_>) -> Option<usize> {
    let has_both = |column: &usize| {
        let names = columns.sample.rows.iter().map(|row| row.get(*column));
        let of_a_kind = names.filter(|name| matches!(says(name), Says::Kind(..)));
        let analytes: Vec<_> = of_a_kind.map(|name| analyte_in(name)[0].clone()).collect();
        let known = analytes.iter().filter(|name| columns.analytes.knows(name));
        analytes.len() >= 3
            && known.count() * 4 >= analytes.len()
            && !analytes.contains(&String::new())
    };
    match columns.find(Role::Analyte) {
        Some(column) => Some(column).filter(has_both),
        None => columns
            .all(Role::Type)
            .chain(columns.all(ID))
            .find(has_both),
    }
}

/// Without the words around it: `Ammonia` of `MDL-Ammonia-01`. Then the same with its number.
fn analyte_in(name: &str) -> [String; 2] {
    let pieces: Vec<_> = name.split_inclusive([' ', '_', '-']).collect();
    let is_own = |piece: &&str| {
        let word = piece.trim_end_matches([' ', '_', '-']);
        !particular(word).is_empty() && !is_unit(word) && !matches!(says(word), Says::Kind(..))
    };
    let (Some(mut first), Some(last)) = (
        pieces.iter().position(is_own),
        pieces.iter().rposition(is_own),
    ) else {
        return Default::default();
    };
    let has_letters = |piece: &str| piece.contains(char::is_alphabetic);
    // `1,2-Dichloroethane`
    let is_a_locant = |piece: &str| {
        piece.ends_with('-') && !has_letters(piece) && (piece.len() == 2 || piece.contains(','))
    };
    first -= usize::from(first > 0 && is_a_locant(pieces[first - 1]));
    let numbered = last + usize::from(pieces.get(last + 1).is_some_and(|next| !has_letters(next)));
    [last, numbered].map(|end| {
        let name = pieces[first..=end].concat();
        let name = name.trim_end_matches([' ', '_', '-', ',', ':']);
        let inside = name
            .strip_prefix('(')
            .and_then(|name| name.strip_suffix(')'));
        inside.unwrap_or(name).into()
    })
}

/// `data` are the places of the rows.
pub(super) fn split(columns: &Columns<'_>, table: &Table, data: &[usize], sources: &mut [Source]) {
    let ([source], Some(column)) = (sources, column(columns)) else {
        return;
    };
    let is_headed_analyte = columns.roles[column] == Role::Analyte;
    if source.has(Role::Analyte) && !is_headed_analyte {
        return;
    }
    let rows = || data.iter().map(|place| table.row(*place));
    let mut known = FxHashMap::default();
    let mut counts = FxHashMap::<_, usize>::default();
    for name in rows().map(|row| row.get(column)) {
        let (analyte, says) = known
            .entry(name)
            .or_insert_with(|| (analyte_in(name), says(name)));
        if let Says::Kind(kind, _) = says {
            *counts.entry((analyte[1].clone(), *kind)).or_default() += 1;
        }
    }
    // The number in `Aroclor 1260 MDL` comes with each of its results, and a running number does not.
    let chosen = |[bare, numbered]: &[String; 2]| {
        let most = |name: &String| {
            let [spikes, blanks] =
                [Kind::Spike, Kind::Blank].map(|kind| counts.get(&(name.clone(), kind)).copied());
            spikes.max(blanks)
        };
        let is_its_own = most(numbered) >= Some(LEAST_RESULTS) && most(bare).is_none();
        if is_its_own { numbered } else { bare }.clone()
    };
    let names: FxHashMap<_, _> = known
        .iter()
        .map(|(name, (analyte, _))| (*name, chosen(analyte)))
        .collect();
    let of_a_kind = known
        .iter()
        .filter(|found| matches!(found.1.1, Says::Kind(..)));
    let analytes: FxHashSet<_> = of_a_kind.map(|found| &names[found.0]).collect();
    let has_kind_left = analytes
        .iter()
        .any(|name| matches!(says(name), Says::Kind(..)));
    // A title or the sheet's name is the better word on a single analyte.
    if has_kind_left || (analytes.len() < 2 && !is_headed_analyte) {
        return;
    }
    let mut analytes: Vec<_> = rows()
        .map(|row| (row.number, names[row.get(column)].clone()))
        .collect();
    analytes.dedup_by(|a, b| a.1 == b.1);
    source.set(Role::Analyte, Place::Above(analytes));
    if is_headed_analyte {
        source.set(Role::Type, Place::Column(column));
    }
}

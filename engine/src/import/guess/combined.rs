//! A name that says both what a row is and what it was tested for: `Method Blank for Ammonia`.

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::kinds::{Says, says};
use crate::import::layout::{ID, Place, Role, Source};
use crate::import::names::particular;
use crate::import::read::Table;

/// The column in which every spike's and blank's name has a known analyte in it.
fn column(columns: &Columns<'_>) -> Option<usize> {
    let has_both = |column: &usize| {
        let names = columns.sample.rows.iter().map(|row| row.get(*column));
        let mut of_a_kind = names.filter(|name| matches!(says(name), Says::Kind(..)));
        columns.profile(*column).kinds >= 3
            && of_a_kind.all(|name| columns.analytes.knows(&particular(name)))
    };
    match columns.find(Role::Analyte) {
        Some(column) => Some(column).filter(has_both),
        None => columns
            .all(Role::Type)
            .chain(columns.all(ID))
            .find(has_both),
    }
}

/// `data` are the places of the rows.
pub(super) fn split(columns: &Columns<'_>, table: &Table, data: &[usize], sources: &mut [Source]) {
    let ([source], Some(column)) = (sources, column(columns)) else {
        return;
    };
    let (mut known, mut analytes) = (FxHashMap::default(), Vec::new());
    for row in data.iter().map(|place| table.row(*place)) {
        let name = row.get(column);
        let analyte = known.entry(name).or_insert_with(|| particular(name));
        analytes.push((row.number, analyte.clone()));
    }
    analytes.dedup_by(|a, b| a.1 == b.1);
    source.set(Role::Analyte, Place::Above(analytes));
    if columns.roles[column] == Role::Analyte {
        source.set(Role::Type, Place::Column(column));
    }
}

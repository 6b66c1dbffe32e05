//! What one of several tables side by side says for its neighbours too.

use super::captions::{self, Caption};
use super::kinds;
use crate::cell_patterns::{is_date, is_value};
use crate::layout::{Block, Classification, Lookup, Role};
use crate::names::Analytes;
use crate::read::{Row, SourceFile, Table};
use mdl_engine::study::Kind;

/// The captions or the title of a row that may hold for every table under it.
pub(super) fn over_all(row: Row<'_>) -> Vec<Caption<'_>> {
    let mut all = captions::of(row, None);
    all.retain(|caption| {
        caption.role != Role::Title
            || (row.filled().len() == 1 && kinds::of_title(caption.text).is_none())
    });
    all
}

/// Copies a slice's own cells, with the captions over all the tables, and those further down of
/// which it has none itself. `top` is the place of the first headings, and `is_headings` tells
/// later ones.
pub(super) fn cells(
    table: &Table,
    is_own: &dyn Fn(usize) -> bool,
    (top, is_headings): (usize, &dyn Fn(usize) -> bool),
    analytes: &Analytes<'_>,
) -> Table {
    let subject = |caption: &Caption<'_>| match caption.role {
        Role::Title if analytes.within(caption.text).is_some() => Role::Analyte,
        role => role,
    };
    let own = table.part(|_, column| is_own(column));
    let rows = own
        .rows_from(0)
        .filter(|row| !is_headings(table.place_of(row.number)));
    let said = rows.flat_map(|row| captions::of(row, None));
    let said: Vec<_> = said.map(|caption| subject(&caption)).collect();
    let is_shared = |(place, row): (usize, Row<'_>)| {
        let all = over_all(row);
        let is_result = |(_, text): (usize, &str)| {
            (is_value(text) || is_date(text)) && all.iter().all(|caption| caption.text != text)
        };
        let is_lacking =
            |caption: &Caption<'_>| !is_own(caption.column) && !said.contains(&subject(caption));
        if place < top {
            return !all.is_empty();
        }
        all.iter().any(is_lacking) && !row.filled().any(is_result) && !is_headings(place)
    };
    let shared: Vec<_> = table.rows_from(0).enumerate().map(is_shared).collect();
    table.part(|place, column| is_own(column) || shared[place])
}

/// Gives the one kind of all a table's results, if it is in a slice and has one column of them.
fn kind(block: &Block) -> Option<Kind> {
    let [source] = &block.sources[..] else {
        return None;
    };
    let kinds = match &block.classification {
        _ if block.slice.is_none() || !block.is_read => vec![],
        _ if source.role == Role::Blank => vec![Kind::Blank],
        Classification::All(kind) => vec![*kind],
        Classification::By(_, kinds) => kinds.values().copied().collect(),
    };
    kinds
        .first()
        .copied()
        .filter(|first| kinds.iter().all(|kind| kind == first))
}

/// Lists each analyte of the tables in one slice, with the row where it starts.
fn names<'a>(tables: impl Iterator<Item = &'a Block>, file: &SourceFile) -> Vec<(usize, String)> {
    let mut all = Vec::new();
    for block in tables {
        let start = if all.is_empty() {
            0
        } else {
            block.table(file).row(block.span.start).number
        };
        match block.sources[0].lookup(Role::Analyte) {
            Lookup::Above(names) => all.extend(
                names
                    .iter()
                    .map(|(row, name)| (start.max(*row), name.clone())),
            ),
            _ => all.push((start, String::new())),
        }
    }
    all.sort_by_key(|name| name.0);
    all
}

/// Blanks with no name take that of the spikes beside them, and the other way round. Each pair is
/// in the order of the sheet's first.
pub(super) fn name_from_neighbours(blocks: &mut [Block], file: &SourceFile) {
    let kinds: Vec<_> = blocks.iter().map(kind).collect();
    for (place, own) in kinds.iter().enumerate().filter(|own| own.1.is_some()) {
        let block = &blocks[place];
        let (left, right) = (
            (0..place).rev().collect::<Vec<_>>(),
            (place..blocks.len()).collect(),
        );
        let first =
            (0..place).find(|other| blocks[*other].sheet == block.sheet && kinds[*other].is_some());
        let starts_its_pair = first.is_none_or(|first| kinds[first] == *own);
        let others = if starts_its_pair {
            [right, left]
        } else {
            [left, right]
        }
        .into_iter()
        .flatten();
        let others = others.filter(|other| kinds[*other].is_some() && kinds[*other] != *own);
        let mut others: Vec<_> = others.map(|other| &blocks[other]).collect();
        others.retain(|other| other.sheet == block.sheet && other.columns() != block.columns());
        let Some(nearest) = others.first().map(|other| other.columns()) else {
            continue;
        };
        others.retain(|other| other.columns() == nearest);
        others.sort_by_key(|other| other.span.start);
        let names = names(others.into_iter(), file);
        if !block.sources[0].has(Role::Analyte) && names.iter().any(|name| !name.1.is_empty()) {
            blocks[place].sources[0].set(Role::Analyte, Lookup::Above(names));
        }
    }
}

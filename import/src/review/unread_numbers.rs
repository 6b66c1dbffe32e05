//! Numbers that stand under a title of blanks or spikes and are not read, while a study has none of that
//! kind. This holds whatever the layout made of the sheet.

use std::collections::{HashMap, HashSet};

use super::doubt::{Doubt, ReviewContext};
use crate::asking::Key;
use crate::cell_patterns::{is_total, is_value};
use crate::guess::kinds::{Certainty, Says, says, says_spiked_blank};
use crate::layout::{Block, ID, Role};
use crate::read::{Row, letters};
use mdl_engine::study::Kind;
use mdl_engine::words::quoted;

/// How far down a sheet titles are looked for, and how far from one its numbers.
const ROWS: usize = 500;
const BELOW: usize = 14;
const BESIDE: usize = 4;
const LEAST_NUMBERS: usize = 5;

fn kind_of(title: &str) -> Option<Kind> {
    match says(title) {
        Says::Kind(kind, Certainty::Barely | Certainty::Alone) => Some(kind),
        _ => says_spiked_blank(title).then_some(Kind::Spike),
    }
}

/// Whether the layout has it for a heading, or for what a row is called.
fn is_accounted_for(blocks: &[&Block], column: usize, text: &str) -> bool {
    blocks.iter().any(|block| {
        block.headings.get(column).is_some_and(|own| own == text)
            || matches!(block.roles.get(column), Some(&(Role::Type | ID)))
    })
}

fn is_like_a_result(row: Row<'_>, column: usize) -> bool {
    let mut before = (column.saturating_sub(2)..column).map(|column| row.get(column));
    is_value(row.get(column))
        && row.get(column).parse::<u16>().is_err()
        && before.all(|label| is_total(label).is_none())
}

fn on_sheet(context: &ReviewContext<'_>, sheet: usize, lacking: Kind) -> Option<Doubt> {
    let blocks = context.tables().map(|table| table.1);
    let blocks: Vec<_> = blocks
        .filter(|block| block.sheet == sheet && !block.is_transposed)
        .collect();
    let table = &context.file.sheets[blocks.first()?.sheet].table;
    let results = context.studies().flat_map(|found| &found.results);
    let read_cells: HashSet<_> = results
        .filter(|result| {
            context.blocks[result.location.block].sheet == sheet && result.location.place < 2 * ROWS
        })
        .map(|result| {
            (
                context.row(result.location).number,
                context.column(result.location),
            )
        })
        .collect();
    let mut kinds = HashMap::new();
    for (place, row) in table.rows(0..ROWS).enumerate() {
        for (column, text) in row.filled().filter(|cell| !is_value(cell.1)) {
            if *kinds.entry(text).or_insert_with(|| kind_of(text)) != Some(lacking)
                || is_accounted_for(&blocks, column, text)
            {
                continue;
            }
            let below = table.rows(place + 1..place + BELOW);
            let is_unread = |column: &usize| {
                let mut below = below.clone();
                below.all(|row| !read_cells.contains(&(row.number, *column)))
            };
            let has_results = |column: &usize| {
                let like = below.clone().filter(|row| is_like_a_result(*row, *column));
                like.count() >= LEAST_NUMBERS
            };
            let mut columns = (column..column + BESIDE).take_while(is_unread);
            if let Some(column) = columns.find(has_results) {
                let text = format!(
                    "The numbers in column {} under {} (row {}) are not read. If they are this study's {}s, \
                     say so over that column below, or import them as a table of their own.",
                    letters(column),
                    quoted(text),
                    row.number,
                    lacking.name(),
                );
                let key = Key::of_file(format!("unread@{sheet}:{}", lacking.name()));
                return Some(Doubt::new(key, text).or_keep("Import it now, without them"));
            }
        }
    }
    None
}

pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (lacking, other) in [(Kind::Blank, Kind::Spike), (Kind::Spike, Kind::Blank)] {
        let lacks = context
            .studies()
            .filter(|found| found.of_kind(lacking).next().is_none());
        let first = lacks.filter_map(|found| found.of_kind(other).next());
        let mut sheets: Vec<_> = first
            .map(|result| context.blocks[result.location.block].sheet)
            .collect();
        sheets.dedup();
        let each = sheets.into_iter().take(50);
        doubts.extend(each.filter_map(|sheet| on_sheet(context, sheet, lacking)));
    }
    doubts
}

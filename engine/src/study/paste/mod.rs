//! What the clipboard holds, and where it lands in a grid.

mod block;
mod content;
mod fit;
mod line;
mod table;
#[cfg(test)]
mod tests;

use super::{Column, Study};
use crate::text::{among, folded};
pub use block::PastedBlock;
use content::{Content, column_at, width_of};
pub use line::values;
use line::{QUOTES, unquoted};
pub use table::PastedTable;

/// More than this belongs in a file, where the import's limits and progress apply.
const MOST_ROWS: usize = 50_000;

#[derive(Debug, PartialEq)]
pub enum Paste {
    /// One value, which the browser puts in as if typed.
    Text,
    /// Rows of cells to fill downward, and the grid column that each pasted column goes to.
    Block {
        columns: Vec<Column>,
        rows: Vec<Vec<String>>,
    },
    /// It has headings, or does not plainly fit, so it needs the import preview.
    Table,
}

/// Reads text pasted into the first of `grid`, which lists the columns from the cursor to the edge.
pub fn read(text: &str, grid: &[Column], study: &Study) -> Paste {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text = text.trim_start_matches('\u{feff}');
    let lines: Vec<_> = text.lines().collect();
    if text.trim().is_empty() || grid.is_empty() {
        return Paste::Text;
    }
    if lines.len() > MOST_ROWS || (lines.len() > 1 && has_headings(&lines)) {
        return Paste::Table;
    }
    let into_results = grid[0] == Column::Result;
    let Some(rows) = cells_of(&lines, into_results) else {
        return Paste::Table;
    };
    let rows = without_spacing(rows, grid == [Column::Result]);
    let needs_cleaning = text.contains('\t') || (into_results && text.contains(QUOTES));
    match rows.len() {
        1 if !needs_cleaning => Paste::Text,
        count if count > MOST_ROWS => Paste::Table,
        _ => fit::columns_for(&rows, grid, study)
            .map_or(Paste::Table, |columns| Paste::Block { columns, rows }),
    }
}

fn has_headings(lines: &[&str]) -> bool {
    let words = "analyte compound parameter result results conc concentration value date type method \
                 sampleid replicate1";
    let first = lines.iter().find(|line| !line.trim().is_empty());
    let mut cells = first
        .into_iter()
        .flat_map(|line| line.split(['\t', ',', ';']));
    cells.any(|cell| among(&folded(cell), words))
}

/// Splits lines into cells. Returns `None` for a table that only the import can split.
fn cells_of(lines: &[&str], into_results: bool) -> Option<Vec<Vec<String>>> {
    let filled: Vec<_> = lines
        .iter()
        .filter(|line| !line.trim().is_empty())
        .collect();
    let in_a_column = |cell: &str| vec![unquoted(cell).to_owned()];

    // Results on one line run down the column, unless a date among them makes them one row.
    if let [only] = filled.as_slice()
        && into_results
        && only
            .split('\t')
            .all(|cell| Content::of_cell(cell) != Content::Dates)
    {
        let run = if lines.len() == 1 && only.contains('\t') {
            only.split('\t').map(Into::into).collect()
        } else {
            values(only)
        };
        if run.len() > 1 {
            return Some(run.iter().map(|cell| in_a_column(cell)).collect());
        }
    }
    if lines.iter().any(|line| line.contains('\t')) {
        return tab_separated(lines);
    }
    if !into_results {
        return Some(lines.iter().map(|line| in_a_column(line)).collect());
    }
    // A line that splits is a slip, and is kept whole to be marked. If most do, it is a table.
    let mut split = 0;
    let rows = lines.iter().map(|line| match values(line).as_slice() {
        [value] => in_a_column(value),
        several => {
            split += usize::from(!several.is_empty());
            vec![line.trim().to_owned()]
        }
    });
    let rows = rows.collect();
    (split * 2 <= filled.len()).then_some(rows)
}

/// Empty columns at either side are dropped, since they were only selected along with the rest.
fn tab_separated(lines: &[&str]) -> Option<Vec<Vec<String>>> {
    // Excel puts a cell that has a line break in quotation marks.
    let opens_a_quote = |cell: &str| cell.starts_with(QUOTES) && !cell.ends_with(QUOTES);
    let mut rows = Vec::new();
    for line in lines {
        if line.split('\t').any(|cell| opens_a_quote(cell.trim())) {
            return None;
        }
        let cells = line.trim_end().split('\t');
        rows.push(
            cells
                .map(|cell| unquoted(cell).to_owned())
                .collect::<Vec<_>>(),
        );
    }
    let is_filled = |place: &usize| column_at(&rows, *place).any(|cell| !cell.is_empty());
    let first = (0..width_of(&rows)).find(is_filled).unwrap_or(0);
    for row in &mut rows {
        row.drain(..first.min(row.len()));
    }
    let is_words = |cell: &String| Content::of_cell(cell) == Content::Words;
    let is_headed = rows.len() > 1 && rows[0].len() > 1 && rows[0].iter().all(is_words);
    (!is_headed || rows[1].iter().all(is_words)).then_some(rows)
}

/// An empty row holds its place, as in a spreadsheet. But if no two values are next to each other,
/// the text may only be double spaced, and a plain list is better off without the gaps.
fn without_spacing(mut rows: Vec<Vec<String>>, is_plain_list: bool) -> Vec<Vec<String>> {
    let is_empty = |row: &Vec<String>| row.iter().all(String::is_empty);
    if rows.windows(2).all(|pair| pair.iter().any(is_empty)) {
        if is_plain_list {
            rows.retain(|row| !is_empty(row));
        } else if rows.first().is_some_and(|row| !is_empty(row)) {
            // Line breaks after the last value must not clear the cells below it.
            while rows.pop_if(|row| is_empty(row)).is_some() {}
        }
    }
    rows
}

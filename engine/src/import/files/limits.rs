//! How large a file may be. Each is checked before the memory is spent.

pub(super) const UNPACKED_BYTES: u64 = 250 << 20;
const ROWS: usize = 500_000;
const COLUMNS: usize = 1_000;
const STUDIES: usize = 5_000;
/// Twice what the largest text file could fill with four-character results.
const CELLS: usize = 25_000_000;

fn check(found: usize, most: usize, what: &str) -> Result<(), String> {
    if found > most {
        Err(format!("It has more than {what}, which is the limit."))
    } else {
        Ok(())
    }
}

pub(super) fn too_large_unpacked() -> String {
    "It unpacks to more than 250 MB, which is the limit. Save the sheet as CSV.".into()
}

/// `row` and `column` count from 1.
pub(super) fn check_place(row: usize, column: usize) -> Result<(), String> {
    check(row, ROWS, "500,000 rows")
        .map_err(|limit| format!("{limit} Something is in row {row}."))?;
    check(column, COLUMNS, "1,000 columns")
        .map_err(|limit| format!("{limit} Something is in column {column} of row {row}."))
}

pub(super) fn check_cells(cells: usize) -> Result<(), String> {
    check(cells, CELLS, "25 million cells")
}

pub(super) fn check_results(results: usize) -> Result<(), String> {
    check(results, ROWS, "500,000 results")
}

pub(super) fn check_studies(studies: usize) -> Result<(), String> {
    check(studies, STUDIES, "5,000 studies")
}

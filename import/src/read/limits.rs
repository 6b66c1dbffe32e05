//! How large a file may be. Each is checked before the memory is spent.

use super::refusal::Refusal;

const UNPACKED_BYTES: u64 = 250 << 20;
const ROWS: usize = 500_000;
pub(crate) const COLUMNS: usize = 1_000;
const STUDIES: usize = 5_000;
/// Twice what the largest text file could fill with four-character results.
const CELLS: usize = 25_000_000;

fn check(found: usize, most: usize, what: &'static str) -> Result<(), Refusal> {
    if found > most {
        return Err(Refusal::TooMany(what));
    }
    Ok(())
}

pub(super) fn check_unpacked(bytes: u64) -> Result<(), Refusal> {
    if bytes > UNPACKED_BYTES {
        return Err(Refusal::TooLargeUnpacked);
    }
    Ok(())
}

/// `row` and `column` count from 1.
pub(super) fn check_position(row: usize, column: usize) -> Result<(), Refusal> {
    if row > ROWS {
        Err(Refusal::TooManyRows(row))
    } else if column > COLUMNS {
        Err(Refusal::TooManyColumns { row, column })
    } else {
        Ok(())
    }
}

pub(crate) fn check_cells(cells: usize) -> Result<(), Refusal> {
    check(cells, CELLS, "25 million cells")
}

pub(crate) fn check_results(results: usize) -> Result<(), Refusal> {
    check(results, ROWS, "500,000 results")
}

pub(crate) fn check_studies(studies: usize) -> Result<(), Refusal> {
    check(studies, STUDIES, "5,000 studies")
}

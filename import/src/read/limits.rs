//! How large a file may be. Each is checked before the memory is spent.

use super::refusal::Refusal;

const UNPACKED_BYTES: usize = 250 << 20;
const ROWS: usize = 500_000;
pub(crate) const COLUMNS: usize = 1_000;
const STUDIES: usize = 5_000;
/// Twice what the largest text file could fill with four-character results.
const CELLS: usize = 25_000_000;
/// A text in a workbook's list takes about five times a cell's memory.
const SHARED_STRINGS: usize = CELLS / 5;

fn check(found: usize, most: usize, what: &'static str) -> Result<(), Refusal> {
    if found > most {
        return Err(Refusal::TooMany(what));
    }
    Ok(())
}

pub(super) fn check_unpacked(bytes: u64) -> Result<(), Refusal> {
    if bytes > UNPACKED_BYTES as u64 {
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

/// Counts a workbook's filled cells and their text, since a small file can repeat one many times.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    cells: usize,
    bytes: usize,
}

impl Tally {
    pub(super) fn add(&mut self, text: &str) -> Result<(), Refusal> {
        self.cells += usize::from(!text.is_empty());
        self.bytes += text.len();
        check_cells(self.cells)?;
        check(self.bytes, UNPACKED_BYTES, "250 MB of text in its cells")
    }
}

pub(super) fn check_shared_strings(strings: usize) -> Result<(), Refusal> {
    check(strings, SHARED_STRINGS, "5 million different texts")
}

pub(crate) fn check_results(results: usize) -> Result<(), Refusal> {
    check(results, ROWS, "500,000 results")
}

pub(crate) fn check_studies(studies: usize) -> Result<(), Refusal> {
    check(studies, STUDIES, "5,000 studies")
}

//! A sheet's filled cells, as the user sees them. Empty rows and cells take no room.

use std::ops::Range;

use super::limits;
use super::refusal::Refusal;

bitflags::bitflags! {
    /// What a cell shows besides its text.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct CellMarks: u8 {
        const HIDDEN_ROW = 1;
        const HIDDEN_COLUMN = 1 << 1;
        const STRUCK = 1 << 2;
        /// The cell has the text of the cell above, with which it is merged.
        const MERGED = 1 << 3;
        const UNCALCULATED = 1 << 4;
    }
}

#[derive(Clone, Copy)]
struct Cell {
    column: u16,
    marks: CellMarks,
    /// The cell's text ends at this byte of `Table::text`.
    end: u32,
}

#[derive(Clone, Copy)]
struct RowEntry {
    /// Rows are numbered from 1, as in a spreadsheet.
    number: u32,
    /// The row's cells end at this index of `Table::cells`.
    cells_end: u32,
}

/// How a text file was split into cells.
pub(crate) struct Delimited {
    pub(crate) delimiter: u8,
    /// Each of the first rows has this many fields, empty ones included.
    pub(crate) field_counts: Vec<usize>,
}

impl Delimited {
    pub(super) fn by(delimiter: u8) -> Self {
        Self {
            delimiter,
            field_counts: vec![],
        }
    }
}

#[derive(Default)]
pub(crate) struct Table {
    text: String,
    cells: Vec<Cell>,
    rows: Vec<RowEntry>,
    /// This is the union of every cell's marks.
    pub(crate) marks: CellMarks,
    /// This is `None` for a workbook's sheet.
    pub(crate) delimited: Option<Delimited>,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) number: usize,
    text: &'a str,
    start: u32,
    cells: &'a [Cell],
}

impl Table {
    /// Cells come in reading order. `row` counts from 1 and `column` from 0.
    pub(super) fn push(
        &mut self,
        row: usize,
        column: usize,
        text: &str,
        marks: CellMarks,
    ) -> Result<(), Refusal> {
        if text.trim().is_empty() {
            return Ok(());
        }
        let last = self.rows.last().zip(self.cells.last());
        let last = last.map_or((0, 0), |(row, cell)| {
            (row.number as usize, usize::from(cell.column))
        });
        limits::check_position(row, column.saturating_add(1))?;
        if (row, column) <= last || row == 0 {
            return Err(Refusal::Damaged(format!(
                "the cells of row {row} are out of order"
            )));
        }
        self.text.push_str(text);
        self.marks |= marks;
        self.cells.push(Cell {
            column: column as u16,
            marks,
            end: self.text.len() as u32,
        });
        if row == last.0 {
            self.rows.pop();
        }
        self.rows.push(RowEntry {
            number: row as u32,
            cells_end: self.cells.len() as u32,
        });
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn has_comma(&self) -> bool {
        self.text.contains(',')
    }

    /// `place` counts the filled rows, from 0.
    pub(crate) fn row(&self, place: usize) -> Row<'_> {
        let first = place
            .checked_sub(1)
            .map_or(0, |before| self.rows[before].cells_end as usize);
        Row {
            number: self.rows[place].number as usize,
            text: &self.text,
            start: first
                .checked_sub(1)
                .map_or(0, |before| self.cells[before].end),
            cells: &self.cells[first..self.rows[place].cells_end as usize],
        }
    }

    /// Finds the place of the first row with this number or a higher one.
    pub(crate) fn place_of(&self, number: usize) -> usize {
        self.rows
            .partition_point(|row| (row.number as usize) < number)
    }

    /// Gives the places of the rows that have these numbers.
    pub(crate) fn places(&self, numbers: &Range<usize>) -> Range<usize> {
        self.place_of(numbers.start)..self.place_of(numbers.end)
    }

    /// Finds the row that has this number, if it is filled.
    pub(crate) fn numbered(&self, number: usize) -> Option<Row<'_>> {
        self.rows_from(self.place_of(number))
            .next()
            .filter(|row| row.number == number)
    }

    pub(crate) fn rows(
        &self,
        places: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (places.start..places.end.min(self.len())).map(|place| self.row(place))
    }

    pub(crate) fn rows_from(
        &self,
        first: usize,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        self.rows(first..self.len())
    }
}

impl<'a> Row<'a> {
    fn cell(&self, place: usize) -> &'a str {
        let start = place
            .checked_sub(1)
            .map_or(self.start, |before| self.cells[before].end);
        &self.text[start as usize..self.cells[place].end as usize]
    }

    fn place(&self, column: usize) -> Option<usize> {
        let found = self
            .cells
            .binary_search_by_key(&column, |cell| usize::from(cell.column));
        found.ok()
    }

    /// Gives the row as if it had no other columns.
    pub(crate) fn within(self, columns: &Range<usize>) -> Self {
        let before = |column| {
            self.cells
                .partition_point(|it| usize::from(it.column) < column)
        };
        let (first, end) = (before(columns.start), before(columns.end));
        Self {
            start: first
                .checked_sub(1)
                .map_or(self.start, |it| self.cells[it].end),
            cells: &self.cells[first..end.max(first)],
            ..self
        }
    }

    pub(crate) fn untrimmed(&self, column: usize) -> &'a str {
        self.place(column).map_or("", |place| self.cell(place))
    }

    pub(crate) fn get(&self, column: usize) -> &'a str {
        self.untrimmed(column).trim()
    }

    pub(crate) fn marks(&self, column: usize) -> CellMarks {
        self.place(column)
            .map_or(CellMarks::empty(), |place| self.cells[place].marks)
    }

    pub(super) fn all_marks(&self) -> CellMarks {
        self.cells.iter().map(|cell| cell.marks).collect()
    }

    pub(crate) fn filled(
        self,
    ) -> impl DoubleEndedIterator<Item = (usize, &'a str)> + ExactSizeIterator + Clone {
        (0..self.cells.len()).map(move |place| {
            (
                usize::from(self.cells[place].column),
                self.cell(place).trim(),
            )
        })
    }

    /// Gives the columns that are filled.
    pub(crate) fn texts(self) -> impl Iterator<Item = &'a str> + Clone {
        self.filled().map(|cell| cell.1)
    }

    /// Gives the text of its first filled cell.
    pub(crate) fn label(self) -> &'a str {
        self.texts().next().unwrap_or("")
    }

    /// Counts its filled cells.
    pub(crate) fn count(self) -> usize {
        self.cells.len()
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.cells.iter().map(|cell| cell.column.into())
    }

    pub(crate) fn width(&self) -> usize {
        self.cells
            .last()
            .map_or(0, |cell| usize::from(cell.column) + 1)
    }
}

/// Names a column as a spreadsheet does: `A`, `Z`, `AA`.
pub(crate) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 {
        last.into()
    } else {
        format!("{}{last}", letters(column / 26 - 1))
    }
}

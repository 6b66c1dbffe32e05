//! A sheet's filled cells as text. Empty rows and cells take no room.

use super::limits;

#[derive(Default)]
pub(super) struct Table {
    text: String,
    /// Each cell's column, and where its text ends.
    cells: Vec<(u16, u32)>,
    /// Each row's number, from 1, and where its cells end.
    rows: Vec<(u32, u32)>,
    /// For delimited text: the delimiter, and how many fields each of the first rows has.
    pub(super) delimited: Option<(u8, Vec<usize>)>,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) number: usize,
    text: &'a str,
    start: u32,
    cells: &'a [(u16, u32)],
}

impl Table {
    /// Cells come in reading order. `row` counts from 1 and `column` from 0.
    pub(super) fn push(&mut self, row: usize, column: usize, text: &str) -> Result<(), String> {
        if text.is_empty() || (!text.as_bytes()[0].is_ascii_graphic() && text.trim().is_empty()) {
            return Ok(());
        }
        let last = self
            .rows
            .last()
            .zip(self.cells.last())
            .map_or((0, 0), |(row, cell)| (row.0 as usize, usize::from(cell.0)));
        limits::check_place(row, column + 1)?;
        limits::check_cells(self.cells.len() + 1)?;
        if (row, column) <= last {
            return Err(format!(
                "It is damaged: the cells of row {row} are out of order."
            ));
        }
        if (self.text.len() + text.len()) as u64 > limits::UNPACKED_BYTES {
            return Err(limits::too_large_unpacked());
        }
        self.text.push_str(text);
        self.cells.push((column as u16, self.text.len() as u32));
        if row == last.0 {
            self.rows.pop();
        }
        self.rows.push((row as u32, self.cells.len() as u32));
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn has_comma(&self) -> bool {
        self.text.contains(',')
    }

    pub(super) fn row(&self, place: usize) -> Row<'_> {
        let first = place
            .checked_sub(1)
            .map_or(0, |before| self.rows[before].1 as usize);
        let start = first
            .checked_sub(1)
            .map_or(0, |before| self.cells[before].1);
        Row {
            number: self.rows[place].0 as usize,
            text: &self.text,
            start,
            cells: &self.cells[first..self.rows[place].1 as usize],
        }
    }

    pub(super) fn rows_from(
        &self,
        first: usize,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        (first..self.len()).map(|place| self.row(place))
    }

    /// Columns from `first_column` on become rows, with the labels as the first.
    pub(super) fn turned(&self, first_column: usize, rows: &[Row<'_>]) -> Result<Self, String> {
        let mut cells: Vec<_> = rows
            .iter()
            .enumerate()
            .flat_map(|(place, row)| {
                row.filled()
                    .map(move |(column, text)| (column, place, text))
            })
            .collect();
        cells.sort_by_key(|cell| cell.0);
        let mut turned = Self {
            delimited: self.delimited.as_ref().map(|found| (found.0, vec![])),
            ..Self::default()
        };
        for (column, place, text) in cells.into_iter().filter(|cell| cell.0 >= first_column) {
            turned.push(column + 1, place, text).map_err(
                |_| "It has more than 1,000 labelled rows. Put the results in one column under the heading Result.",
            )?;
        }
        Ok(turned)
    }
}

impl<'a> Row<'a> {
    fn cell(&self, place: usize) -> &'a str {
        let start = place
            .checked_sub(1)
            .map_or(self.start, |before| self.cells[before].1);
        &self.text[start as usize..self.cells[place].1 as usize]
    }

    pub(super) fn untrimmed(&self, column: usize) -> &'a str {
        let direct = self
            .cells
            .get(column)
            .filter(|cell| usize::from(cell.0) == column)
            .map(|_| column);
        direct
            .or_else(|| {
                self.cells
                    .binary_search_by_key(&column, |cell| usize::from(cell.0))
                    .ok()
            })
            .map_or("", |place| self.cell(place))
    }

    pub(super) fn get(&self, column: usize) -> &'a str {
        crate::text::trimmed(self.untrimmed(column))
    }

    pub(super) fn filled(
        self,
    ) -> impl DoubleEndedIterator<Item = (usize, &'a str)> + ExactSizeIterator + Clone {
        (0..self.cells.len()).map(move |place| {
            (
                usize::from(self.cells[place].0),
                crate::text::trimmed(self.cell(place)),
            )
        })
    }

    pub(super) fn width(&self) -> usize {
        self.cells.last().map_or(0, |cell| usize::from(cell.0) + 1)
    }
}

/// `A`, `Z`, `AA`
pub(super) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 {
        last.into()
    } else {
        format!("{}{last}", letters(column / 26 - 1))
    }
}

//! Text that is pasted into a sheet whose rows and columns are fixed, where it keeps its shape.

use super::content::{Content, column_at};
use super::line::unquoted;

/// Plants write these on days with no sample.
const DASHES: [char; 3] = ['-', '–', '—'];

#[derive(Debug, PartialEq)]
pub enum PastedBlock {
    /// One value, which the browser puts in as if typed.
    Text,
    /// An empty cell holds its place, and clears the one that it lands on.
    Cells(Vec<Vec<String>>),
    /// It has headings or its own dates, so it needs the import preview.
    Table,
}

impl PastedBlock {
    pub fn read(text: &str) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let cell = |text| match unquoted(text) {
            dashes if dashes.trim_matches(DASHES).is_empty() => String::new(),
            text => text.to_owned(),
        };
        let lines = text.trim_start_matches('\u{feff}').lines();
        let rows: Vec<Vec<_>> = lines
            .map(|line| line.split('\t').map(cell).collect())
            .collect();
        let count = |row: &[String], content| {
            row.iter()
                .filter(|cell| Content::of_cell(cell) == content)
                .count()
        };
        match rows.as_slice() {
            [] => Self::Text,
            [only] if only.len() == 1 => Self::Text,
            [first, _, ..] if count(first, Content::Words) > count(first, Content::Values) => {
                Self::Table
            }
            _ if Content::of_column(column_at(&rows, 0)) == Content::Dates => Self::Table,
            _ => Self::Cells(rows),
        }
    }
}

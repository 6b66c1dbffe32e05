//! A study as a file has it, and how it crosses from the worker to the page.

use serde::{Deserialize, Serialize};

use crate::journal::Origins;
use crate::study::{Column, Kind, Measurement, Study};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Incoming {
    pub study: Study,
    pub origins: Origins,
    /// One of our own exports, which is a whole study and never part of one.
    pub is_exported: bool,
}

/// In place of a column's number: the name of the sheet that the next rows are from, and the end of a
/// row, to which its kind is added.
const SHEET: u8 = 100;
const END: u8 = 101;
/// Rows count from 1.
const NO_ORIGIN: u32 = 0;
#[cfg(feature = "files")]
const USUAL_ROW: usize = 48;

#[cfg(feature = "files")]
fn put_number(bytes: &mut Vec<u8>, tag: u8, number: u32) {
    let [a, b, c, d] = number.to_le_bytes();
    bytes.extend_from_slice(&[tag, a, b, c, d]);
}

#[cfg(feature = "files")]
fn put(bytes: &mut Vec<u8>, tag: u8, text: &str) {
    put_number(bytes, tag, text.len() as u32);
    // A browser takes longer to start copying a block than to copy so few bytes.
    for byte in text.bytes() {
        bytes.push(byte);
    }
}

impl Incoming {
    /// A line of JSON without the rows, and then each row's cells that differ from those of the row
    /// before, and its number in the file. As JSON they take the page three times as long.
    #[cfg(feature = "files")]
    pub(crate) fn pack(&mut self, bytes: &mut Vec<u8>) -> serde_json::Result<()> {
        let rows = std::mem::take(&mut self.study.measurements);
        let origins = std::mem::take(&mut self.origins);
        let head = serde_json::to_writer(&mut *bytes, &self);
        (self.study.measurements, self.origins) = (rows, origins);
        head?;
        bytes.reserve(self.study.measurements.len() * USUAL_ROW);
        bytes.push(b'\n');
        let mut before = &Measurement::new(Kind::Spike);
        let (mut origins, mut last_sheet) = (self.origins.iter(), "");
        for row in &self.study.measurements {
            for (column, text) in row.cells_unlike(before) {
                put(bytes, column as u8, text);
            }
            let (sheet, number) = origins.next().unwrap_or((last_sheet, NO_ORIGIN));
            if std::mem::replace(&mut last_sheet, sheet) != sheet {
                put(bytes, SHEET, sheet);
            }
            put_number(bytes, END + row.kind as u8, number);
            before = row;
        }
        Ok(())
    }

    /// Each row gets its id now, since to give it one later would take a copy of it.
    pub fn unpack(bytes: &[u8], new_id: &mut dyn FnMut() -> u32) -> Option<Self> {
        let (json, rows) = bytes.split_at(bytes.iter().position(|byte| *byte == b'\n')?);
        let mut incoming: Self = serde_json::from_str(str::from_utf8(json).ok()?).ok()?;
        let (mut row, mut rest) = (Measurement::new(Kind::Spike), &rows[1..]);
        let mut sheet = "";
        while let Some((&[tag, a, b, c, d], after)) = rest.split_first_chunk() {
            let number = u32::from_le_bytes([a, b, c, d]);
            rest = after;
            if let Some(kind) = tag.checked_sub(END) {
                (row.id, row.kind) = (new_id(), *Kind::ALL.get(usize::from(kind))?);
                incoming.study.push(row.clone());
                if number != NO_ORIGIN {
                    incoming.origins.push((sheet, number));
                }
                continue;
            }
            let (text, after) = rest.split_at_checked(number as usize)?;
            match (tag, str::from_utf8(text).ok()?) {
                (SHEET, name) => sheet = name,
                (column, text) => row.set(*Column::ALL.get(usize::from(column))?, text),
            }
            rest = after;
        }
        rest.is_empty().then_some(incoming)
    }
}

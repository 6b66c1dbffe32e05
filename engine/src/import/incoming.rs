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

/// Ends a row, in place of a column's number. Its kind follows.
const END: u8 = u8::MAX;
#[cfg(feature = "files")]
const USUAL_ROW: usize = 48;

impl Incoming {
    /// A line of JSON without the rows, and then each row's cells that differ from those of the row
    /// before: the column, the length and the text. As JSON they take the page three times as long.
    #[cfg(feature = "files")]
    pub(crate) fn pack(&mut self) -> serde_json::Result<Vec<u8>> {
        let rows = std::mem::take(&mut self.study.measurements);
        let head = serde_json::to_vec(&self);
        self.study.measurements = rows;
        let mut bytes = head?;
        bytes.reserve(self.study.measurements.len() * USUAL_ROW);
        bytes.push(b'\n');
        let mut before = &Measurement::new(Kind::Spike);
        for row in &self.study.measurements {
            for column in row.columns_unlike(before) {
                let text = row.typed(column).as_bytes();
                let [a, b, c, d] = (text.len() as u32).to_le_bytes();
                // A browser takes longer to start copying a block than to copy so few bytes.
                for byte in [column as u8, a, b, c, d].iter().chain(text) {
                    bytes.push(*byte);
                }
            }
            bytes.push(END);
            bytes.push(row.kind as u8);
            before = row;
        }
        Ok(bytes)
    }

    /// Each row gets its id now, since to give it one later would take a copy of it.
    pub fn unpack(bytes: &[u8], new_id: &mut dyn FnMut() -> u32) -> Option<Self> {
        let (json, rows) = bytes.split_at(bytes.iter().position(|byte| *byte == b'\n')?);
        let mut incoming: Self = serde_json::from_str(str::from_utf8(json).ok()?).ok()?;
        let (mut row, mut rest) = (Measurement::new(Kind::Spike), &rows[1..]);
        loop {
            match rest {
                [] => return Some(incoming),
                [END, kind, after @ ..] => {
                    (row.kind, rest) = (*Kind::ALL.get(usize::from(*kind))?, after);
                    row.id = new_id();
                    incoming.study.push(row.clone());
                }
                [column, after @ ..] => {
                    let (length, after) = after.split_first_chunk()?;
                    let (text, after) =
                        after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
                    row.set(
                        *Column::ALL.get(usize::from(*column))?,
                        str::from_utf8(text).ok()?,
                    );
                    rest = after;
                }
            }
        }
    }
}

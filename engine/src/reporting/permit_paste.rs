//! Pasting a block of limits into a permit's table.

use super::permit_table::PermitTable;
use crate::study::Field;
use crate::study::paste::PastedBlock;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LimitsNotPasted {
    #[error("Nothing was pasted, because the block has headings. Copy only the numbers.")]
    HasHeadings,
    #[error(
        "Nothing was pasted, because the block runs past the edge of the table. Click the box \
         where its top left number belongs, and paste again."
    )]
    DoesNotFit,
    #[error(
        "Nothing was pasted, because “{text}” would land where {test} has no box. Check that the \
         block's rows and columns are in the same order as the table's."
    )]
    NoBox { test: String, text: String },
}

impl PermitTable {
    /// Pastes down from the row `top`, and across `columns`. A block that does not fit is probably
    /// misplaced, so none of it is entered. Returns false for one value, which is left to its box.
    pub fn paste(
        &mut self,
        top: usize,
        columns: &[&'static Field],
        text: &str,
    ) -> Result<bool, LimitsNotPasted> {
        let block = match PastedBlock::read(text) {
            PastedBlock::Text => return Ok(false),
            PastedBlock::Table => return Err(LimitsNotPasted::HasHeadings),
            PastedBlock::Cells(block) => block,
        };
        let mut rows = self.rows.clone();
        for (place, cells) in (top..).zip(block) {
            for (column, text) in cells.into_iter().enumerate() {
                match rows.get_mut(place).zip(columns.get(column)) {
                    Some((row, field)) if row.has_box(field) => row.set(field, &text),
                    _ if text.is_empty() => {}
                    Some((row, _)) => {
                        let test = row.name.clone();
                        return Err(LimitsNotPasted::NoBox { test, text });
                    }
                    None => return Err(LimitsNotPasted::DoesNotFit),
                }
            }
        }
        self.rows = rows;
        Ok(true)
    }
}

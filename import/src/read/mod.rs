//! Step one: from a file's bytes to its cells, as the user sees them.
//!
//! calamine gives a workbook's values alone. A format, a superscript or a hidden row changes what a
//! value means, so the three kinds of workbook are read here, and a test compares the values with its.

mod cell_style;
pub(crate) mod limits;
mod number_format;
mod ods;
mod package;
mod refusal;
mod relationships;
mod sheet;
mod sheet_builder;
mod signature;
pub(crate) mod superscript;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod xls;
mod xlsx;

use mdl_engine::encoding::{Decoded, SavedIn, WINDOWS_1252, decode};
use refusal::OtherFormat;
pub(crate) use refusal::Refusal;
pub(crate) use sheet::Sheet;
pub(crate) use table::{CellMarks, Row, Table, letters};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND: &[u8] = b"\xD0\xCF\x11\xE0";

/// A file, read as far as its cells.
pub(crate) struct SourceFile {
    pub(crate) name: String,
    /// The file is not Unicode, so its encoding had to be guessed.
    pub(crate) is_windows_1252: bool,
    /// Empty sheets are left out.
    pub(crate) sheets: Vec<Sheet>,
}

impl SourceFile {
    /// The bytes decide what a file is, not its name.
    pub(crate) fn read(
        name: &str,
        bytes: &[u8],
        progress: &dyn Fn(String),
    ) -> Result<Self, Refusal> {
        super::size_limit::check(bytes.len())?;
        let mut is_windows_1252 = false;
        let mut sheets = if bytes.starts_with(COMPOUND) {
            xls::read(bytes)?
        } else if bytes.starts_with(ZIP) {
            let mut package = package::Package::open(bytes)?;
            if package.has("content.xml") || package.has("encrypted-package") {
                ods::read(&mut package)?
            } else {
                xlsx::read(&mut package, progress)?
            }
        } else if signature::is_early_excel(bytes) {
            return Err(OtherFormat::EarlyExcel.into());
        } else {
            let Decoded { text, saved_in } = decode(bytes, WINDOWS_1252);
            signature::check_is_table(&text)?;
            // Every Western encoding has µ at the same byte, so that letter alone is no guess.
            is_windows_1252 = matches!(saved_in, SavedIn::Other(_))
                && text.contains(|c: char| !c.is_ascii() && c != 'µ');
            let table = text::read(text, progress)?;
            vec![Sheet::new(String::new(), false, table)]
        };
        sheets.retain(|sheet| sheet.table.len() > 0);
        if sheets.is_empty() {
            return Err(Refusal::Empty);
        }
        Ok(Self {
            name: name.into(),
            is_windows_1252,
            sheets,
        })
    }
}

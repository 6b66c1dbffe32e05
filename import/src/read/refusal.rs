//! Why a file, or one of its sheets, cannot be imported at all.

use crate::size_limit::TooLarge;
use mdl_engine::words::quoted;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("It is empty.")]
    Empty,
    #[error("It is a PDF. Export the results as CSV or a workbook instead.")]
    Pdf,
    #[error("It is not a table. Use CSV, text, .xlsx, .xls or .ods.")]
    NotATable,
    #[error("It is {0}. Open it in Excel and save it as .xlsx.")]
    OtherFormat(#[from] OtherFormat),
    #[error(
        "It is a lab file that another program has changed. Save it as UTF-8, starting at the first {{."
    )]
    ChangedLabFile,
    #[error("It is a zip file or a document, not a workbook. Import the CSV or workbook itself.")]
    NotAWorkbook,
    #[error("The workbook is protected by a password. Save a copy without one.")]
    Protected,
    #[error("The workbook is damaged or cut off: {0}. Get a new copy of it.")]
    Damaged(String),
    #[error("Row {0} opens a quotation mark and does not close it.")]
    OpenQuote(usize),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("It unpacks to more than 250 MB, which is the limit. Save the sheet as CSV.")]
    TooLargeUnpacked,
    #[error("It has more than 500,000 rows, which is the limit. Something is in row {0}.")]
    TooManyRows(usize),
    #[error(
        "It has more than 1,000 columns, which is the limit. Something is in column {column} of row {row}."
    )]
    TooManyColumns { row: usize, column: usize },
    #[error("It has more than {0}, which is the limit. Split it into smaller files.")]
    TooMany(&'static str),
    #[error("{1} That is in the sheet {name}.", name = quoted(.0))]
    InSheet(String, Box<Self>),
    /// What is wrong with one of our own exports.
    #[error("{0}")]
    Export(String),
}

/// A kind of file that Excel opens, and that is not read here.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum OtherFormat {
    #[error("a web page, whatever its name says")]
    WebPage,
    #[error("an XML file, whatever its name says")]
    Xml,
    #[error("a SYLK file")]
    Sylk,
    #[error("in the old format of Excel 2 to 4")]
    EarlyExcel,
    #[error("an .xlsb workbook")]
    Xlsb,
    #[error("a workbook that was compressed in an unusual way")]
    Compression,
}

impl Refusal {
    /// Adds the sheet's name to a refusal that names a row or a column.
    pub(super) fn in_sheet(self, name: &str) -> Self {
        match self {
            Self::TooManyRows(_) | Self::TooManyColumns { .. } => {
                Self::InSheet(name.into(), self.into())
            }
            _ => self,
        }
    }

    pub(super) fn no_contents() -> Self {
        Self::Damaged("its list of contents cannot be read".into())
    }

    pub(super) fn lost_sheet(name: &str) -> Self {
        Self::Damaged(format!("the sheet {} cannot be read", quoted(name)))
    }

    pub(super) fn lost_text(row: usize) -> Self {
        Self::Damaged(format!("the text of a cell in row {row} is missing"))
    }
}

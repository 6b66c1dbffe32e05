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
    #[error(
        "It is a web page or XML, whatever its name. Open it in Excel and save it as .xlsx or CSV."
    )]
    Markup,
    #[error(
        "It is a lab file that another program has changed. Save it as UTF-8, starting at the first {{."
    )]
    ChangedLabFile,
    #[error("It is an .xlsb workbook. Save it as .xlsx.")]
    Xlsb,
    #[error("It is a zip file or a document, not a workbook.")]
    NotAWorkbook,
    #[error("The workbook is protected by a password. Save a copy without one.")]
    Protected,
    #[error("The workbook is damaged or cut off ({0}).")]
    Damaged(String),
    #[error("It cannot be read as CSV: {0}")]
    NotCsv(String),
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
    #[error("It has more than {0}, which is the limit.")]
    TooMany(&'static str),
    #[error("{1} That is in the sheet {name}.", name = quoted(.0))]
    InSheet(String, Box<Self>),
    /// What is wrong with one of our own exports.
    #[error("{0}")]
    Export(String),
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

    pub(super) fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::Damaged(cause.to_string())
    }
}

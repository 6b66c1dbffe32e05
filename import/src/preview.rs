//! What the worker tells the page of an import.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::question::Question;
use crate::request::ImportAs;
use mdl_engine::journal::Choices;
use mdl_engine::study::Kind;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub import_as: ImportAs,
    /// They are in the order in which they should be put, since causes come before their symptoms.
    pub questions: Vec<Question>,
    /// Each type or name of the file's rows has a choice of its kind.
    pub types: Vec<RowType>,
    pub notes: Vec<String>,
    pub skipped: Vec<SkippedRows>,
    /// Only the first studies have a plot, since the preview lists no more.
    pub dot_plots: Vec<DotPlot>,
    /// The lab keeps these layouts, which the user has changed, for the next file.
    pub layouts: BTreeMap<String, Choices>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RowType {
    /// The question's text is the type, as the file writes it.
    pub question: Question,
    pub rows: usize,
}

/// A small plot of a study's results, with a series for each kind of result and one for the zero line.
pub type DotPlot = Vec<DotSeries>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DotSeries {
    /// The CSS class is the name of the kind of result, or `zero`.
    pub class: String,
    /// The caption gives the count and the range of the results.
    pub caption: String,
    /// This is an SVG path in a box of 240 by 44.
    pub path: String,
}

/// Rows or columns that are left out for one reason.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SkippedRows {
    /// They are named in words, such as `rows 6–8 of Blanks`.
    pub rows: String,
    pub reason: String,
}

/// Which cells the grid has drawn. It starts at this row number, and at this column from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Viewport {
    /// `None` means the first sheet that is read.
    pub sheet: Option<usize>,
    pub row: usize,
    pub column: usize,
}

/// As much of one sheet as the grid draws at once. Empty rows and columns are there too.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GridView {
    /// This always names a sheet, and a row and a column that the sheet has.
    pub viewport: Viewport,
    /// A text file has one sheet, with no name.
    pub sheets: Vec<SheetTab>,
    /// This is the number of the sheet's last row.
    pub last_row: usize,
    /// There is one for each of the sheet's columns, drawn or not.
    pub columns: Vec<GridColumn>,
    pub lines: Vec<GridLine>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SheetTab {
    pub name: String,
    pub is_used: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GridColumn {
    pub letters: String,
    /// The column's usual texts have this many characters.
    pub width: usize,
    /// This says what the column is taken for in the first table in view, or is empty.
    pub taken_for: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GridLine {
    pub number: usize,
    /// This is the kind of the row's results, or why it has none.
    pub taken_for: String,
    /// The first is in the viewport's column.
    pub cells: Vec<GridCell>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GridCell {
    pub text: String,
    pub taken_for: CellUse,
    pub is_struck: bool,
    pub is_hidden: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum CellUse {
    #[default]
    NotUsed,
    Heading,
    Detail,
    Result(Kind),
    Excluded,
}

impl GridView {
    pub const ROWS: usize = 60;
    pub const COLUMNS: usize = 40;
}

//! A layout: all that must be known to turn a file's cells into results. It is plain data, which
//! `guess/` proposes and `apply/` follows with no guess of its own.

mod exception;
mod kinds;
mod source;

use std::collections::HashMap;
use std::ops::Range;

pub(crate) use exception::{Exception, Skip, SkippedRow};
pub(crate) use kinds::{BETWEEN_PARTS, Kinds, LabelBy, LabelTexts, PointedCells, label};
pub(crate) use source::{Caption, Detail, Lookup, Source, WrittenResult};

use crate::area::Area;
use crate::read::{Row, SourceFile, Table, letters};
use crate::role::Role;
use mdl_engine::study::dates::DateOrder;
use mdl_engine::study::reading::Comma;
use mdl_engine::words::quoted;

/// One table of a sheet. Throughout the import, a row's "place" is its index among the sheet's
/// filled rows, and its "number" is the one that the user sees.
#[derive(Default)]
pub(crate) struct TableLayout {
    /// A sheet's tables cover it, and do not overlap.
    pub(crate) area: Area,
    pub(crate) is_read: bool,
    /// The signature is made from the headings, and recognizes the same table in a later file.
    pub(crate) signature: String,
    /// These are places.
    pub(crate) heading_rows: Range<usize>,
    /// The headings and the roles are indexed by the sheet's columns.
    pub(crate) headings: Vec<String>,
    pub(crate) roles: Vec<Role>,
    pub(crate) captions: Vec<Caption>,
    /// The places of the rows that may hold results.
    pub(crate) data: Vec<usize>,
    pub(crate) not_data: Vec<SkippedRow>,
    pub(crate) sources: Vec<Source>,
    pub(crate) grouping: Grouping,
    pub(crate) kinds: Kinds,
    pub(crate) conventions: Conventions,
    /// They are indexed by a result's row number and column.
    pub(crate) exceptions: HashMap<[usize; 2], Vec<Exception>>,
    /// Rows of one sample, day and batch are one result: their mean.
    pub(crate) joins_repeats: bool,
}

/// What sets a table's studies apart.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Grouping {
    #[default]
    Names,
    /// Each row is a study, even if another has the same analyte.
    Rows,
    /// Each column is, as in Appendix C.
    Columns,
}

/// How a table writes numbers, dates and flags, which one cell alone cannot show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conventions {
    pub(crate) comma: Comma,
    /// In a workbook, a number without a comma is a stored number, whose point is always decimal.
    pub(crate) from_workbook: bool,
    pub(crate) order: DateOrder,
    /// A number flagged U is a limit, and not a reading.
    pub(crate) flagged_is_limit: bool,
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            comma: Comma::Open,
            from_workbook: false,
            order: DateOrder::MonthFirst,
            flagged_is_limit: false,
        }
    }
}

impl Conventions {
    pub(crate) fn comma_in(self, text: &str) -> Comma {
        if self.from_workbook && !text.contains(',') {
            Comma::Open
        } else {
            self.comma
        }
    }
}

/// Whether these are the headings of our own results CSV. It has each reading before its dilution,
/// and the test's limits beside any of the sample's own.
pub(crate) fn is_our_results_csv(headings: &[String]) -> bool {
    ["Report as", "Outcome"]
        .iter()
        .all(|ours| headings.iter().any(|heading| heading == ours))
}

/// Names a column for the user, as in `“Status”` or `column D`.
pub(crate) fn column_name(headings: &[String], column: usize) -> String {
    match headings.get(column).filter(|heading| !heading.is_empty()) {
        Some(heading) => quoted(heading),
        None => format!("column {}", letters(column)),
    }
}

/// Names a table for the user, as in `the sheet “Blanks”` or `rows 9–16`.
pub(crate) fn table_name(area: &Area, file: &SourceFile) -> String {
    let sheet = &file.sheets[area.sheet];
    let places = sheet.table.places(&area.rows);
    let mut parts = Vec::new();
    if !places.is_empty() && places.len() < sheet.table.len() {
        let [first, last] = [places.start, places.end - 1].map(|it| sheet.table.row(it).number);
        parts.push(format!("rows {first}–{last}"));
    }
    if area.columns != Area::ALL_COLUMNS {
        parts.push(format!(
            "the table at column {}",
            letters(area.columns.start)
        ));
    }
    match sheet.name.as_str() {
        "" if parts.is_empty() => parts.push("the file".into()),
        "" => {}
        name => parts.push(format!("the sheet {}", quoted(name))),
    }
    parts.join(" of ")
}

impl TableLayout {
    pub(crate) fn cells<'a>(&self, file: &'a SourceFile) -> &'a Table {
        &file.sheets[self.area.sheet].table
    }

    /// Gives the rows that may hold results.
    pub(crate) fn rows<'a>(
        &'a self,
        file: &'a SourceFile,
    ) -> impl Iterator<Item = Row<'a>> + Clone {
        self.data.iter().map(|place| self.cells(file).row(*place))
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        self.sources.iter().any(|it| it.has(role))
    }

    pub(crate) fn columns(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        (0..self.roles.len()).filter(move |column| self.roles[*column] == role)
    }

    /// Gives the columns of results. With no other, the raw results are those.
    pub(crate) fn result_columns(&self) -> Vec<usize> {
        let all = (0..self.roles.len()).filter(|it| self.roles[*it].holds_results());
        match all.clone().next() {
            Some(_) => all.collect(),
            None => self.columns(Role::Raw).collect(),
        }
    }

    pub(crate) fn except(&mut self, row: usize, column: usize, exception: Exception) {
        let own = self.exceptions.entry([row, column]).or_default();
        own.push(exception);
    }
}

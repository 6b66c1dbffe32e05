//! An export in parts: each is a section of its CSV, and a sheet of its workbook.

use serde::{Deserialize, Serialize};

use super::csv;
use super::layout::{self, LayoutRows, Medium};
use crate::evaluation::{Evaluation, Table};
use crate::reporting::sheet::MonthSheet;
use crate::study::Study;

#[derive(Serialize, Deserialize)]
pub struct ExportPart {
    pub(super) title: String,
    pub(super) lines: Vec<String>,
    pub(super) tables: Vec<Table>,
    pub(super) sheet: Option<(Study, Evaluation)>,
}

impl ExportPart {
    /// Returns the title, lines and tables, which stand above the rows of the part's study.
    pub(super) fn head(&self) -> LayoutRows<'_> {
        let mut rows = vec![vec![layout::LayoutCell::Heading(&self.title)]];
        rows.extend(self.lines.iter().map(|line| vec![layout::text(line)]));
        for table in &self.tables {
            layout::table_rows(&mut rows, table, false);
        }
        rows.push(vec![]);
        rows
    }
}

pub fn as_csv(parts: &[ExportPart]) -> String {
    let (nothing, mut lines) = (Study::default(), Vec::new());
    for part in parts {
        lines.extend(csv::texts(&nothing, part.head()));
        if let Some((study, evaluation)) = &part.sheet {
            lines.extend(csv::texts(
                study,
                layout::rows(study, evaluation, Medium::Csv),
            ));
            lines.push(vec![]);
        }
    }
    csv::write(lines)
}

impl From<MonthSheet> for ExportPart {
    fn from(
        MonthSheet {
            title,
            notice,
            tables,
            ..
        }: MonthSheet,
    ) -> Self {
        Self {
            title,
            lines: vec![notice],
            tables,
            sheet: None,
        }
    }
}

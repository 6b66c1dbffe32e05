//! An export in parts: each is a section of its CSV, and a sheet of its workbook.

use serde::{Deserialize, Serialize};

use super::csv;
use super::layout::{self, LayoutRows, Medium};
use crate::evaluation::{Evaluation, Table};
use crate::reporting::form::FLOW_UNITS;
use crate::reporting::grid::PointFlows;
use crate::reporting::sheet::MonthSheet;
use crate::stats::number::show_up_to;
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

/// The flows' figures follow the tests' in the first table, and each day's flow is in the last.
pub fn month_csv(mut sheet: MonthSheet, flows: &[PointFlows]) -> String {
    let mut days = Vec::new();
    for at in flows {
        for (id, figure) in at.figures() {
            let value = figure
                .mgd
                .map(|mgd| show_up_to(mgd, 12))
                .unwrap_or_default();
            let label = id.field().label;
            let row = [
                "Flow",
                &at.point,
                label,
                &figure.text,
                FLOW_UNITS,
                "",
                "",
                &value,
                "",
                "",
            ];
            sheet.tables[0].rows.push(row.map(String::from).into());
        }
        let each = at.days.iter();
        days.extend(
            each.map(|own| vec![at.point.clone(), own.day.to_string(), own.flow.text.clone()]),
        );
    }
    let headings = ["Sampling point", "Day", "Flow, MGD"];
    sheet
        .tables
        .extend((!days.is_empty()).then(|| Table::new("Flows", &headings, days)));
    as_csv(&[sheet.into()])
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

//! The table and the plot of every limit.

use super::rules::Findings;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Plot, Shape};
use crate::stats::number::show;

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (Some(lowest), Some(highest)) = (self.limits.first(), self.limits.last()) else {
            return sheet.request_entry("Enter at least 7 spikes or 7 blanks.");
        };
        let (count, lowest, highest) = (
            self.limits.len(),
            show(lowest.value),
            sheet.amount(show(highest.value)),
        );
        sheet.conclude(&format!(
            "These results give {count} detection and quantitation limits, from {lowest} to \
             {highest}."
        ));

        let mut plot = Plot::new(Shape::Ladder, "Every limit on one scale", sheet.units, "");
        let mut rows = Vec::new();
        for limit in &self.limits {
            let net = if limit.net {
                ", after subtracting their mean"
            } else {
                ""
            };
            let above = match self.blanks {
                0 => "no blanks".into(),
                all => format!("{} of {all}{net}", self.blanks_above(limit)),
            };
            sheet.figure(&limit.key, limit.name, limit.value);
            rows.push(vec![
                limit.name.into(),
                show(limit.value),
                above,
                limit.verdict.word().into(),
            ]);
            plot = plot.mark(limit.name, Some(limit.value));
        }
        let headings = [
            "Limit",
            "Value",
            "Blanks above it",
            "Its procedure's verdict",
        ];
        sheet.table("Limits and your blanks", &headings, rows);
        sheet.plot(plot);
    }
}

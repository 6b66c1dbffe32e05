//! The working and workbook formula of the minimum level.

use super::rules::{Findings, MinimumLevel, TIMES_MDL};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::procedures::common::words::limits::adoptable;
use crate::stats::number::{decimal, long};

pub(crate) fn working(minimum: MinimumLevel) -> String {
    let (mdl, unrounded) = (long(minimum.mdl), long(minimum.unrounded));
    format!("{TIMES_MDL} × MDL = {TIMES_MDL} × {mdl} = {unrounded}, to the nearest 1, 2 or 5 × 10ⁿ")
}

pub(crate) fn formula(mdl_cell: &str) -> String {
    let power = format!("10^INT(LOG10({TIMES_MDL}*{mdl_cell}))");
    let digit = format!("ROUND({TIMES_MDL}*{mdl_cell}/{power},10)");
    format!("IF({digit}<1.5,1,IF({digit}<3.5,2,IF({digit}<7.5,5,10)))*{power}")
}

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Some(mdl) = self.mdl else {
            return sheet.request_entry("Enter the MDL.");
        };
        sheet.stated("mdl", "MDL", mdl).formula("{stated-mdl}");
        if let Some(minimum) = self.minimum {
            sheet
                .figure("ml", "Minimum level", minimum.level)
                .text(long(minimum.level))
                .working(&working(minimum))
                .formula(&formula("{mdl}"))
                .headline();
            adoptable(sheet, "", Some(mdl), decimal(minimum.level));
        }
    }
}

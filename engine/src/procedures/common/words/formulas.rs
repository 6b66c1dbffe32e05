//! The shared rules on a set of results, as conditions that a workbook recalculates.

use std::fmt::Display;

use super::results::{NUMERICAL, SEEN, SPREAD};
use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Finding, Rule};
use crate::procedures::common::rules::{Count, Unusable};

/// Counts the results in `cells`. A non-detect is text, which COUNT passes over.
pub(crate) fn entered(cells: &str, non_detects: usize) -> String {
    match non_detects {
        0 => format!("COUNT({cells})"),
        _ => format!("(COUNT({cells})+{non_detects})"),
    }
}

/// The value is rounded, so that floating-point error cannot decide a tie.
pub(crate) fn within(value: &str, low: impl Display, high: impl Display) -> String {
    format!("AND(ROUND({value},9)>={low},ROUND({value},9)<={high})")
}

/// A spreadsheet's STDEV of equal numbers is not always zero, so the extremes are compared.
pub(crate) fn has_spread(sheet: &mut EvaluationSheet<'_>, cells: &str) {
    let condition = format!("MAX({cells})>MIN({cells})");
    sheet.live.requirement(&SPREAD, &condition);
}

pub(crate) fn is_seen(sheet: &mut EvaluationSheet<'_>, cells: &str) {
    let condition = format!("AVERAGE({cells})>=STDEV({cells})");
    sheet.live.requirement(&SEEN, &condition);
}

impl Count {
    pub(crate) fn make_live(
        self,
        sheet: &mut EvaluationSheet<'_>,
        rule: &'static Rule,
        cells: &str,
        non_detects: usize,
    ) {
        let condition = format!("{}>={}", entered(cells, non_detects), self.least);
        sheet.live.count(rule, &condition, self.is_met());
    }

    /// Adds the conditions on a set that must have this many results, all numerical and not all equal.
    pub(crate) fn make_set_live(
        self,
        sheet: &mut EvaluationSheet<'_>,
        rule: &'static Rule,
        cells: &str,
        unusable: Option<Unusable>,
    ) {
        if let Some(Unusable::NonDetects(non_detects)) = unusable {
            self.make_live(sheet, rule, cells, non_detects);
            sheet.live.ignores_results(&NUMERICAL);
        } else {
            self.make_live(sheet, rule, cells, 0);
            has_spread(sheet, cells);
        }
    }
}

//! The verdict and its first finding, as formulas that follow the checks.

use super::addresses::{Addresses, ranges};
use super::changes::{Changes, OUT_OF_DATE};
use crate::PRODUCT;
use crate::evaluation::{Change, Evaluation, Holds, Status, Verdict};
use crate::export::xlsx::{Cell, literal};

/// The verdict when the formulas cannot tell.
const NO_VERDICT: &str = "Changed: no verdict";

pub(super) struct VerdictCells<'a> {
    pub(super) evaluation: &'a Evaluation,
    pub(super) addresses: &'a Addresses<'a>,
    pub(super) changes: &'a Changes,
}

impl VerdictCells<'_> {
    pub(super) fn heading(&self) -> Cell {
        let afterward = self.after_a_change().unwrap_or(literal(NO_VERDICT));
        let cell = Cell::text(&self.evaluation.heading)
            .bold()
            .room_for(NO_VERDICT);
        self.changes.until_changed(cell, &afterward)
    }

    /// This restates `Verdict::of`, with no verdict wherever a check that could decide it is out of date.
    fn after_a_change(&self) -> Option<String> {
        let live = self.evaluation.live_verdict.as_ref()?;
        let enough = self
            .addresses
            .expand(&live.enough, &Holds::default())?
            .formula;
        let [met, broken, incomplete, unknown] = [
            live.met,
            live.broken,
            Verdict::Incomplete.word(),
            NO_VERDICT,
        ]
        .map(literal);
        let [is_broken, is_unknown, is_needed] =
            [Status::Fail.word(), OUT_OF_DATE, Status::Needed.word()]
                .map(|word| self.any_check(word));
        let unbroken = if live.can_pass {
            format!("IF({is_unknown},{unknown},IF({is_needed},{incomplete},{met}))")
        } else {
            unknown.clone()
        };
        let is_followed = self.changes.at_most(Change::Count);
        Some(format!(
            "IF({is_followed},IF({enough},IF({is_broken},{broken},{unbroken}),{incomplete}),{unknown})"
        ))
    }

    fn any_check(&self, word: &str) -> String {
        let count = |range: &String| format!("COUNTIF({range},{})", literal(word));
        let counts: Vec<_> = ranges("B", &self.addresses.checks)
            .iter()
            .map(count)
            .collect();
        if counts.is_empty() {
            "FALSE".into()
        } else {
            format!("{}>0", counts.join("+"))
        }
    }

    /// The first finding stands just under the verdict. After a change it says what to do.
    pub(super) fn first_finding(&self, finding: &str, row: usize) -> Cell {
        let changed = "This sheet has been changed since it was exported";
        let followed = format!(
            "{changed}. The verdict follows the checks on this sheet. Make the same change in \
             {PRODUCT} to see the reasons, and to have the new results checked for slips."
        );
        let not_followed = format!(
            "{changed}, and its formulas cannot judge that change. Do not use these figures. Make \
             the same change in {PRODUCT}, or import this workbook there."
        );
        let afterward = format!(
            "IF(B{}={},{},{})",
            row - 1,
            literal(NO_VERDICT),
            literal(&not_followed),
            literal(&followed)
        );
        let cell = Cell::text(finding).room_for(&followed);
        self.changes.until_changed(cell, &afterward)
    }
}

//! The verdict and its first finding, as formulas that follow the checks.

use super::addresses::{Addresses, any_cell_is};
use super::changes::Changes;
use crate::PRODUCT;
use crate::evaluation::{Change, Evaluation, Holds, OUT_OF_DATE, Status, Verdict};
use crate::export::xlsx::{Cell, literal};

/// The verdict when the formulas cannot tell.
const NO_VERDICT: &str = "Changed: no verdict";
/// The verdict in place of a pass, while a result that was queried at export is still as it was.
const STILL_QUERIED: &str = "Check the doubtful results";
/// Further queried rows would not fit in a formula, and are then taken to be as they were.
const MOST_QUERIED_ROWS: usize = 100;

pub(super) struct VerdictCells<'a> {
    pub(super) evaluation: &'a Evaluation,
    pub(super) addresses: &'a Addresses<'a>,
    pub(super) changes: &'a Changes,
}

impl VerdictCells<'_> {
    pub(super) fn heading(&self) -> Cell {
        let afterward = self
            .after_a_change()
            .filter(|formula| Cell::has_room_around(formula))
            .unwrap_or(literal(NO_VERDICT));
        let cell = Cell::text(&self.evaluation.heading)
            .bold()
            .room_for(STILL_QUERIED);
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
        let met = match self.is_still_queried() {
            Some(is_queried) => format!("IF({is_queried},{},{met})", literal(STILL_QUERIED)),
            None => met,
        };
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
        any_cell_is("B", &self.addresses.checks, &literal(word))
    }

    /// Returns `None` if no query was open at export.
    fn is_still_queried(&self) -> Option<String> {
        let queried = (self.evaluation.guidance.queries.iter()).flat_map(|query| &query.rows);
        let mut rows: Vec<_> = queried
            .map(|row| self.addresses.row_of_result(row.index))
            .collect();
        rows.sort_unstable();
        match rows.len() {
            0 => None,
            1..=MOST_QUERIED_ROWS => Some(self.changes.any_unchanged(&rows)),
            _ => Some("TRUE".into()),
        }
    }

    /// The first finding stands just under the verdict. After a change it says what to do, and goes on
    /// giving the queries while one may still be open.
    pub(super) fn first_finding(&self, finding: &str, row: usize) -> Cell {
        let changed = "This sheet has been changed since it was exported";
        let mut followed = format!(
            "{changed}. The verdict follows the checks on this sheet. Make the same change in \
             {PRODUCT} to see the reasons, and to have the new results checked for typing \
             mistakes."
        );
        if let Some(live) = self
            .evaluation
            .live_verdict
            .as_ref()
            .filter(|live| !live.caveat.is_empty())
        {
            followed = format!("{followed} {}", live.caveat);
        }
        let not_followed = format!(
            "{changed}, and its formulas cannot judge that change. Do not use these figures. Make \
             the same change in {PRODUCT}, or import this workbook there."
        );
        let mut afterward = format!(
            "IF(B{}={},{},{})",
            row - 1,
            literal(NO_VERDICT),
            literal(&not_followed),
            literal(&followed)
        );
        let mut longest = followed;
        if let Some(is_queried) = self.is_still_queried() {
            let queries = format!(" This still needed checking at export: {finding}");
            afterward = format!("{afterward}&IF({is_queried},{},\"\")", literal(&queries));
            longest += &queries;
        }
        let cell = Cell::text(finding).room_for(&longest);
        self.changes.until_changed(cell, &afterward)
    }
}

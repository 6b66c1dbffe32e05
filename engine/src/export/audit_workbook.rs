//! The audit pack as .xlsx: a sheet for each of its parts.

use super::layout::{self, Medium};
use super::parts::ExportPart;
use super::{workbook, xlsx};
use crate::Day;
use crate::evaluate::evaluate;
use crate::evaluation::Evaluation;
use crate::stats::number::at_most;
use crate::study::Study;

pub fn write(mut parts: Vec<ExportPart>, end: Day) -> Result<Vec<u8>, String> {
    for (study, evaluation) in parts.iter_mut().filter_map(|part| part.sheet.as_mut()) {
        restore_formulas(study, evaluation, end);
    }
    let nothing = Default::default();
    xlsx::workbook_bytes(|book| {
        for (number, part) in (1..).zip(&parts) {
            let title = part
                .title
                .split_once(". ")
                .map_or(&*part.title, |(_, name)| name);
            let mut rows = part.head();
            let (study, evaluation) = part.sheet.as_ref().unwrap_or(&nothing);
            if part.sheet.is_some() {
                rows.extend(layout::rows(study, evaluation, Medium::Workbook));
            }
            workbook::add_sheet(
                book,
                &xlsx::sheet_name(number, title),
                study,
                evaluation,
                &rows,
            )?;
        }
        Ok(())
    })
}

/// A stored evaluation has no formulas. It gets them only if they give the very same numbers
/// from the same results, so that a frozen record is never worked out anew.
fn restore_formulas(study: &Study, stored: &mut Evaluation, day: Day) {
    let fresh = evaluate(study, day);
    let used = |evaluation: &Evaluation| {
        evaluation
            .rows
            .iter()
            .map(|row| row.standing.is_used())
            .collect::<Vec<_>>()
    };
    let is_same = |key: &str, value: f64| {
        fresh
            .figure(key)
            .is_none_or(|other| at_most(value, other) && at_most(other, value))
    };
    if used(&fresh) == used(stored)
        && stored
            .figures
            .iter()
            .all(|figure| is_same(&figure.key, figure.value))
    {
        for figure in &mut stored.figures {
            if let Some(fresh) = fresh.find(&figure.key) {
                figure.take_formulas_of(fresh);
            }
        }
        let outcomes = |evaluation: &Evaluation| {
            let checks = evaluation.checks.iter();
            checks
                .map(|check| (check.key.clone(), check.status))
                .collect::<Vec<_>>()
        };
        if fresh.verdict == stored.verdict && outcomes(&fresh) == outcomes(stored) {
            for (check, fresh) in stored.checks.iter_mut().zip(fresh.checks) {
                (check.formula, check.holds) = (fresh.formula, fresh.holds);
            }
            stored.live_verdict = fresh.live_verdict;
        }
    }
}

//! The limits in M. Moore's 2009 slides, "Environmental Laboratory Detection Limits".

pub(super) mod calibration;
mod hubaux_vos;
pub(super) mod iupac;
mod lcmrl;
pub(super) mod long_term;
#[allow(dead_code)]
pub(super) mod minimum_level;
pub(super) mod nelac;
pub(super) mod project_limits;
pub(super) mod reporting_level;

use super::sheet::{Entry, Rule, Sheet, summary};
use crate::stats::Summary;
use crate::words::count;

const NUMERICAL: Rule = Rule::new("non-detect", "Every result numerical", "");

/// The results' mean and spread, unless one is a non-detect or all are the same.
fn usable(
    sheet: &mut Sheet<'_>,
    entries: &[Entry<'_>],
    noun: &str,
    remedy: &str,
) -> Option<Summary> {
    all_numerical(sheet, entries, remedy)
        .then(|| summary(entries))
        .flatten()
        .filter(|summary| sheet.has_spread(summary, noun))
}

fn all_numerical(sheet: &mut Sheet<'_>, entries: &[Entry<'_>], remedy: &str) -> bool {
    let missed: Vec<_> = entries
        .iter()
        .filter(|entry| entry.value.is_none())
        .collect();
    for entry in &missed {
        sheet.flag(entry, "Not detected".into());
    }
    if !missed.is_empty() {
        sheet.require(
            &NUMERICAL,
            false,
            format!(
                "With {} there is no limit.",
                count(missed.len(), "non-detect")
            ),
            remedy,
        );
    }
    missed.is_empty()
}

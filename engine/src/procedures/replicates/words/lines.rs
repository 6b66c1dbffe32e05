//! The nine lines of Appendix C, which the worksheet shows even while they have no value.

use std::collections::BTreeSet;

use super::checks::{HIGH_SPIKE, LOW_SPIKE, SIGNAL};
use crate::evaluation::{Check, Evaluation, Figure, Rule, Status};
use crate::procedures::common::words::grubbs::OUTLIER;
use crate::procedures::replicates::rules::{LEAST_REPLICATES, LOQ_TIMES_S};
use crate::stats::critical;

#[derive(Clone, Debug, PartialEq)]
pub struct SheetLine {
    pub label: &'static str,
    pub figure: Option<Figure>,
    pub check: Option<Check>,
    /// Says what the line's check found, or else what the line means.
    pub note: String,
    /// The t table opens from this line.
    pub has_t_table: bool,
}

pub(crate) fn of(evaluation: &Evaluation) -> Vec<SheetLine> {
    let line = |label, figure: Option<&str>, rule: Option<&Rule>, meaning: &str| {
        let check = rule.and_then(|rule| evaluation.check(rule.key));
        let note = match check {
            // The verdict says what to do about a failure.
            Some(check) if check.status == Status::Fail => check.detail.clone(),
            Some(check) if check.status != Status::NotRun => check.sentence(),
            _ => meaning.into(),
        };
        SheetLine {
            label,
            figure: figure.and_then(|key| evaluation.find(key)).cloned(),
            check: check.cloned(),
            note,
            has_t_table: figure == Some("t"),
        }
    };
    let of_t = match evaluation.find("t").and(evaluation.find("n")) {
        Some(n) => format!("for {} results, at 99%", n.text),
        None => "for the number of results, at 99%".into(),
    };
    vec![
        line("Mean", Some("mean"), None, ""),
        line("Std. dev.", Some("sd"), None, ""),
        line("t", Some("t"), None, &of_t),
        line("MDL", Some("mdl"), None, "t × std. dev."),
        line(
            "LOQ",
            Some("loq"),
            None,
            &format!("{LOQ_TIMES_S} × std. dev."),
        ),
        line(
            "High spike check",
            None,
            Some(&HIGH_SPIKE),
            "The spike must be under ten times the MDL.",
        ),
        line(
            "Low spike check",
            None,
            Some(&LOW_SPIKE),
            "The spike must be above the MDL.",
        ),
        line(
            "S/N",
            Some("signal-to-noise"),
            Some(&SIGNAL),
            "Signal to noise: mean ÷ std. dev.",
        ),
        line(
            "Grubbs check",
            None,
            Some(&OUTLIER),
            "No result should be far from the rest.",
        ),
    ]
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TTableLine {
    pub results: usize,
    pub degrees_of_freedom: usize,
    pub t: f64,
    pub is_the_studys: bool,
}

/// Student's t at 99% for the usual numbers of results, and for the study's own.
pub fn t_table(evaluation: &Evaluation) -> Vec<TTableLine> {
    let own = evaluation
        .figure("t")
        .and(evaluation.figure("n"))
        .map(|n| n as usize);
    let usual = (LEAST_REPLICATES..=16).chain([21, 26, 31, 61]);
    let all: BTreeSet<_> = usual.chain(own).collect();
    let line = |results| TTableLine {
        results,
        degrees_of_freedom: results - 1,
        t: critical::t99(results - 1),
        is_the_studys: own == Some(results),
    };
    all.into_iter().map(line).collect()
}

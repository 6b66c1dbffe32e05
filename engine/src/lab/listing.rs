//! One study in one line, for the list and the lab's summary sheet.

use crate::Day;
use crate::evaluation::{Due, Evaluation, Limits, Verdict};
use crate::order::Sort;
use crate::procedures::Procedure;
use crate::study::{Study, dates, field};

#[derive(Clone, PartialEq)]
pub struct Listing {
    pub id: String,
    pub name: String,
    pub method: String,
    pub procedure: &'static str,
    pub is_example: bool,
    /// Empty while they are provisional.
    pub limits: String,
    pub verdict: Verdict,
    pub heading: String,
    pub date: Option<Day>,
    pub in_force: String,
    /// Soonest first.
    pub due: Vec<Due>,
}

/// `0.043 / 0.14 mg/L`
pub fn describe(limits: &[Limits]) -> String {
    let one = |limits: &Limits| {
        let name = if limits.only_for.is_empty() {
            String::new()
        } else {
            format!("{}: ", limits.only_for)
        };
        let second = if limits.quantitation.is_empty() || limits.quantitation == limits.detection {
            String::new()
        } else {
            format!(" / {}", limits.quantitation)
        };
        format!("{name}{}{second} {}", limits.detection, limits.units)
            .trim_end()
            .to_owned()
    };
    limits.iter().map(one).collect::<Vec<_>>().join("; ")
}

impl Listing {
    pub fn new(study: &Study, evaluation: Evaluation, today: Day) -> Self {
        let mut due = evaluation.guidance.due;
        due.order_by(|due| due.by);
        let flag = if study.is_limit_in_doubt() {
            " (in doubt)"
        } else {
            ""
        };
        Self {
            id: study.id.clone(),
            name: study.name().into(),
            method: study.get(&field::METHOD).into(),
            procedure: Procedure::of(study).title,
            is_example: study.is_example(),
            limits: if evaluation.guidance.provisional {
                String::new()
            } else {
                describe(&evaluation.limits)
            },
            verdict: evaluation.verdict,
            heading: evaluation.heading,
            date: dates::read_alone(study.get(&field::DATE))
                .ok()
                .flatten()
                .max(study.newest_date()),
            in_force: study
                .in_force(today)
                .map(|record| describe(&record.evaluation.limits) + flag)
                .unwrap_or_default(),
            due,
        }
    }

    /// Whether every word of a search is in the name, method, procedure or verdict.
    pub fn matches(&self, search: &str) -> bool {
        search.trim().is_empty() || {
            let text = format!(
                "{} {} {} {}",
                self.name, self.method, self.procedure, self.heading
            )
            .to_lowercase();
            search
                .to_lowercase()
                .split_whitespace()
                .all(|word| text.contains(word))
        }
    }
}

//! One study in one line, for the list and the lab's summary sheet.

use crate::evaluation::{Due, Evaluation, InForce, Status, VerdictBadge, describe};

use crate::Day;
use crate::catalogue::LimitSource;
use crate::procedures::Procedure;
use crate::study::{Study, dates, field};

#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    pub id: String,
    pub name: String,
    pub method: String,
    pub procedure: &'static str,
    pub is_example: bool,
    /// These are the limits that the data give today. The text is empty while they are provisional.
    pub limits: String,
    /// The data give the very limits that are in force, which need no showing twice.
    pub repeats_limit_in_force: bool,
    pub verdict: VerdictBadge,
    pub date: Option<Day>,
    pub in_force: InForce,
    /// The soonest task is first.
    pub due: Vec<Due>,
}

impl Listing {
    pub fn new(study: &Study, evaluation: Evaluation) -> Self {
        let (verdict, repeats_limit_in_force) =
            (evaluation.badge(), evaluation.repeats_limit_in_force());
        let (guidance, is_example) = (evaluation.guidance, study.is_example());
        let of_header = dates::read_alone(study.get(&field::DATE)).ok().flatten();
        Self {
            id: study.id.clone(),
            name: study.name().into(),
            method: study.get(&field::METHOD).into(),
            procedure: Procedure::of(study).title,
            is_example,
            limits: if guidance.provisional {
                String::new()
            } else {
                describe(&evaluation.limits)
            },
            repeats_limit_in_force,
            verdict,
            date: of_header.max(study.newest_date()),
            in_force: guidance.in_force,
            due: if is_example { vec![] } else { guidance.due },
        }
    }

    /// A test that needs no MDL study has no verdict worth listing, unless something is wrong.
    pub fn has_verdict(&self) -> bool {
        self.in_force.source == LimitSource::OwnStudy
            || !self.limits.is_empty()
            || self.verdict.status != Status::Pass
    }

    /// Gives what the data come to, unless that would repeat the limit in force.
    pub fn new_limits(&self) -> &str {
        if self.repeats_limit_in_force {
            ""
        } else {
            &self.limits
        }
    }

    /// Whether every word of a search is in the name, method, procedure, verdict or status.
    pub fn matches(&self, search: &str) -> bool {
        search.trim().is_empty() || {
            let text = format!(
                "{} {} {} {} {}",
                self.name,
                self.method,
                self.procedure,
                self.verdict.text,
                self.in_force.word()
            )
            .to_lowercase();
            search
                .to_lowercase()
                .split_whitespace()
                .all(|word| text.contains(word))
        }
    }
}

//! One study in one line, for the list and the lab's summary sheet.

use crate::evaluation::{Due, Evaluation, InForce, Status, describe};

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
    pub is_forecast: bool,
    pub status: Status,
    pub heading: String,
    pub date: Option<Day>,
    pub in_force: InForce,
    /// The soonest task is first.
    pub due: Vec<Due>,
}

impl Listing {
    pub fn new(study: &Study, evaluation: Evaluation) -> Self {
        let (status, is_forecast) = (evaluation.verdict_status(), evaluation.is_forecast());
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
            is_forecast,
            status,
            heading: evaluation.heading,
            date: of_header.max(study.newest_date()),
            in_force: guidance.in_force,
            due: if is_example { vec![] } else { guidance.due },
        }
    }

    /// A test that needs no MDL study has no verdict worth listing, unless something is wrong.
    pub fn has_verdict(&self) -> bool {
        self.in_force.source == LimitSource::OwnStudy
            || !self.limits.is_empty()
            || self.status != Status::Pass
    }

    /// Gives what the data come to, unless that would repeat the limit in force.
    pub fn new_limits(&self) -> &str {
        if self.limits == self.in_force.values() {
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
                self.heading,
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

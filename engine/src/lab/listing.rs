//! One study in one line, for the list and the lab's summary sheet.

use serde::{Deserialize, Serialize};

use crate::evaluation::{Due, Evaluation, InForce, Verdict, describe};
use crate::limits::Timeline;
use crate::procedures::{Procedure, has_peers};
use crate::study::{Study, dates, field};
use crate::{Day, evaluate};

#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    pub id: String,
    pub name: String,
    pub method: String,
    pub procedure: &'static str,
    pub is_example: bool,
    /// What the data give today. Empty while that is provisional.
    pub limits: String,
    pub verdict: Verdict,
    pub heading: String,
    pub date: Option<Day>,
    pub in_force: InForce,
    /// Soonest first.
    pub due: Vec<Due>,
}

/// What a study's data give today, as far as a list shows it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Forecast {
    limits: String,
    verdict: Verdict,
    heading: String,
    date: Option<Day>,
    due: Vec<Due>,
}

impl Forecast {
    fn new(study: &Study, evaluation: Evaluation) -> Self {
        Self {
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
            due: evaluation.guidance.due,
        }
    }

    /// Of a study that is not yet in a lab. `None` where the lab's other studies would count.
    pub fn alone(study: &Study, today: Day) -> Option<Self> {
        (!has_peers(study)).then(|| Self::new(study, evaluate::evaluate(study, today)))
    }
}

impl Listing {
    pub fn new(study: &Study, mut evaluation: Evaluation) -> Self {
        let in_force = std::mem::take(&mut evaluation.guidance.in_force);
        Self::with(study, Forecast::new(study, evaluation), in_force)
    }

    /// As `new`, where the worker has evaluated the study already.
    pub fn foreseen(study: &Study, forecast: Forecast, today: Day) -> Self {
        Self::with(study, forecast, Timeline::of(study).on(today))
    }

    fn with(study: &Study, mut forecast: Forecast, in_force: InForce) -> Self {
        let is_example = study.is_example();
        forecast.due.retain(|_| !is_example);
        Self {
            id: study.id.clone(),
            name: study.name().into(),
            method: study.get(&field::METHOD).into(),
            procedure: Procedure::of(study).title,
            is_example,
            limits: forecast.limits,
            verdict: forecast.verdict,
            heading: forecast.heading,
            date: forecast.date,
            in_force,
            due: forecast.due,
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
                self.in_force.status.word()
            )
            .to_ascii_lowercase();
            search
                .to_ascii_lowercase()
                .split_whitespace()
                .all(|word| text.contains(word))
        }
    }
}

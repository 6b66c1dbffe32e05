//! Why an MDL is high, and what to run next.

mod causes;
mod next_spike;
mod simulation;

use super::*;
use mdl_engine::advice::{Advice, Diagnosis};

fn advice(study: &Study) -> Advice {
    Advice::of(study, &evaluate(study, today()), today())
}

fn diagnosis(study: &Study) -> Diagnosis {
    advice(study).diagnosis.unwrap()
}

fn causes(study: &Study) -> Vec<&'static str> {
    let found = advice(study).diagnosis.into_iter();
    found
        .flat_map(|found| found.causes)
        .map(|cause| cause.name())
        .collect()
}

fn replicates(results: &str) -> Study {
    let sheet = Study::new(ProcedureId::Replicates);
    sheet
        .with("analyte=Ammonia|spike=0.25|units=mg/L")
        .spikes(results)
}

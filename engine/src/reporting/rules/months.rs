//! Monthly averages, under the lab's rule for non-detects.

use rust_decimal::Decimal;

use super::codes::{Code, Outcome};
use super::qualify::{Sample, Zone};
use crate::Day;
use crate::order::Sort;
use crate::stats::number::{below, float};

/// What a non-detect counts as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NonDetect {
    Zero,
    HalfTheLimit,
    TheLimit,
}

impl NonDetect {
    fn counted(self, sample: &Sample) -> f64 {
        match (sample.zone(), self) {
            (Zone::Estimated(value) | Zone::Quantified(value), _) => float(value),
            (Zone::NotDetected, Self::Zero) => 0.0,
            (Zone::NotDetected, Self::HalfTheLimit) => float(sample.mdl) / 2.0,
            (Zone::NotDetected, Self::TheLimit) => float(sample.mdl),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Month {
    pub(crate) start: Day,
    pub(crate) results: usize,
    pub(crate) non_detects: usize,
    /// `None` while one of its results cannot be read.
    pub(crate) average: Option<f64>,
    pub(crate) outcome: Option<Outcome>,
}

/// `held` are the first days of the months that have an unreadable result.
pub(crate) fn months(
    mut samples: Vec<Sample>,
    held: &[Day],
    non_detect: NonDetect,
    standard: Option<(Code, Decimal)>,
) -> Vec<Month> {
    samples.order_by(|sample| sample.day);
    let month = |samples: &[Sample]| {
        let start = samples[0].day.month_start();
        let sum: f64 = samples
            .iter()
            .map(|sample| non_detect.counted(sample))
            .sum();
        let average = (!held.contains(&start)).then_some(sum / samples.len() as f64);
        Month {
            start,
            results: samples.len(),
            non_detects: samples
                .iter()
                .filter(|sample| sample.zone() == Zone::NotDetected)
                .count(),
            average,
            outcome: average
                .zip(standard)
                .map(|(average, (code, standard))| outcome(code, samples, average, standard)),
        }
    };
    samples
        .chunk_by(|a, b| a.day.month_start() == b.day.month_start())
        .map(month)
        .collect()
}

/// An average is no worse than its worst result, which the codes excuse below the LOQ.
fn outcome(code: Code, samples: &[Sample], average: f64, standard: Decimal) -> Outcome {
    let reached = match code {
        Code::Nr140 => !below(average, float(standard)),
        _ => below(float(standard), average),
    };
    let worst = samples
        .iter()
        .map(|sample| code.judge(sample, standard))
        .max();
    worst.filter(|_| reached).unwrap_or(Outcome::Met)
}

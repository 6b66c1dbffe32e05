//! Which results Lc is estimated from, and whether they are fit for it.

use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::cites_only_an_outlier_test;
use crate::stats::Summary;
use crate::stats::normality::{self, Normality};

// 1.5: from 20 points, the data should look normal

pub(crate) const LEAST_FOR_NORMALITY: usize = 20;
const SIGNIFICANCE: f64 = 0.05;

pub(crate) enum NormalityCheck {
    TooFew,
    Untestable,
    Tested(NormalityResult),
}

pub(crate) struct NormalityResult {
    pub(crate) test: Normality,
    pub(crate) summary: Summary,
    pub(crate) of_logarithms: bool,
    /// The p-value of the logarithms, when they look normal and the log transform is off.
    pub(crate) p_of_normal_logarithms: Option<f64>,
}

/// `None` if a value has no logarithm.
pub(crate) fn logarithms(values: &[f64]) -> Option<Vec<f64>> {
    values
        .iter()
        .map(|value| (*value > 0.0).then(|| value.ln()))
        .collect()
}

impl NormalityCheck {
    pub(crate) fn of(values: &[f64], of_logarithms: bool) -> Self {
        if values.len() < LEAST_FOR_NORMALITY {
            return Self::TooFew;
        }
        let logs = logarithms(values).unwrap_or_default();
        let judged = if of_logarithms { &logs } else { values };
        let (Some(test), Some(summary)) = (normality::test(judged), Summary::of_floats(judged))
        else {
            return Self::Untestable;
        };
        let of_logs = normality::test(&logs).map(|logs| logs.p);
        Self::Tested(NormalityResult {
            test,
            summary,
            of_logarithms,
            p_of_normal_logarithms: of_logs.filter(|p| !of_logarithms && *p >= SIGNIFICANCE),
        })
    }
}

impl Finding for NormalityResult {
    fn status(&self) -> Status {
        Status::recommended(self.test.p >= SIGNIFICANCE)
    }
}

/// The row number of a blank that the log transform cannot take.
#[derive(Debug, PartialEq)]
pub(crate) struct NoLogarithm(pub(crate) usize);

impl Finding for NoLogarithm {
    fn status(&self) -> Status {
        Status::Fail
    }
}

// 4.1.1.1: a method is uncensored if 85% of its blanks are numerical. They come from seven batches

pub(crate) const UNCENSORED_PERCENT: usize = 85;
const LEAST_BATCHES: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DeclaredType {
    ByTheBlanks,
    Uncensored,
    Censored2D,
    Censored3D,
}

#[derive(Debug)]
pub(crate) struct MethodType {
    pub(crate) declared: DeclaredType,
    pub(crate) numerical: usize,
    pub(crate) blanks: usize,
}

impl MethodType {
    pub(crate) fn blanks_are_uncensored(&self) -> bool {
        self.numerical * 100 >= self.blanks * UNCENSORED_PERCENT
    }
}

impl Finding for MethodType {
    fn status(&self) -> Status {
        match self.declared {
            DeclaredType::ByTheBlanks => Status::recommended(self.blanks_are_uncensored()),
            DeclaredType::Uncensored => Status::required(self.blanks_are_uncensored()),
            DeclaredType::Censored2D | DeclaredType::Censored3D => Status::NotRun,
        }
    }
}

pub(crate) struct BlankBatches(pub(crate) usize);

impl Finding for BlankBatches {
    fn status(&self) -> Status {
        Status::recommended(self.0 >= LEAST_BATCHES)
    }
}

// 4.1.1.2 and 4.1.2.4: seven numerical results

pub(crate) const LEAST_RESULTS: usize = 7;

// 4.1.1.3: at most 15% of the blanks are rejected, and a test alone rejects one only from 15 on

pub(crate) const MOST_PERCENT_REJECTED: usize = 15;
pub(crate) const LEAST_FOR_OUTLIER_TEST: usize = 15;

pub(crate) struct RejectedBlanks {
    pub(crate) count: usize,
    pub(crate) blanks: usize,
    by_test_alone: bool,
}

impl RejectedBlanks {
    pub(crate) fn judge(reasons: &[&str], kept: usize) -> Option<Self> {
        (!reasons.is_empty()).then(|| Self {
            count: reasons.len(),
            blanks: kept + reasons.len(),
            by_test_alone: reasons
                .iter()
                .any(|reason| cites_only_an_outlier_test(reason)),
        })
    }
}

impl Finding for RejectedBlanks {
    fn status(&self) -> Status {
        if self.count * 100 > self.blanks * MOST_PERCENT_REJECTED {
            Status::Fail
        } else {
            Status::recommended(!self.by_test_alone || self.blanks >= LEAST_FOR_OUTLIER_TEST)
        }
    }
}

// 4.2.3: a long-term estimate rests on the latest 20 to 100 points

pub(crate) const LEAST_POINTS: usize = 20;
pub(crate) const MOST_POINTS: usize = 100;

pub(crate) struct PointCount(pub(crate) usize);

impl Finding for PointCount {
    fn status(&self) -> Status {
        Status::recommended(self.0 >= LEAST_POINTS)
    }
}

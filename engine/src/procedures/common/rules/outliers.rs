//! Grubbs' test (guidance, Appendix B). It only flags: excluding is the user's decision.

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Analysis, summary};
use crate::stats::number::below;
use crate::stats::{Summary, critical};

const LEAST_RESULTS: usize = 3;

/// The test is one-sided at 1%, on the highest and on the lowest result.
#[derive(Debug)]
pub(crate) struct Grubbs<'a> {
    pub(crate) all: Summary,
    pub(crate) critical: f64,
    pub(crate) highest: Extreme<'a>,
    pub(crate) lowest: Extreme<'a>,
}

#[derive(Debug)]
pub(crate) struct Extreme<'a> {
    pub(crate) result: Analysis<'a>,
    /// Its distance from the mean, in standard deviations.
    pub(crate) t: f64,
    pub(crate) is_outlier: bool,
    /// The summary of the other results, when this one is an outlier and they have some spread.
    pub(crate) rest: Option<Summary>,
}

impl<'a> Grubbs<'a> {
    /// `all` is the summary of `results`.
    pub(crate) fn test(results: &[Analysis<'a>], all: Summary) -> Option<Self> {
        if all.n < LEAST_RESULTS || !all.has_spread() {
            return None;
        }
        let critical = critical::grubbs(all.n);
        let judge = |result: &Analysis<'a>| {
            let t = (result.number()? - all.mean).abs() / all.sd;
            let is_outlier = below(critical, t);
            let others = results.iter().filter(|other| other.index != result.index);
            let rest = is_outlier.then(|| summary(&others.copied().collect::<Vec<_>>()));
            let rest = rest.flatten().filter(Summary::has_spread);
            Some(Extreme {
                result: *result,
                t,
                is_outlier,
                rest,
            })
        };
        let numerical = || results.iter().filter(|result| result.value.is_some());
        Some(Self {
            all,
            critical,
            highest: judge(numerical().max_by_key(|result| result.value)?)?,
            lowest: judge(numerical().min_by_key(|result| result.value)?)?,
        })
    }

    pub(crate) fn outliers(&self) -> impl Iterator<Item = &Extreme<'a>> {
        [&self.highest, &self.lowest]
            .into_iter()
            .filter(|extreme| extreme.is_outlier)
    }
}

impl Finding for Grubbs<'_> {
    fn status(&self) -> Status {
        Status::recommended(self.outliers().next().is_none())
    }
}

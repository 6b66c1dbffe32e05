//! Comparing and pooling the spread of several sets.

use super::{Summary, critical};

/// The larger variance over the smaller, and the value that it is held against.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FTest {
    pub(crate) larger: Summary,
    pub(crate) smaller: Summary,
    pub(crate) ratio: f64,
    pub(crate) critical: f64,
}

impl FTest {
    /// `None` when a set has no spread.
    pub(crate) fn at_percentile(p: f64, a: Summary, b: Summary) -> Option<Self> {
        let (larger, smaller) = if a.sd >= b.sd { (a, b) } else { (b, a) };
        smaller.has_spread().then(|| Self {
            larger,
            smaller,
            ratio: larger.variance() / smaller.variance(),
            critical: critical::f(p, larger.df(), smaller.df()),
        })
    }

    pub(crate) fn alike(&self) -> bool {
        super::number::below(self.ratio, self.critical)
    }
}

/// The standard deviation pooled by degrees of freedom, and their total.
#[derive(Clone, Copy)]
pub(crate) struct PooledSd {
    pub(crate) sd: f64,
    pub(crate) df: usize,
}

pub(crate) fn pool(sets: &[Summary]) -> PooledSd {
    let df: usize = sets.iter().map(Summary::df).sum();
    let squares: f64 = sets
        .iter()
        .map(|set| set.df() as f64 * set.variance())
        .sum();
    PooledSd {
        sd: (squares / df as f64).sqrt(),
        df,
    }
}

/// Levene's statistic, centred on means, and its p-value.
#[derive(Clone, Copy)]
pub(crate) struct Levene {
    pub(crate) statistic: f64,
    pub(crate) p: f64,
}

pub(crate) fn levene(sets: &[Vec<f64>]) -> Option<Levene> {
    let distances = |set: &Vec<f64>| {
        let mean = Summary::of_floats(set)?.mean;
        Summary::of_floats(
            &set.iter()
                .map(|value| (value - mean).abs())
                .collect::<Vec<_>>(),
        )
    };
    let sets: Vec<Summary> = sets.iter().map(distances).collect::<Option<_>>()?;
    let between_df = sets.len().checked_sub(1).filter(|df| *df > 0)?;
    let PooledSd {
        sd: within,
        df: within_df,
    } = pool(&sets);
    let grand = sets.iter().map(|set| set.n as f64 * set.mean).sum::<f64>()
        / (within_df + sets.len()) as f64;
    let between: f64 = sets
        .iter()
        .map(|set| set.n as f64 * (set.mean - grand).powi(2))
        .sum();
    let statistic = between / between_df as f64 / (within * within);
    statistic.is_finite().then(|| Levene {
        statistic,
        p: critical::f_tail(statistic, between_df, within_df),
    })
}

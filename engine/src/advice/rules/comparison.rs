//! Whether a group of results differs from the rest by more than chance.

use super::examined::Examined;
use crate::advice::findings::{Contrast, Difference, Side};
use crate::stats::{critical, median};

/// With fewer results than this, ranks can show too little, so the values themselves are compared.
const LEAST_FOR_RANKS: usize = 20;
/// A blank is high from this many median deviations above the median, which is three standard
/// deviations in normal data.
const HIGH_DEVIATIONS: f64 = 3.0 * 1.4826;
/// A group is described by its high blanks if it has at least this many, and this share of all.
const LEAST_HIGH_BLANKS: usize = 3;
const LEAST_SHARE_OF_HIGH_BLANKS: f64 = 0.8;
/// A group is described by its spread if its variance is at least this many times the rest's.
const WIDE_VARIANCE: f64 = 2.25;

enum Test {
    /// Student's t on the values.
    Mean,
    /// The F test for a wider spread.
    Variance,
    /// Wilcoxon's rank-sum test, as a t test on the ranks of the values.
    Ranks(Vec<f64>),
    /// The same test on the ranks of the distances from the median, for a wider spread.
    DistanceRanks(Vec<f64>),
    /// Fisher's exact test of how many of the results above this value are in the group.
    Above(f64),
}

pub(super) struct Comparison<'a> {
    examined: &'a Examined<'a>,
    /// An outlier has the median in its place, so that it cannot make its whole group look different.
    pub(super) values: Vec<f64>,
    tests: Vec<Test>,
    /// Results that were rounded to the same number still differ by about this variance.
    least_variance: f64,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(examined: &'a Examined<'a>, outlier: Option<usize>) -> Self {
        let (mut values, middle) = (examined.values.clone(), examined.median());
        if let Some(place) = outlier {
            values[place] = middle;
        }
        let distances: Vec<_> = values.iter().map(|value| (value - middle).abs()).collect();
        let deviation = median(distances.iter().copied()).unwrap_or(0.0);
        let is_few = values.len() < LEAST_FOR_RANKS;
        let mut tests = match (is_few, examined.are_blanks()) {
            (true, false) => vec![Test::Mean, Test::Variance],
            (true, true) if !examined.has_non_detects => vec![Test::Mean],
            (false, _) if deviation > 0.0 => vec![
                Test::Ranks(ranks(&values)),
                Test::DistanceRanks(ranks(&distances)),
            ],
            // Where most results are equal, only an exact test can be trusted.
            _ => vec![],
        };
        if tests.is_empty() || (examined.are_blanks() && !is_few) {
            tests.push(Test::Above(middle + HIGH_DEVIATIONS * deviation));
            tests.extend(examined.context.existing_mdl.map(Test::Above));
        }
        Self {
            examined,
            values,
            tests,
            least_variance: (examined.step / 2.0).powi(2),
        }
    }

    /// The chance of so great a difference if the group is like the rest. It allows for trying each
    /// test, by Bonferroni's rule.
    pub(super) fn chance(&self, members: &[bool]) -> f64 {
        let each = self.tests.iter().map(|test| match test {
            Test::Mean => t_test(sides(&self.values, members), self.least_variance),
            Test::Ranks(ranks) => t_test(sides(ranks, members), f64::MIN_POSITIVE),
            Test::Variance => {
                let [inside, outside] = sides(&self.values, members);
                let ratio = inside.variance / outside.variance.max(self.least_variance);
                critical::f_tail(ratio, inside.n - 1, outside.n - 1)
            }
            Test::DistanceRanks(ranks) => match sides(ranks, members) {
                [inside, outside] if inside.mean <= outside.mean => 1.0,
                both => t_test(both, f64::MIN_POSITIVE) / 2.0,
            },
            Test::Above(limit) => {
                let HighCount { inside, all } = HighCount::of(&self.values, members, *limit);
                let size = members.iter().filter(|is_member| **is_member).count();
                critical::hypergeometric_tail(members.len(), all, size, inside)
            }
        });
        each.fold(1.0, f64::min) * self.tests.len() as f64
    }

    /// Says how well a mean and a spread for each side describe the results, as twice the
    /// log-likelihood. Unlike the chances, this can rank causes that are all beyond doubt.
    pub(super) fn fit(&self, members: &[bool]) -> f64 {
        let both = sides(&self.values, members);
        let pooled = pooled_variance(both).max(self.least_variance);
        let of_side = |side: Side| {
            // Two results' worth of the pooled variance keep a few equal results from winning.
            let n = side.n as f64;
            -n * ((side.variance * (n - 1.0) + 2.0 * pooled) / (n + 2.0)).ln()
        };
        of_side(both[0]) + of_side(both[1])
    }

    /// Describes the difference, from the results as they were entered.
    pub(super) fn contrast(&self, members: &[bool], high_from: Option<f64>) -> Contrast {
        let values = &self.examined.values;
        let [inside, outside] = sides(values, members);
        let shift = inside.mean - outside.mean;
        let is_raised = self.examined.are_blanks() && shift > outside.variance.sqrt() / 2.0;
        let high_blanks = |limit: f64| {
            let HighCount { inside, all } = HighCount::of(values, members, limit);
            (inside >= LEAST_HIGH_BLANKS
                && inside as f64 >= LEAST_SHARE_OF_HIGH_BLANKS * all as f64)
                .then_some(Difference::HighBlanks { inside, all, limit })
        };
        let limits = [self.examined.context.existing_mdl, high_from].into_iter();
        let is_wide = inside.variance > WIDE_VARIANCE * outside.variance
            && shift.abs() < inside.variance.sqrt();
        let difference = match limits.flatten().filter(|_| is_raised).find_map(high_blanks) {
            Some(high_blanks) => high_blanks,
            None if is_wide => Difference::Spread,
            None => Difference::Level,
        };
        Contrast {
            inside,
            outside,
            difference,
        }
    }

    /// The mean squared distance of the group's results from what a perfect result would read. With
    /// no such number, the smaller side counts as the further one.
    pub(super) fn error(&self, members: &[bool]) -> f64 {
        let [inside, _] = sides(&self.values, members);
        let expected = self.examined.context.expected;
        (inside.mean - expected.unwrap_or(self.examined.all.mean)).powi(2) + inside.variance
    }
}

struct HighCount {
    inside: usize,
    all: usize,
}

impl HighCount {
    fn of(values: &[f64], members: &[bool], limit: f64) -> Self {
        let high = members
            .iter()
            .zip(values)
            .filter(|(_, value)| **value > limit);
        Self {
            inside: high.clone().filter(|(is_member, _)| **is_member).count(),
            all: high.count(),
        }
    }
}

/// Summarizes the group and the rest, in that order. Each has at least two results.
fn sides(values: &[f64], members: &[bool]) -> [Side; 2] {
    // Sums are taken from the first value, so that a large common level costs no digits.
    let origin = values[0];
    let (mut counts, mut sums, mut squares) = ([0_usize; 2], [0.0; 2], [0.0; 2]);
    for (value, is_member) in values.iter().zip(members) {
        let (side, offset) = (usize::from(!is_member), value - origin);
        counts[side] += 1;
        sums[side] += offset;
        squares[side] += offset * offset;
    }
    [0, 1].map(|side| {
        let (n, mean) = (counts[side], sums[side] / counts[side] as f64);
        Side {
            n,
            mean: origin + mean,
            variance: ((squares[side] - mean * sums[side]) / (n as f64 - 1.0)).max(0.0),
        }
    })
}

fn pooled_variance([a, b]: [Side; 2]) -> f64 {
    (a.variance * (a.n - 1) as f64 + b.variance * (b.n - 1) as f64) / (a.n + b.n - 2) as f64
}

/// The two-sided chance, from t² as an F.
fn t_test([a, b]: [Side; 2], least_variance: f64) -> f64 {
    let error = pooled_variance([a, b]).max(least_variance) * (1.0 / a.n as f64 + 1.0 / b.n as f64);
    critical::f_tail((a.mean - b.mean).powi(2) / error, 1, a.n + b.n - 2)
}

/// Equal values share the mean of their ranks.
fn ranks(values: &[f64]) -> Vec<f64> {
    let mut rising: Vec<_> = values.iter().copied().zip(0_usize..).collect();
    rising.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut ranks, mut lower) = (vec![0.0; values.len()], 0);
    for equal in rising.chunk_by(|a, b| a.0.total_cmp(&b.0).is_eq()) {
        for (_, place) in equal {
            ranks[*place] = lower as f64 + (equal.len() + 1) as f64 / 2.0;
        }
        lower += equal.len();
    }
    ranks
}

//! Shapiro-Wilk up to 50 values and Shapiro-Francia above, by Royston's approximations
//! (Statistics and Computing 2, 1992; Statistics in Medicine 12, 1993).

use super::Summary;
use super::critical::{normal_cdf, normal_quantile};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NormalityTest {
    ShapiroWilk,
    ShapiroFrancia,
}

#[derive(Debug)]
pub(crate) struct Normality {
    pub(crate) test: NormalityTest,
    pub(crate) w: f64,
    pub(crate) p: f64,
    /// Normal score and value, for a probability plot.
    pub(crate) points: Vec<[f64; 2]>,
}

/// `None` without spread, or under 12 values, where the p-value needs another formula.
pub(crate) fn test(values: &[f64]) -> Option<Normality> {
    let summary =
        Summary::of_floats(values).filter(|summary| summary.n >= 12 && summary.has_spread())?;
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let n = summary.n as f64;
    let scores: Vec<f64> = (1..=summary.n)
        .map(|rank| normal_quantile((rank as f64 - 0.375) / (n + 0.25)))
        .collect();
    let u = n.ln();
    let (test, weights, centre, spread) = if summary.n <= 50 {
        let centre = polynomial(&[-1.5861, -0.31082, -0.083_751, 0.003_891_5], u);
        (
            NormalityTest::ShapiroWilk,
            wilk_weights(&scores),
            centre,
            polynomial(&[-0.4803, -0.082_676, 0.003_030_2], u).exp(),
        )
    } else {
        (
            NormalityTest::ShapiroFrancia,
            scores.clone(),
            -1.2725 + 1.0521 * (u.ln() - u),
            1.0308 - 0.26758 * (u.ln() + 2.0 / u),
        )
    };
    let weighted: f64 = weights
        .iter()
        .zip(&sorted)
        .map(|(weight, value)| weight * (value - summary.mean))
        .sum();
    let w = (weighted * weighted / (squares(&weights) * summary.variance() * (n - 1.0))).min(1.0);
    let p = 1.0 - normal_cdf(((1.0 - w).ln() - centre) / spread);
    Some(Normality {
        test,
        w,
        p,
        points: scores.into_iter().zip(sorted).map(Into::into).collect(),
    })
}

fn wilk_weights(scores: &[f64]) -> Vec<f64> {
    let n = scores.len();
    let (total, u) = (squares(scores), 1.0 / (n as f64).sqrt());
    let last = scores[n - 1] / total.sqrt()
        + polynomial(
            &[0.0, 0.221_157, -0.147_981, -2.071_19, 4.434_685, -2.706_056],
            u,
        );
    let next = scores[n - 2] / total.sqrt()
        + polynomial(
            &[
                0.0, 0.042_981, -0.293_762, -1.752_461, 5.682_633, -3.582_633,
            ],
            u,
        );
    let scale =
        ((total - 2.0 * squares(&scores[n - 2..])) / (1.0 - 2.0 * squares(&[last, next]))).sqrt();
    let mut weights: Vec<f64> = scores.iter().map(|score| score / scale).collect();
    (weights[0], weights[1], weights[n - 2], weights[n - 1]) = (-last, -next, next, last);
    weights
}

fn squares(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients
        .iter()
        .rev()
        .fold(0.0, |sum, coefficient| sum * x + coefficient)
}

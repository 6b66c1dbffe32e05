//! Straight lines by least squares, and their prediction bands.

use super::number::Band;

#[derive(Clone, Copy, Debug)]
pub(crate) struct RegressionLine {
    pub(crate) intercept: f64,
    pub(crate) slope: f64,
    /// The standard deviation about the line of a result with weight 1.
    pub(crate) residual_sd: f64,
    pub(crate) df: usize,
    total_weight: f64,
    mean_x: f64,
    spread_x: f64,
}

impl RegressionLine {
    /// Fits points of `[x, y, weight]`. `None` for fewer than three, or a single x.
    pub(crate) fn weighted(points: &[[f64; 3]]) -> Option<Self> {
        let df = points.len().checked_sub(2).filter(|df| *df > 0)?;
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            points
                .iter()
                .map(|[x, y, weight]| weight * term(*x, *y))
                .sum::<f64>()
        };
        let total_weight = sum(&|_, _| 1.0);
        let (mean_x, mean_y) = (sum(&|x, _| x) / total_weight, sum(&|_, y| y) / total_weight);
        let spread_x = sum(&|x, _| (x - mean_x).powi(2));
        let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / spread_x;
        let intercept = mean_y - slope * mean_x;
        let residual_sd = (sum(&|x, y| (y - intercept - slope * x).powi(2)) / df as f64).sqrt();
        residual_sd.is_finite().then_some(Self {
            intercept,
            slope,
            residual_sd,
            df,
            total_weight,
            mean_x,
            spread_x,
        })
    }

    pub(crate) fn ordinary(points: &[[f64; 2]]) -> Option<Self> {
        Self::weighted(
            &points
                .iter()
                .map(|[x, y]| [*x, *y, 1.0])
                .collect::<Vec<_>>(),
        )
    }

    pub(crate) fn at(&self, x: f64) -> f64 {
        self.intercept + self.slope * x
    }

    pub(crate) fn slope_error(&self) -> f64 {
        self.residual_sd / self.spread_x.sqrt()
    }

    /// The standard error of one future result at `x` with this weight.
    pub(crate) fn prediction_error(&self, x: f64, weight: f64) -> f64 {
        self.residual_sd
            * (1.0 / weight + 1.0 / self.total_weight + (x - self.mean_x).powi(2) / self.spread_x)
                .sqrt()
    }

    /// Where one future result at `x` with this weight should fall, `t` standard errors each way.
    pub(crate) fn prediction_band(&self, x: f64, weight: f64, t: f64) -> Band {
        let half = t * self.prediction_error(x, weight);
        Band::new(self.at(x) - half, self.at(x) + half)
    }

    /// Cook and Weisberg's score for a variance that changes with x: chi-square with one degree of freedom.
    pub(crate) fn variance_score(&self, points: &[[f64; 2]]) -> Option<f64> {
        let variance = self.residual_sd.powi(2) * self.df as f64 / points.len() as f64;
        let scaled: Vec<_> = points
            .iter()
            .map(|[x, y]| [*x, (y - self.at(*x)).powi(2) / variance])
            .collect();
        Self::ordinary(&scaled).map(|trend| trend.slope.powi(2) * trend.spread_x / 2.0)
    }
}

/// The lowest x from which `holds` is true all the way to `high`. `None` when it is false at `high`.
pub(crate) fn lowest_x_satisfying(low: f64, high: f64, holds: &dyn Fn(f64) -> bool) -> Option<f64> {
    const STEPS: usize = 1000;
    let at = |step: usize| low + (high - low) * step as f64 / STEPS as f64;
    let Some(step) = (0..=STEPS).rev().find(|step| !holds(at(*step))) else {
        return Some(low);
    };
    let (mut failing, mut holding) = (at(step), at(step + 1));
    for _ in 0..60 {
        let middle = f64::midpoint(failing, holding);
        if holds(middle) {
            holding = middle;
        } else {
            failing = middle;
        }
    }
    (step < STEPS).then_some(holding)
}

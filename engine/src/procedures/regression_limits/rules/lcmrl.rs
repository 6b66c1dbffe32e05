//! The lowest concentration minimum reporting level, by EPA's 2004 regression.

use super::line::{LevelResults, LimitSearch, Slope, points};
use crate::evaluation::Finding;
use crate::stats::critical;
use crate::stats::number::Band;
use crate::stats::regression::RegressionLine;

// The line is weighted if Cook and Weisberg's test rejects constant variance at 5%

const VARIANCE_PERCENTILE: f64 = 0.95;

#[derive(Clone, Copy)]
pub(crate) struct Weighting {
    pub(crate) score: f64,
    /// The p of s ∝ spike^p, or `None` for constant variance.
    pub(crate) power: Option<f64>,
}

impl Weighting {
    /// The power is fitted to the levels' log s, weighted by degrees of freedom.
    fn of(levels: &[LevelResults], ordinary: &RegressionLine) -> Self {
        let score = ordinary.variance_score(&points(levels)).unwrap_or(0.0);
        let point = |level: &LevelResults| {
            level
                .summary
                .map(|set| [level.spike.ln(), set.sd.ln(), set.df() as f64])
        };
        let trend = RegressionLine::weighted(&levels.iter().filter_map(point).collect::<Vec<_>>());
        let varies = score > critical::chi_square(VARIANCE_PERCENTILE, 1);
        Self {
            score,
            power: trend.filter(|_| varies).map(|trend| trend.slope),
        }
    }

    fn weight(self, spike: f64) -> f64 {
        spike.powf(-2.0 * self.power.unwrap_or(0.0))
    }
}

// The LCMRL is the lowest level from which the 99% prediction band recovers 50 to 150%

/// The 99% band is two-sided.
const BAND_PERCENTILE: f64 = 0.995;
const SHARE_OF_SPIKE: Band = Band::new(0.5, 1.5);

pub(crate) struct LcmrlFit {
    pub(crate) line: RegressionLine,
    pub(crate) spiked: Band,
    pub(crate) found: LimitSearch,
    weighting: Weighting,
    t: f64,
}

impl LcmrlFit {
    fn of(levels: &[LevelResults], weighting: Weighting) -> Option<Self> {
        let weighted: Vec<_> = points(levels)
            .iter()
            .map(|[x, y]| [*x, *y, weighting.weight(*x)])
            .collect();
        let line = RegressionLine::weighted(&weighted)?;
        let spiked = Band::new(levels.first()?.spike, levels.last()?.spike);
        let t = critical::exact_t(BAND_PERCENTILE, line.df);
        let fit = Self {
            line,
            spiked,
            found: LimitSearch::AboveHighest,
            weighting,
            t,
        };
        let found = LimitSearch::search(spiked.low, spiked.high, &|spike| {
            let (band, allowed) = (fit.band(spike), SHARE_OF_SPIKE.times(spike));
            band.low >= allowed.low && band.high <= allowed.high
        });
        Some(Self { found, ..fit })
    }

    pub(crate) fn band(&self, spike: f64) -> Band {
        self.line
            .prediction_band(spike, self.weighting.weight(spike), self.t)
    }
}

pub(crate) enum Lcmrl {
    /// Every result at this level is the same.
    NoSpreadAt(f64),
    NotRising(Slope),
    /// `fit` is `None` when the weights are too uneven for a line.
    Fitted {
        slope: Slope,
        weighting: Weighting,
        fit: Option<LcmrlFit>,
    },
}

impl Lcmrl {
    pub(crate) fn find(levels: &[LevelResults]) -> Option<Self> {
        if let Some(flat) = levels
            .iter()
            .find(|level| level.summary.is_some_and(|set| !set.has_spread()))
        {
            return Some(Self::NoSpreadAt(flat.spike));
        }
        let ordinary = RegressionLine::ordinary(&points(levels))?;
        let slope = Slope::of(&ordinary);
        if !slope.is_met() {
            return Some(Self::NotRising(slope));
        }
        let weighting = Weighting::of(levels, &ordinary);
        Some(Self::Fitted {
            slope,
            weighting,
            fit: LcmrlFit::of(levels, weighting),
        })
    }

    pub(crate) fn value(&self) -> Option<f64> {
        match self {
            Self::Fitted { fit: Some(fit), .. } => fit.found.value(),
            _ => None,
        }
    }
}

//! Hubaux and Vos's limits, from an ordinary regression's 99% prediction band. The upper band at
//! zero is the decision limit, and the detection limit is where the lower band reaches it.

use super::line::{LevelResults, LimitSearch, Slope, points};
use crate::evaluation::Finding;
use crate::stats::critical;
use crate::stats::number::Band;
use crate::stats::regression::RegressionLine;

#[derive(Clone, Copy)]
pub(crate) enum Sides {
    One,
    Two,
}

impl Sides {
    fn percentile(self) -> f64 {
        match self {
            Self::One => 0.99,
            Self::Two => 0.995,
        }
    }
}

pub(crate) struct HubauxVos {
    pub(crate) points: Vec<[f64; 2]>,
    pub(crate) spiked: Band,
    pub(crate) line: RegressionLine,
    pub(crate) slope: Slope,
    pub(crate) t: f64,
    /// `None` unless the line rises.
    pub(crate) detection: Option<LimitSearch>,
}

/// The two limits, as concentrations.
pub(crate) struct HubauxVosLimits {
    pub(crate) decision: f64,
    pub(crate) detection: f64,
}

impl HubauxVos {
    pub(crate) fn find(levels: &[LevelResults], blanks: &[f64], sides: Sides) -> Option<Self> {
        let points: Vec<_> = blanks
            .iter()
            .map(|blank| [0.0, *blank])
            .chain(points(levels))
            .collect();
        let line = RegressionLine::ordinary(&points)?;
        let spiked = Band::new(points.first()?[0], points.last()?[0]);
        let (slope, t) = (
            Slope::of(&line),
            critical::exact_t(sides.percentile(), line.df),
        );
        let fit = Self {
            points,
            spiked,
            line,
            slope,
            t,
            detection: None,
        };
        let reaches = |spike| fit.band(spike).low >= fit.decision_response();
        let detection = slope
            .is_met()
            .then(|| LimitSearch::search(spiked.low, spiked.high, &reaches));
        Some(Self { detection, ..fit })
    }

    pub(crate) fn band(&self, spike: f64) -> Band {
        self.line.prediction_band(spike, 1.0, self.t)
    }

    pub(crate) fn decision_response(&self) -> f64 {
        self.band(0.0).high
    }

    pub(crate) fn limits(&self) -> Option<HubauxVosLimits> {
        let decision = (self.decision_response() - self.line.intercept) / self.line.slope;
        Some(HubauxVosLimits {
            decision,
            detection: self.detection?.value()?,
        })
    }
}

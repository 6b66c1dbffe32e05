//! 3.18 × MDL, to the arithmetically nearest 1, 2 or 5 × 10ⁿ, with ties up.

use rust_decimal::Decimal;

use crate::stats::rounding::nearest_1_2_5;

pub(crate) const TIMES_MDL: f64 = 3.18;

#[derive(Clone, Copy, Debug)]
pub(crate) struct MinimumLevel {
    pub(crate) mdl: f64,
    pub(crate) unrounded: f64,
    pub(crate) level: f64,
}

impl MinimumLevel {
    pub(crate) fn of(mdl: f64) -> Option<Self> {
        let unrounded = TIMES_MDL * mdl;
        Some(Self {
            mdl,
            unrounded,
            level: nearest_1_2_5(unrounded)?,
        })
    }
}

pub(crate) struct Findings {
    pub(crate) mdl: Option<Decimal>,
    pub(crate) minimum: Option<MinimumLevel>,
}

//! Currie's definitions: Lc = t × s, Ld = 2 Lc and Lq = 10 s.

use crate::procedures::common::rules::{Count, ReportedLimit, Unusable};
use crate::stats::{Summary, critical};

/// This minimum is the app's own, and is the same as for an MDL.
pub(super) const LEAST_BLANKS: usize = 7;
pub(super) const LD_TIMES_LC: f64 = 2.0;
pub(super) const LQ_TIMES_S: f64 = 10.0;

pub(super) struct IupacValues {
    pub(super) blanks: Summary,
    /// The accepted risk of a false positive.
    pub(super) risk_percent: u8,
}

impl IupacValues {
    pub(super) fn confidence_percent(&self) -> u8 {
        100 - self.risk_percent
    }

    pub(super) fn t(&self) -> f64 {
        critical::t(
            f64::from(self.confidence_percent()) / 100.0,
            self.blanks.df(),
        )
    }

    pub(super) fn lc(&self) -> f64 {
        self.t() * self.blanks.sd
    }

    pub(super) fn ld(&self) -> f64 {
        LD_TIMES_LC * self.lc()
    }

    pub(super) fn lq(&self) -> f64 {
        LQ_TIMES_S * self.blanks.sd
    }
}

pub(super) struct IupacLimits {
    pub(super) values: IupacValues,
    /// The reported Lc, Ld and Lq, in that order.
    pub(super) reported: [Option<ReportedLimit>; 3],
    pub(super) net_blanks: Vec<f64>,
}

pub(super) struct Findings {
    pub(super) count: Count,
    pub(super) unusable: Option<Unusable>,
    pub(super) limits: Option<IupacLimits>,
}

//! All that the rules find in one study.

use super::rules::data::{Batches, Distribution, MethodType, NoLogarithm, Points, Rejected};
use super::rules::lc::{BlankCheck, Ld, Spread, ZeroMean};
use super::rules::pooling::{Instruments, Sensitivity};
use super::rules::ql::Search;
use crate::procedures::analysis::Analysis;
use crate::procedures::common::rules::outliers::Grubbs;
use crate::procedures::common::rules::{Count, Reported};
use crate::stats::Summary;

pub(crate) struct Findings<'a> {
    pub(crate) method: MethodType,
    /// `None` when the blanks belie the declared type, or a censored method has no spikes.
    pub(crate) basis: Option<Basis<'a>>,
    pub(crate) estimate: Option<Estimate<'a>>,
}

/// The results that Lc rests on.
pub(crate) struct Basis<'a> {
    pub(crate) results: Vec<Analysis<'a>>,
    pub(crate) sensitivity: Option<Sensitivity>,
    pub(crate) points: Points,
    pub(crate) count: Count,
    pub(crate) summary: Option<Summary>,
    /// `None` when they are a censored method's spikes.
    pub(crate) blanks: Option<BlankChecks<'a>>,
}

pub(crate) struct BlankChecks<'a> {
    pub(crate) batches: Batches,
    pub(crate) rejected: Option<Rejected>,
    pub(crate) enough_for_outliers: bool,
    pub(crate) outliers: Option<Grubbs<'a>>,
}

pub(crate) struct Estimate<'a> {
    pub(crate) distribution: Distribution,
    pub(crate) limits: Result<Limits<'a>, NoLogarithm>,
}

pub(crate) enum Model<'a> {
    Blanks {
        zero_mean: Option<ZeroMean>,
        instruments: Instruments<'a>,
        ld: Ld,
    },
    Logarithms(Spread),
    Spikes {
        /// The log transform is on, and does not apply.
        ignores_logarithms: bool,
        instruments: Instruments<'a>,
        blank_check: Option<BlankCheck>,
    },
}

pub(crate) struct Limits<'a> {
    pub(crate) model: Model<'a>,
    pub(crate) lc: f64,
    /// Only an uncensored method has one.
    pub(crate) first_lq: Option<f64>,
    pub(crate) search: Search,
    pub(crate) reported_lc: Option<Reported>,
    pub(crate) reported_ql: Option<Reported>,
}

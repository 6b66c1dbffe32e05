//! All that the rules find in one study.

use super::rules::data::{
    BlankBatches, MethodType, NoLogarithm, NormalityCheck, PointCount, RejectedBlanks,
};
use super::rules::lc::{BlankCheck, LcParameters, Ld, ZeroMean};
use super::rules::pooling::{InstrumentPooling, Sensitivity};
use super::rules::ql::QlSearch;
use crate::procedures::analysis::Analysis;
use crate::procedures::common::rules::outliers::Grubbs;
use crate::procedures::common::rules::{Count, ReportedLimit};
use crate::stats::Summary;

pub(crate) struct Findings<'a> {
    pub(crate) method: MethodType,
    /// `None` when the blanks contradict the declared type, or a censored method has no spikes.
    pub(crate) basis: Option<LcBasis<'a>>,
    pub(crate) estimate: Option<LcEstimate<'a>>,
}

/// The results that Lc rests on.
pub(crate) struct LcBasis<'a> {
    pub(crate) results: Vec<Analysis<'a>>,
    pub(crate) sensitivity: Option<Sensitivity>,
    pub(crate) points: PointCount,
    pub(crate) count: Count,
    pub(crate) summary: Option<Summary>,
    /// `None` when the results are a censored method's spikes.
    pub(crate) blanks: Option<BlankChecks<'a>>,
}

pub(crate) struct BlankChecks<'a> {
    pub(crate) batches: BlankBatches,
    pub(crate) rejected: Option<RejectedBlanks>,
    pub(crate) enough_for_outliers: bool,
    pub(crate) outliers: Option<Grubbs<'a>>,
}

pub(crate) struct LcEstimate<'a> {
    pub(crate) distribution: NormalityCheck,
    pub(crate) limits: Result<LcAndQl<'a>, NoLogarithm>,
}

pub(crate) enum LcModel<'a> {
    Blanks {
        zero_mean: Option<ZeroMean>,
        instruments: InstrumentPooling<'a>,
        ld: Ld,
    },
    Logarithms(LcParameters),
    Spikes {
        /// The log transform is on, and does not apply.
        ignores_logarithms: bool,
        instruments: InstrumentPooling<'a>,
        blank_check: Option<BlankCheck>,
    },
}

pub(crate) struct LcAndQl<'a> {
    pub(crate) model: LcModel<'a>,
    pub(crate) lc: f64,
    /// Only an uncensored method has a first Lq.
    pub(crate) first_lq: Option<f64>,
    pub(crate) search: QlSearch,
    pub(crate) reported_lc: Option<ReportedLimit>,
    pub(crate) reported_ql: Option<ReportedLimit>,
}

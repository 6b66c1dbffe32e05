//! Wisconsin's compliance rules as the guidance printed them in 1996 (6.2, 6.3, 6.6 and 6.7).

use rust_decimal::Decimal;

use super::qualify::{DetectionZone, Measured, SampleResult};
use crate::stats::number::below;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum WisconsinCode {
    Nr106,
    Nr140,
    Nr720,
    Nr809,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Compliance {
    Met,
    Confirm,
    Exceeded,
}

/// Why a result or a figure has its outcome. The gravest reason sorts last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Within,
    /// A non-detect complies, although the number that it is below is over the permit limit.
    NotDetected,
    /// An estimate complies, although it is over the permit limit.
    BelowLoq,
    /// Something was detected below the LOQ, and the permit limit is below the MDL.
    LimitBelowMdl,
    /// An estimate is over the permit limit, and it has no MDL or no LOQ to be judged by.
    EstimateOnly,
    /// A dilution, or a `<x` above the usual limit, may hide a result that does not comply.
    RaisedLimit,
    /// The figure is written with `>` or `<`, and may be on either side of the permit limit.
    OpenEnded,
    /// NR 809 holds an estimate against the standard as it does any other result.
    EstimateCounts,
    Outside,
}

impl Reason {
    pub fn outcome(self) -> Compliance {
        match self {
            Self::Within | Self::NotDetected | Self::BelowLoq => Compliance::Met,
            Self::LimitBelowMdl | Self::EstimateOnly | Self::RaisedLimit | Self::OpenEnded => {
                Compliance::Confirm
            }
            Self::EstimateCounts | Self::Outside => Compliance::Exceeded,
        }
    }

    /// Gives this reason if it is so, and otherwise says that the limit is met.
    pub(crate) fn only_if(self, is_so: bool) -> Self {
        if is_so { self } else { Self::Within }
    }

    /// A figure that is more than some number may be of any size, and so can never comply.
    pub(crate) fn of_more_than(reaches_limit: bool) -> Self {
        Self::Outside.only_if(reaches_limit).max(Self::OpenEnded)
    }

    /// Judges a single result against a daily minimum. The codes say nothing of these.
    pub(crate) fn with_minimum(sample: &SampleResult, least: Decimal) -> Self {
        let size = sample.size().unwrap_or_default();
        match sample.zone() {
            DetectionZone::NotDetected if size > least => Self::OpenEnded,
            DetectionZone::NotDetected => Self::Outside,
            _ if size >= least => Self::Within,
            _ if sample.is_over_range() => Self::OpenEnded,
            _ => Self::Outside,
        }
    }
}

impl WisconsinCode {
    /// NR 106.07(5) excuses only the limits that are "normally achievable", so dilution is no excuse.
    pub(crate) fn judge(self, sample: &SampleResult, standard: Decimal) -> Reason {
        if let Measured::Above(value) = sample.measured {
            return Reason::of_more_than(value >= standard);
        }
        let may_hide = sample
            .hidden()
            .is_some_and(|hidden| self.as_printed(&hidden, standard).outcome() > Compliance::Met);
        self.as_printed(sample, standard)
            .max(Reason::RaisedLimit.only_if(may_hide))
    }

    /// NR 140 counts a standard as reached when it is attained.
    pub(crate) fn is_over(self, figure: f64, standard: f64) -> bool {
        match self {
            Self::Nr140 => !below(figure, standard),
            _ => below(standard, figure),
        }
    }

    /// The codes do not mention a standard exactly at the MDL. It is taken as between the MDL and
    /// the LOQ.
    fn as_printed(self, sample: &SampleResult, standard: Decimal) -> Reason {
        let mdl = sample.undiluted.unwrap_or(sample.limits).mdl;
        match (sample.zone(), self) {
            (DetectionZone::Quantified(value), Self::Nr140) => {
                Reason::Outside.only_if(value >= standard)
            }
            (DetectionZone::Quantified(value), _) => Reason::Outside.only_if(value > standard),
            // NR 809 quantifies whatever is detected.
            (DetectionZone::Estimated(value), Self::Nr809) => {
                Reason::EstimateCounts.only_if(value > standard)
            }
            // NR 106.07(5)(b), NR 140.14(3)(b), NR 720.07(2)(d)2.
            (DetectionZone::Estimated(_), _) if Some(standard) < mdl => Reason::LimitBelowMdl,
            (DetectionZone::Estimated(value), _) if sample.estimates_only || mdl.is_none() => {
                Reason::EstimateOnly.only_if(value > standard)
            }
            (DetectionZone::Estimated(value), _) => Reason::BelowLoq.only_if(value > standard),
            (DetectionZone::NotDetected, _) => {
                Reason::NotDetected.only_if(sample.size() > Some(standard))
            }
        }
    }
}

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

impl Compliance {
    /// A figure that is more than some number may be of any size, and so can never comply.
    pub(crate) fn of_more_than(reaches_limit: bool) -> Self {
        if reaches_limit {
            Self::Exceeded
        } else {
            Self::Confirm
        }
    }

    /// Judges a single result against a daily minimum. The codes say nothing of these.
    pub(crate) fn with_minimum(sample: &SampleResult, least: Decimal) -> Self {
        let size = sample.size().unwrap_or_default();
        match sample.zone() {
            DetectionZone::NotDetected if size > least => Self::Confirm,
            DetectionZone::NotDetected => Self::Exceeded,
            _ if size >= least => Self::Met,
            _ if sample.is_over_range() => Self::Confirm,
            _ => Self::Exceeded,
        }
    }
}

impl WisconsinCode {
    /// NR 106.07(5) excuses only the limits that are "normally achievable", so dilution is no excuse.
    pub(crate) fn judge(self, sample: &SampleResult, standard: Decimal) -> Compliance {
        if let Measured::Above(value) = sample.measured {
            return Compliance::of_more_than(value >= standard);
        }
        let hidden = sample.hidden();
        let undiluted = hidden.map_or(Compliance::Met, |hidden| self.as_printed(&hidden, standard));
        self.as_printed(sample, standard)
            .max(undiluted.min(Compliance::Confirm))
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
    fn as_printed(self, sample: &SampleResult, standard: Decimal) -> Compliance {
        let exceeded_if = |over: bool| {
            if over {
                Compliance::Exceeded
            } else {
                Compliance::Met
            }
        };
        let mdl = sample.undiluted.unwrap_or(sample.limits).mdl;
        match (sample.zone(), self) {
            (DetectionZone::Quantified(value), Self::Nr140) => exceeded_if(value >= standard),
            // NR 809 quantifies whatever is detected.
            (DetectionZone::Quantified(value), _)
            | (DetectionZone::Estimated(value), Self::Nr809) => exceeded_if(value > standard),
            // NR 106.07(5)(b), NR 140.14(3)(b), NR 720.07(2)(d)2.
            (DetectionZone::Estimated(value), _)
                if Some(standard) < mdl
                    || ((sample.estimates_only || mdl.is_none()) && value > standard) =>
            {
                Compliance::Confirm
            }
            (DetectionZone::NotDetected | DetectionZone::Estimated(_), _) => Compliance::Met,
        }
    }
}

//! Wisconsin's compliance rules as the guidance printed them in 1996 (6.2, 6.3, 6.6 and 6.7).

use rust_decimal::Decimal;

use super::qualify::{DetectionZone, SampleResult};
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

impl WisconsinCode {
    /// NR 106.07(5) excuses only the limits that are "normally achievable", so dilution is no excuse.
    pub(crate) fn judge(self, sample: &SampleResult, standard: Decimal) -> Compliance {
        let hidden = sample.hidden_by_dilution();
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
        match (sample.zone(), self) {
            (DetectionZone::Quantified(value), Self::Nr140) => exceeded_if(value >= standard),
            // NR 809 quantifies whatever is detected.
            (DetectionZone::Quantified(value), _)
            | (DetectionZone::Estimated(value), Self::Nr809) => exceeded_if(value > standard),
            // NR 106.07(5)(b), NR 140.14(3)(b), NR 720.07(2)(d)2.
            (DetectionZone::Estimated(value), _)
                if standard < sample.undiluted.map_or(sample.mdl, |limits| limits.mdl)
                    || (sample.estimates_only && value > standard) =>
            {
                Compliance::Confirm
            }
            (DetectionZone::NotDetected | DetectionZone::Estimated(_), _) => Compliance::Met,
        }
    }
}

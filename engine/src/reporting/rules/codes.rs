//! Wisconsin's compliance rules as the guidance printed them in 1996 (6.2, 6.3, 6.6 and 6.7).

use rust_decimal::Decimal;

use super::qualify::{Sample, Zone};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Code {
    Nr106,
    Nr140,
    Nr720,
    Nr809,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Met,
    Confirm,
    Exceeded,
}

impl Code {
    /// The codes do not mention a standard exactly at the MDL. It is taken as between the MDL and
    /// the LOQ.
    pub(crate) fn judge(self, sample: &Sample, standard: Decimal) -> Outcome {
        let exceeded_if = |over: bool| {
            if over {
                Outcome::Exceeded
            } else {
                Outcome::Met
            }
        };
        match (sample.zone(), self) {
            // NR 140 counts a standard as reached when it is attained.
            (Zone::Quantified(value), Self::Nr140) => exceeded_if(value >= standard),
            // NR 809 quantifies whatever is detected.
            (Zone::Quantified(value), _) | (Zone::Estimated(value), Self::Nr809) => {
                exceeded_if(value > standard)
            }
            // NR 106.07(5)(b), NR 140.14(3)(b), NR 720.07(2)(d)2.
            (Zone::Estimated(value), _)
                if standard < sample.mdl || (sample.estimates_only && value > standard) =>
            {
                Outcome::Confirm
            }
            (Zone::NotDetected | Zone::Estimated(_), _) => Outcome::Met,
        }
    }
}

//! What would go wrong at the next verification, said while there is time to act.

use std::fmt;

use rust_decimal::Decimal;

use crate::stats::number::brief;

#[derive(Clone, Debug, PartialEq)]
pub enum EarlyWarning {
    /// The blanks have moved: `from` is the mean of the earlier ones, and `to` the median of the
    /// latest.
    Drift {
        /// The name is empty where the lab has only one instrument.
        instrument: String,
        from: f64,
        to: f64,
    },

    BlanksAbove {
        above: usize,
        blanks: usize,
        existing: Decimal,
    },
    MdlMoved {
        now: f64,
        existing: Decimal,
    },
    SpikesFailing {
        failed: usize,
        spikes: usize,
    },
}

impl EarlyWarning {
    /// Whether the warning tells the user something that no check already says.
    pub fn is_missed_by_checks(&self) -> bool {
        matches!(self, Self::Drift { .. })
    }
}

impl fmt::Display for EarlyWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Drift {
                instrument,
                from,
                to,
            } => {
                let (way, suspects) = if to > from {
                    ("up", "reagent water, reagents and glassware")
                } else {
                    ("down", "calibration and the zero")
                };
                let on = if instrument.is_empty() { "" } else { " on " };
                let (from, to) = (brief(*from), brief(*to));
                write!(
                    f,
                    "The blanks{on}{instrument} are drifting {way}, from about {from} to {to}. Check the {suspects}."
                )
            }

            Self::BlanksAbove {
                above,
                blanks,
                existing,
            } => write!(
                f,
                "On today's data the MDL of {existing} could not be kept at its verification. That needs under 3% of the blanks above it, and there are {above} in {blanks}. It stands until then."
            ),
            Self::MdlMoved { now, existing } => write!(
                f,
                "On today's data the MDL of {existing} could not be kept at its verification. They give {}, which is not within half to twice it. It stands until then.",
                brief(*now)
            ),
            Self::SpikesFailing { failed, spikes } => write!(
                f,
                "Spikes not seen: {failed} of {spikes}. If that is still over 5% at the verification, a new study is needed, at a higher level."
            ),
        }
    }
}

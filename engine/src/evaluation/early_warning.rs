//! What would go wrong at the next verification, said while there is time to act.

use std::fmt;

use rust_decimal::Decimal;

use crate::stats::number::brief;

#[derive(Clone, Debug, PartialEq)]
pub enum EarlyWarning {
    /// From the mean of the earlier blanks to the middle of the latest.
    Drift {
        /// Empty where the lab has only one.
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
                "On today's data the MDL of {existing} could not be kept. Blanks above it: {above} of {blanks}, and under 3% may be."
            ),
            Self::MdlMoved { now, existing } => write!(
                f,
                "On today's data the MDL of {existing} could not be kept. They give {}, which is not within half to twice it.",
                brief(*now)
            ),
            Self::SpikesFailing { failed, spikes } => write!(
                f,
                "Spikes not seen: {failed} of {spikes}. If that is still over 5% at the verification, a new study is needed, at a higher level."
            ),
        }
    }
}

//! What would go wrong at the next verification, said while there is time to act.

use std::fmt;

use rust_decimal::Decimal;

use crate::stats::number::brief;
use crate::words::{is_or_are, out_of, was_or_were};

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

    /// Whether the MDL would have to be raised.
    pub(crate) fn is_of_high_mdl(&self) -> bool {
        match self {
            Self::BlanksAbove { .. } => true,
            Self::MdlMoved { now, existing } => *now > existing.as_f64(),
            Self::Drift { .. } | Self::SpikesFailing { .. } => false,
        }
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
                "To keep your MDL of {existing}, fewer than 3% of your blanks may be above it. So far {above} of {blanks} {}. If that does not change, you must use a new MDL after the next verification.",
                is_or_are(*above)
            ),
            Self::MdlMoved { now, existing } => {
                let (ratio, change) = if self.is_of_high_mdl() {
                    ("more than twice", "raise")
                } else {
                    ("less than half", "lower")
                };
                write!(
                    f,
                    "Your results so far give an MDL of {}, {ratio} your current {existing}. If that does not change, you must {change} the MDL at the next verification.",
                    brief(*now)
                )
            }
            Self::SpikesFailing { failed, spikes } => write!(
                f,
                "{} {} not detected. At most 1 in 20 may fail, which is judged from 60 days before your MDL expires. If more have failed then, you must start a new study at a higher spike level.",
                out_of(*failed, *spikes, "spike"),
                was_or_were(*failed)
            ),
        }
    }
}

//! What Today asks about a day's result, besides the study's own queries. These are our own, and
//! decide nothing: the result is on the record either way.

use rust_decimal::Decimal;

use crate::catalogue::LimitSource;
use crate::stats::number::Band;
use crate::study::reading::{Reading, Unreadable};

#[derive(Clone, Debug, PartialEq)]
pub enum DailyQuery {
    Unreadable(Unreadable),
    HighBlank {
        /// This is the MDL or the fixed reporting limit.
        limit: Decimal,
        source: LimitSource,
        times: f64,
    },
    /// The blank was entered like `<0.5`, although the instrument's own reading would be of more
    /// use.
    CensoredBlank,
    SpikeNotSeen,
    OddSpike {
        recovery: f64,
    },
}

/// Recovery is in percent. The band is wide, since a spike near the MDL scatters.
const USUAL_RECOVERY: Band = Band::new(50.0, 150.0);

impl DailyQuery {
    pub(super) fn of_blank(
        reading: Reading,
        limit: Option<Decimal>,
        source: LimitSource,
    ) -> Option<Self> {
        match reading {
            Reading::Number(value) => {
                limit
                    .filter(|limit| value > *limit)
                    .map(|limit| Self::HighBlank {
                        limit,
                        source,
                        times: value.as_f64() / limit.as_f64(),
                    })
            }
            // With no MDL to work out, “<2” is all that a blank needs to say.
            Reading::NonDetect(Some(_)) if source == LimitSource::OwnStudy => {
                Some(Self::CensoredBlank)
            }
            _ => None,
        }
    }

    /// `level` is `None` for a spiked matrix, whose result is not expected to equal its level.
    pub(super) fn of_spike(reading: Reading, level: Option<Decimal>) -> Option<Self> {
        let value = match reading {
            Reading::Number(value) if value > Decimal::ZERO => value,
            _ => return Some(Self::SpikeNotSeen),
        };
        let recovery = value.as_f64() / level?.as_f64() * 100.0;
        (!USUAL_RECOVERY.holds(recovery)).then_some(Self::OddSpike { recovery })
    }

    /// Whether the query stays past its day, until the result is corrected or a note says what was
    /// done.
    pub fn wants_a_note(&self) -> bool {
        !matches!(self, Self::Unreadable(_) | Self::CensoredBlank)
    }
}

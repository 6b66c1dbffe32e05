//! Whether a result looks wrong as it is entered. These are our own, and decide nothing: the
//! result is on the record either way.

use rust_decimal::Decimal;

use crate::stats::number::Band;
use crate::study::reading::{Reading, Unreadable};
use crate::study::units::shifted;

#[derive(Clone, Debug, PartialEq)]
pub enum Query {
    Unreadable(Unreadable),
    HighBlank {
        mdl: Decimal,
        times: f64,
        slip: Option<LikelySlip>,
    },
    /// The blank is not above an MDL, but is unlike the test's other blanks.
    OddBlank(LikelySlip),
    /// The blank was entered like `<0.5`, although the instrument's own reading would be of more
    /// use.
    CensoredBlank,
    SpikeNotSeen,
    /// `likely` is the result with its decimal point moved, where that would fit the level.
    OddSpike {
        recovery: f64,
        likely: Option<Decimal>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LikelySlip {
    DecimalPoint,
    /// A blank that reads like a spike.
    WrongBox,
}

/// Recovery is in percent. The band is wide, since a spike near the MDL scatters.
const USUAL_RECOVERY: Band = Band::new(50.0, 150.0);
/// A slipped decimal point multiplies by ten, so half of that is suspect.
const TIMES_USUAL: f64 = 5.0;
/// Fewer blanks than this do not show what is usual.
const LEAST_OTHERS: usize = 4;
/// The places that a point may have slipped, likeliest first.
const SLIPS: [i32; 4] = [-1, 1, -2, -3];

/// What a new result is compared with, in its study's units.
pub(super) struct Baseline<'a> {
    pub(super) mdl: Option<Decimal>,
    /// This is also `None` for a spiked matrix, whose result is not expected to equal its level.
    pub(super) level: Option<Decimal>,
    pub(super) other_blanks: &'a [f64],
}

impl Baseline<'_> {
    fn recovery(&self, value: Decimal) -> Option<f64> {
        Some(value.as_f64() / self.level?.as_f64() * 100.0)
    }

    fn fits_level(&self, value: Decimal) -> bool {
        self.recovery(value)
            .is_some_and(|recovery| USUAL_RECOVERY.holds(recovery))
    }

    pub(super) fn blank(&self, reading: Reading) -> Option<Query> {
        let Reading::Number(value) = reading else {
            return matches!(reading, Reading::NonDetect(Some(_))).then_some(Query::CensoredBlank);
        };
        let (size, mdl) = (value.as_f64().abs(), self.mdl.map(|value| value.as_f64()));
        let largest = self
            .other_blanks
            .iter()
            .fold(0.0, |most, blank| blank.abs().max(most));
        let is_unlike_others = self.other_blanks.len() >= LEAST_OTHERS
            && largest > 0.0
            && size >= TIMES_USUAL * largest
            && mdl.is_none_or(|mdl| size > mdl / 2.0);
        let slip = if self.fits_level(value) {
            Some(LikelySlip::WrongBox)
        } else {
            let is_far_out = match mdl {
                Some(mdl) => size >= TIMES_USUAL * mdl,
                None => self.level.is_some_and(|level| value.abs() > level),
            };
            (is_unlike_others || is_far_out).then_some(LikelySlip::DecimalPoint)
        };
        match self.mdl {
            Some(mdl) if value > mdl => Some(Query::HighBlank {
                mdl,
                times: size / mdl.as_f64(),
                slip,
            }),
            _ => slip.map(Query::OddBlank),
        }
    }

    pub(super) fn spike(&self, reading: Reading) -> Option<Query> {
        let value = match reading {
            Reading::Number(value) if value > Decimal::ZERO => value,
            _ => return Some(Query::SpikeNotSeen),
        };
        let recovery = self.recovery(value).filter(|_| !self.fits_level(value))?;
        let mut moved = SLIPS
            .into_iter()
            .filter_map(|places| shifted(value, places));
        Some(Query::OddSpike {
            recovery,
            likely: moved.find(|moved| self.fits_level(*moved)),
        })
    }
}

impl Query {
    /// Whether the query stays past its day, until the result is corrected or a note says what was
    /// done.
    pub fn wants_a_note(&self) -> bool {
        !matches!(self, Self::Unreadable(_) | Self::CensoredBlank)
    }
}

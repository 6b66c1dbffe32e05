//! Initial study or verification, what sends a study back to the start, and when the next is due.

use rust_decimal::Decimal;

use super::design::Shortfall;
use super::spikes::FailedSpikes;
use super::window::Data;
use crate::Day;
use crate::evaluation::{Finding, Status};
use crate::order::Sort;
use crate::procedures::analysis::{Analysis, Group, by_instrument, summary};
use crate::stats::number::Band;
use crate::study::Kind;
use crate::text::same_name;

// Sections 2 and 4

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
    /// There is no existing MDL.
    Initial,
    Verification,
    /// An initial study again, which cannot keep the existing MDL.
    Restarted(Restart),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Restart {
    /// 3(c)(i)
    SpikesFailed,
    /// 3(c)(i), and the level has been raised since.
    SpikesFailedAtLowerLevel,
    /// 3(d)
    MethodChanged,
    /// 3(e)
    InstrumentNotValidated,
    LabsChoice,
}

impl Stage {
    pub(crate) fn is_verification(self) -> bool {
        self == Self::Verification
    }

    /// The first cause stands.
    pub(crate) fn restart_if(&mut self, applies: bool, cause: Restart) {
        if applies && self.is_verification() {
            *self = Self::Restarted(cause);
        }
    }
}

// 3(c)(i): raising the level after too many failures does not turn the new spikes into a
// verification

pub(crate) fn was_spiked_too_low(data: &Data<'_>, last_verified: Option<Day>) -> bool {
    let lower = || {
        data.in_window
            .iter()
            .filter(|spike| spike.level.is_some() && spike.level < data.level)
    };
    let failed = lower().filter(|spike| !spike.is_detected());
    let Some(latest) = failed.max_by_key(|spike| spike.day) else {
        return false;
    };
    let at_that_level: Vec<_> = lower()
        .filter(|spike| spike.level == latest.level)
        .copied()
        .collect();
    let raised_since = data.spikes.iter().all(|spike| spike.day > last_verified);
    raised_since && FailedSpikes::among(&at_that_level, true).need_a_new_study()
}

// 3(d): a change of method that the existing MDL does not allow for

/// A change that is entered late was not known when the MDL was adopted, whatever its date.
pub(crate) fn method_changed(
    changed: Option<Day>,
    last_verified: Option<Day>,
    entered_since_adoption: bool,
) -> bool {
    changed > last_verified || (changed.is_some() && entered_since_adoption)
}

// 3(e): a new instrument runs two spikes and two blanks. The blanks are below the existing MDL,
// and MDLs with its spikes is 0.5 to 2.0 times what it was

const LEAST_ON_NEW: usize = 2;
const RECALCULATED_RATIO: Band = Band::new(0.5, 2.0);
/// Ours: more new names than this are not instruments.
const MOST_NEW: usize = 10;

/// One that is first named after the last verification is new, whether or not it is `declared`.
pub(crate) fn new_instruments<'a>(
    data: &Data<'a>,
    last_verified: Option<Day>,
    declared: &'a str,
) -> Vec<&'a str> {
    let is_new = |group: &Group<'_>| {
        last_verified.is_some()
            && group
                .results
                .iter()
                .all(|result| result.day > last_verified)
    };
    let named = by_instrument(&data.in_window)
        .into_iter()
        .filter(Group::is_named);
    let (new, old): (Vec<_>, Vec<_>) = named.partition(is_new);
    let joined = new
        .iter()
        .map(|group| group.name)
        .filter(|name| !old.is_empty() && !same_name(name, declared));
    joined
        .chain((!declared.is_empty()).then_some(declared))
        .take(MOST_NEW)
        .collect()
}

/// MDLs before the new instrument's spikes, and with them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Recalculated {
    pub(crate) before: f64,
    pub(crate) after: f64,
}

impl Recalculated {
    pub(crate) fn ratio(self) -> f64 {
        self.after / self.before
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum Validation {
    Awaiting(Shortfall),
    Tested {
        blanks_below: bool,
        spikes: Option<Recalculated>,
    },
}

#[derive(Debug, PartialEq)]
pub(crate) struct NewInstrument<'a> {
    pub(crate) name: &'a str,
    pub(crate) existing: Decimal,
    pub(crate) validation: Validation,
}

impl<'a> NewInstrument<'a> {
    /// `adopted` is MDLs on the record in force, and `now` is MDLs from all the spikes.
    pub(crate) fn judge(
        name: &'a str,
        data: &Data<'_>,
        existing: Decimal,
        adopted: Option<f64>,
        now: Option<f64>,
    ) -> Self {
        let is_own = |result: &Analysis<'_>| same_name(result.instrument, name);
        let (own_spikes, other_spikes): (Vec<_>, Vec<_>) =
            data.spikes.iter().copied().partition(is_own);
        let mut blanks: Vec<_> = data
            .in_window
            .iter()
            .filter(|result| result.row.kind == Kind::Blank && is_own(result))
            .collect();
        blanks.order_by(|blank| blank.day);

        let least_spikes = if data.blanks_only { 0 } else { LEAST_ON_NEW };
        let shortfall = Shortfall {
            spikes: least_spikes.saturating_sub(own_spikes.len()),
            blanks: LEAST_ON_NEW.saturating_sub(blanks.len()),
        };
        let validation = if shortfall.is_none() {
            let before = adopted.or_else(|| Some(summary(&other_spikes)?.mdl()));
            Validation::Tested {
                blanks_below: blanks[..LEAST_ON_NEW]
                    .iter()
                    .all(|blank| blank.value < Some(existing)),
                spikes: before
                    .filter(|before| *before > 0.0)
                    .zip(now)
                    .map(|(before, after)| Recalculated { before, after }),
            }
        } else {
            Validation::Awaiting(shortfall)
        };
        Self {
            name,
            existing,
            validation,
        }
    }

    pub(crate) fn has_failed(&self) -> bool {
        match self.validation {
            Validation::Awaiting(_) => false,
            Validation::Tested {
                blanks_below,
                spikes,
            } => {
                !blanks_below
                    || spikes.is_some_and(|spikes| !RECALCULATED_RATIO.holds(spikes.ratio()))
            }
        }
    }
}

impl Finding for NewInstrument<'_> {
    /// A failure does not rule out the data: it makes them an initial study.
    fn status(&self) -> Status {
        match self.validation {
            Validation::Awaiting(_) => Status::Needed,
            Validation::Tested { .. } => Status::recommended(!self.has_failed()),
        }
    }
}

// 4(a): at least once every thirteen months

pub(crate) const MONTHS_BETWEEN: i32 = 13;

#[derive(Debug, PartialEq)]
pub(crate) struct OnTime {
    pub(crate) due: Day,
    pub(crate) as_of: Day,
}

impl Finding for OnTime {
    fn status(&self) -> Status {
        Status::recommended(self.as_of <= self.due)
    }
}

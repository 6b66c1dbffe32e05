//! Which level of spikes gives the QL.

use rust_decimal::Decimal;

use super::data::LEAST_RESULTS;
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Level, summary};
use crate::procedures::critical_level::tolerances::{OutOfTolerance, Performance, Share};
use crate::stats::number::{Band, at_most, below};

/// Why a level cannot give the QL.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shortfall {
    /// It needs this many results.
    TooFew(usize),
    NotIdentified,
    Tolerance(OutOfTolerance),
    BelowFirstLq,
    TooFarAboveFirstLq,
    NotAboveLc,
}

// 4.1.1.10 and 4.1.2.5: every result is identified, and the set is within the tolerances

fn performance(level: &Level<'_>) -> Option<Performance> {
    Some(Performance::of(
        &summary(&level.results)?,
        level.spike.as_f64(),
    ))
}

fn shortfall(level: &Level<'_>, least: usize) -> Option<Shortfall> {
    if level.results.len() < least {
        Some(Shortfall::TooFew(least))
    } else if level
        .results
        .iter()
        .any(|result| result.value.is_none() || !result.identified)
    {
        Some(Shortfall::NotIdentified)
    } else {
        performance(level)?
            .out_of_tolerance()
            .map(Shortfall::Tolerance)
    }
}

fn lowest_sound(levels: &[Level<'_>]) -> Option<usize> {
    levels
        .iter()
        .position(|level| shortfall(level, LEAST_RESULTS).is_none())
}

/// The place of the level that a censored method's Lc rests on: the lowest that is sound, or else
/// the fullest.
pub(crate) fn basis(levels: &[Level<'_>]) -> Option<usize> {
    let fullness = |place: &usize| levels[*place].results.len().min(LEAST_RESULTS);
    lowest_sound(levels).or_else(|| (0..levels.len()).max_by_key(fullness))
}

/// The mean recovery of the full set that is nearest to `target`.
pub(crate) fn recovery_near(levels: &[Level<'_>], target: f64) -> Option<f64> {
    let distance = |level: &Level<'_>| (level.spike.as_f64() - target).abs();
    let full = levels
        .iter()
        .filter(|level| level.results.len() >= LEAST_RESULTS);
    Some(performance(full.min_by(|a, b| distance(a).total_cmp(&distance(b)))?)?.recovery)
}

// 4.1.1.10: an uncensored method's first spikes are at 1 to 2 times the first Lq; or up to 3
// times, if 90% of the method's analytes are within twice

pub(crate) const TIMES_FIRST_LQ: Band = Band::new(1.0, 2.0);
const MOST_TIMES_FOR_A_FEW: f64 = 3.0;
pub(crate) const PERCENT_WITHIN: usize = 90;

pub(crate) struct FirstLevel {
    pub(crate) times_lq: f64,
    /// How many analytes are within twice theirs, where that could excuse this one.
    pub(crate) within: Option<Share>,
}

impl FirstLevel {
    /// `peers` gives the same ratio for each of the method's other analytes that has one.
    pub(crate) fn find(
        levels: &[Level<'_>],
        lq: f64,
        peers: impl ExactSizeIterator<Item = Option<f64>>,
    ) -> Option<Self> {
        let first = levels.iter().find(|level| {
            level.results.len() >= LEAST_RESULTS && at_most(lq, level.spike.as_f64())
        })?;
        let (times_lq, is_close) = (first.spike.as_f64() / lq, |times: f64| {
            at_most(times, TIMES_FIRST_LQ.high)
        });
        let excusable =
            !is_close(times_lq) && at_most(times_lq, MOST_TIMES_FOR_A_FEW) && peers.len() > 0;
        let within = excusable.then(|| Share {
            analytes: peers.len() + 1,
            some: peers.flatten().filter(|times| is_close(*times)).count(),
        });
        Some(Self { times_lq, within })
    }
}

impl Finding for FirstLevel {
    fn status(&self) -> Status {
        let excused = self
            .within
            .is_some_and(|within| within.some * 100 >= within.analytes * PERCENT_WITHIN);
        Status::needed(at_most(self.times_lq, TIMES_FIRST_LQ.high) || excused)
    }
}

// 4.1.2.7: in a censored 2D method every result exceeds Lc. Above a sound level, four will do

const LEAST_ABOVE_SOUND: usize = 4;

pub(crate) struct Candidate {
    pub(crate) spike: Decimal,
    pub(crate) results: usize,
    pub(crate) performance: Option<Performance>,
    pub(crate) shortfall: Option<Shortfall>,
}

/// What to run if no level gives the QL.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Next {
    FirstSet(Band),
    HigherThanFirstSet,
    FourHigher,
    SevenHigher,
}

pub(crate) struct Search {
    pub(crate) first_level: Option<FirstLevel>,
    /// Lowest first.
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) next: Next,
    /// The lab says that no level will work.
    pub(crate) given_up: bool,
}

impl Search {
    pub(crate) fn uncensored(
        levels: &[Level<'_>],
        lq: f64,
        first_level: Option<FirstLevel>,
        given_up: bool,
    ) -> Self {
        let starts_right = first_level.as_ref().is_some_and(Finding::is_met);
        let candidates = candidates(levels, |level| {
            if below(level.spike.as_f64(), lq) {
                return Some(Shortfall::BelowFirstLq);
            }
            shortfall(level, LEAST_RESULTS)
                .or((!starts_right).then_some(Shortfall::TooFarAboveFirstLq))
        });
        let next = if starts_right {
            Next::HigherThanFirstSet
        } else {
            Next::FirstSet(TIMES_FIRST_LQ.times(lq))
        };
        Self {
            first_level,
            candidates,
            next,
            given_up,
        }
    }

    /// `to_exceed` is Lc, or `None` in a 3D method, where identification is enough.
    pub(crate) fn censored(levels: &[Level<'_>], to_exceed: Option<f64>, given_up: bool) -> Self {
        let sound = lowest_sound(levels).map(|place| levels[place].spike);
        let candidates = candidates(levels, |level| {
            let least = if sound.is_some_and(|sound| level.spike > sound) {
                LEAST_ABOVE_SOUND
            } else {
                LEAST_RESULTS
            };
            let all_above = |lc| {
                level
                    .results
                    .iter()
                    .all(|result| result.number().is_some_and(|value| below(lc, value)))
            };
            shortfall(level, least)
                .or((!to_exceed.is_none_or(all_above)).then_some(Shortfall::NotAboveLc))
        });
        let next = if sound.is_some() {
            Next::FourHigher
        } else {
            Next::SevenHigher
        };
        Self {
            first_level: None,
            candidates,
            next,
            given_up,
        }
    }

    pub(crate) fn ql(&self) -> Option<Decimal> {
        Some(
            self.candidates
                .iter()
                .find(|candidate| candidate.shortfall.is_none())?
                .spike,
        )
    }

    pub(crate) fn is_non_quantitative(&self) -> bool {
        self.ql().is_none() && self.given_up && !self.candidates.is_empty()
    }
}

fn candidates(
    levels: &[Level<'_>],
    shortfall: impl Fn(&Level<'_>) -> Option<Shortfall>,
) -> Vec<Candidate> {
    let judge = |level| Candidate {
        performance: performance(level),
        shortfall: shortfall(level),
        spike: level.spike,
        results: level.results.len(),
    };
    levels.iter().map(judge).collect()
}

impl Finding for Search {
    fn status(&self) -> Status {
        if self.is_non_quantitative() {
            Status::Advice
        } else {
            Status::needed(self.ql().is_some())
        }
    }
}

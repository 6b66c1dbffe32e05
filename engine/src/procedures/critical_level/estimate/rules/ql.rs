//! Which level of spikes gives the QL.

use rust_decimal::Decimal;

use super::data::LEAST_RESULTS;
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Level, summary};
use crate::procedures::critical_level::tolerances::{AnalyteShare, OutOfTolerance, Performance};
use crate::stats::number::{Band, at_most, below};

/// Why a level cannot give the QL.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LevelRejection {
    /// The level needs at least this many results.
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

fn rejection(level: &Level<'_>, least: usize) -> Option<LevelRejection> {
    if level.results.len() < least {
        Some(LevelRejection::TooFew(least))
    } else if level
        .results
        .iter()
        .any(|result| result.value.is_none() || !result.identified)
    {
        Some(LevelRejection::NotIdentified)
    } else {
        performance(level)?
            .out_of_tolerance()
            .map(LevelRejection::Tolerance)
    }
}

fn lowest_acceptable(levels: &[Level<'_>]) -> Option<usize> {
    levels
        .iter()
        .position(|level| rejection(level, LEAST_RESULTS).is_none())
}

/// The index of the level that a censored method's Lc rests on: the lowest acceptable one, or else
/// the one with the most results.
pub(crate) fn basis(levels: &[Level<'_>]) -> Option<usize> {
    let fullness = |place: &usize| levels[*place].results.len().min(LEAST_RESULTS);
    lowest_acceptable(levels).or_else(|| (0..levels.len()).max_by_key(fullness))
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
    /// How many analytes were spiked within twice their first Lq, where that could excuse this one.
    pub(crate) within: Option<AnalyteShare>,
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
        let within = excusable.then(|| AnalyteShare {
            analytes: peers.len() + 1,
            count: peers.flatten().filter(|times| is_close(*times)).count(),
        });
        Some(Self { times_lq, within })
    }
}

impl Finding for FirstLevel {
    fn status(&self) -> Status {
        let excused = self
            .within
            .is_some_and(|within| within.count * 100 >= within.analytes * PERCENT_WITHIN);
        Status::needed(at_most(self.times_lq, TIMES_FIRST_LQ.high) || excused)
    }
}

// 4.1.2.7: in a censored 2D method every result exceeds Lc. Above an acceptable level, four results
// will do

const LEAST_ABOVE_ACCEPTABLE: usize = 4;

pub(crate) struct QlCandidate {
    pub(crate) spike: Decimal,
    pub(crate) results: usize,
    pub(crate) performance: Option<Performance>,
    pub(crate) rejection: Option<LevelRejection>,
}

/// What to run if no level gives the QL.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NextSpikes {
    FirstSet(Band),
    HigherThanFirstSet,
    FourHigher,
    SevenHigher,
}

pub(crate) struct QlSearch {
    pub(crate) first_level: Option<FirstLevel>,
    /// The candidates are sorted lowest first.
    pub(crate) candidates: Vec<QlCandidate>,
    pub(crate) next: NextSpikes,
    /// The lab says that no level will work.
    pub(crate) no_level_works: bool,
}

impl QlSearch {
    pub(crate) fn uncensored(
        levels: &[Level<'_>],
        lq: f64,
        first_level: Option<FirstLevel>,
        no_level_works: bool,
    ) -> Self {
        let starts_right = first_level.as_ref().is_some_and(Finding::is_met);
        let candidates = candidates(levels, |level| {
            if below(level.spike.as_f64(), lq) {
                return Some(LevelRejection::BelowFirstLq);
            }
            rejection(level, LEAST_RESULTS)
                .or((!starts_right).then_some(LevelRejection::TooFarAboveFirstLq))
        });
        let next = if starts_right {
            NextSpikes::HigherThanFirstSet
        } else {
            NextSpikes::FirstSet(TIMES_FIRST_LQ.times(lq))
        };
        Self {
            first_level,
            candidates,
            next,
            no_level_works,
        }
    }

    /// `to_exceed` is Lc, or `None` in a 3D method, where identification is enough.
    pub(crate) fn censored(
        levels: &[Level<'_>],
        to_exceed: Option<f64>,
        no_level_works: bool,
    ) -> Self {
        let acceptable = lowest_acceptable(levels).map(|place| levels[place].spike);
        let candidates = candidates(levels, |level| {
            let least = if acceptable.is_some_and(|acceptable| level.spike > acceptable) {
                LEAST_ABOVE_ACCEPTABLE
            } else {
                LEAST_RESULTS
            };
            let all_above = |lc| {
                level
                    .results
                    .iter()
                    .all(|result| result.number().is_some_and(|value| below(lc, value)))
            };
            rejection(level, least)
                .or((!to_exceed.is_none_or(all_above)).then_some(LevelRejection::NotAboveLc))
        });
        let next = if acceptable.is_some() {
            NextSpikes::FourHigher
        } else {
            NextSpikes::SevenHigher
        };
        Self {
            first_level: None,
            candidates,
            next,
            no_level_works,
        }
    }

    pub(crate) fn ql(&self) -> Option<Decimal> {
        Some(
            self.candidates
                .iter()
                .find(|candidate| candidate.rejection.is_none())?
                .spike,
        )
    }

    pub(crate) fn is_non_quantitative(&self) -> bool {
        self.ql().is_none() && self.no_level_works && !self.candidates.is_empty()
    }
}

fn candidates(
    levels: &[Level<'_>],
    rejection: impl Fn(&Level<'_>) -> Option<LevelRejection>,
) -> Vec<QlCandidate> {
    let judge = |level| QlCandidate {
        performance: performance(level),
        rejection: rejection(level),
        spike: level.spike,
        results: level.results.len(),
    };
    levels.iter().map(judge).collect()
}

impl Finding for QlSearch {
    fn status(&self) -> Status {
        if self.is_non_quantitative() {
            Status::Advice
        } else {
            Status::needed(self.ql().is_some())
        }
    }
}

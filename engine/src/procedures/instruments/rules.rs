//! Guidance 3.4: three tests of equivalence. Each set is also held to the rules for replicates.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::procedures::common::rules::ReportedLimit;
use crate::procedures::iterated::rules::PooledLimits;
use crate::procedures::replicates::rules::{
    ConfidenceLimits, OtherLevels, ReplicateChecks, ReplicateLimits, ReplicateSet,
};
use crate::stats::Summary;
use crate::stats::number::{at_most, below};
use crate::stats::variance::FTest;

pub(crate) const LEAST_SETS: usize = 2;
/// This cap is the app's own. Every pair is tested and listed, so the list must stay one that a
/// person could read.
pub(crate) const MOST_SETS: usize = 30;

/// One instrument or analyst whose replicates give an MDL.
#[derive(Clone, Copy)]
pub(crate) struct InstrumentMdl<'a> {
    pub(crate) name: &'a str,
    pub(crate) summary: Summary,
    pub(crate) mdl: f64,
    pub(crate) loq: f64,
}

// 3.4.1: the highest MDL is within 50% of the lowest

pub(super) const MOST_PERCENT_APART: f64 = 50.0;

pub(crate) struct FiftyPercentRule {
    pub(crate) lowest: f64,
    pub(crate) highest: f64,
}

impl FiftyPercentRule {
    pub(crate) fn percent_apart(&self) -> f64 {
        (self.highest - self.lowest) / self.lowest * 100.0
    }
}

impl Finding for FiftyPercentRule {
    fn status(&self) -> Status {
        Status::recommended(at_most(self.percent_apart(), MOST_PERCENT_APART))
    }
}

// 3.4.2: every pair's F-ratio is below the 99th percentile of F. Only then may they be pooled

pub(super) const F_PERCENTILE: f64 = 0.99;

pub(crate) struct Pair<'a> {
    pub(crate) names: [&'a str; 2],
    pub(crate) test: FTest,
}

pub(crate) struct FTests<'a>(pub(crate) Vec<Pair<'a>>);

impl<'a> FTests<'a> {
    pub(crate) fn of(members: &[InstrumentMdl<'a>]) -> Self {
        let mut pairs = Vec::new();
        for (place, a) in members.iter().enumerate() {
            for b in &members[place + 1..] {
                let test = FTest::at_percentile(F_PERCENTILE, a.summary, b.summary);
                pairs.extend(test.map(|test| Pair {
                    names: [a.name, b.name],
                    test,
                }));
            }
        }
        Self(pairs)
    }

    /// The pair that is nearest to failing, or furthest past it.
    pub(crate) fn worst(&self) -> Option<&Pair<'a>> {
        let share = |pair: &Pair<'_>| pair.test.ratio / pair.test.critical;
        self.0.iter().max_by(|a, b| share(a).total_cmp(&share(b)))
    }
}

impl Finding for FTests<'_> {
    fn status(&self) -> Status {
        Status::recommended(self.worst().is_some_and(|pair| pair.test.alike()))
    }
}

pub(crate) struct Pooling {
    pub(crate) passes_f_test: bool,
}

impl Finding for Pooling {
    fn status(&self) -> Status {
        Status::required(self.passes_f_test)
    }
}

// 3.4.3: the highest MDL is below the upper 95% limit of the lowest

pub(crate) struct UpperLimitTest {
    pub(crate) lowest: ConfidenceLimits,
    pub(crate) highest: f64,
}

impl Finding for UpperLimitTest {
    fn status(&self) -> Status {
        Status::recommended(below(self.highest, self.lowest.limits().high))
    }
}

// The findings that `assess` hands to `words`

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CompareBy {
    Instruments,
    Analysts,
}

/// The test whose outcome decides what the lab reports.
#[derive(Clone, Copy)]
pub(crate) enum EquivalenceTest {
    FiftyPercent,
    FRatio,
    UpperLimit,
}

/// One instrument's or analyst's replicates, with the checks on them.
pub(crate) struct CheckedSet<'a> {
    pub(crate) name: &'a str,
    pub(crate) other_levels: OtherLevels,
    pub(crate) set: ReplicateSet<'a>,
    pub(crate) checks: ReplicateChecks<'a>,
}

/// One instrument's or analyst's own limits, as they are reported.
pub(crate) struct SeparateLimits {
    pub(crate) mdl: Option<ReportedLimit>,
    pub(crate) loq: Option<Decimal>,
}

pub(crate) enum LimitsToReport {
    /// The limits are in the order of the members.
    Separate(Vec<SeparateLimits>),
    Pooled(Pooling, PooledLimits),
    Highest {
        /// The index of the set with the highest MDL.
        place: usize,
        spike_in_header: bool,
        limits: Option<ReplicateLimits>,
    },
}

pub(crate) struct Equivalence<'a> {
    pub(crate) fifty_percent: FiftyPercentRule,
    pub(crate) f_tests: FTests<'a>,
    pub(crate) upper_limit: UpperLimitTest,
    pub(crate) chosen_test: EquivalenceTest,
    pub(crate) equivalent: bool,
    pub(crate) report: LimitsToReport,
}

pub(crate) struct Findings<'a> {
    pub(crate) compare_by: CompareBy,
    /// How many instruments or analysts are named.
    pub(crate) named: usize,
    pub(crate) sets: Vec<CheckedSet<'a>>,
    pub(crate) members: Vec<InstrumentMdl<'a>>,
    /// `None` until there are two sets, and each gives an MDL.
    pub(crate) comparison: Option<Equivalence<'a>>,
}

//! 4.2.2 and 5.2: the check samples at the QL. They are given oldest first.

use rust_decimal::Decimal;

use super::blanks::{RECENT, latest};
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Analysis;
use crate::procedures::critical_level::tolerances::{
    AnalyteShare, OutOfTolerance, Performance, RECOVERY,
};
use crate::stats::Summary;
use crate::stats::number::{Band, at_most, below};

/// The control limits come from this many of the earliest checks.
pub(crate) const BASELINE: usize = 100;

// 4.2.2: until then each recovers 50 to 150%. An organic method may have 20% of its analytes at
// 10 to 190%

pub(crate) const WIDE_RECOVERY: Band = Band::new(10.0, 190.0);
pub(crate) const MOST_PERCENT_WIDE: usize = 20;

pub(crate) struct EarlyRecoveries {
    pub(crate) outside: usize,
    pub(crate) checks: usize,
    /// How many analytes are outside 50 to 150%, where that could excuse this one.
    pub(crate) wide: Option<AnalyteShare>,
}

impl EarlyRecoveries {
    /// `peers` gives the latest recovery of each of the method's other analytes that has one.
    pub(crate) fn judge(
        recoveries: &[f64],
        peers: impl ExactSizeIterator<Item = Option<f64>>,
    ) -> Self {
        let is_outside = |recovery: &f64| !RECOVERY.holds(*recovery);
        let outside = recoveries
            .iter()
            .filter(|recovery| is_outside(recovery))
            .count();
        let excusable = outside > 0
            && peers.len() > 0
            && recoveries
                .iter()
                .all(|recovery| WIDE_RECOVERY.holds(*recovery));
        let wide = excusable.then(|| AnalyteShare {
            analytes: peers.len() + 1,
            count: 1 + peers.flatten().filter(is_outside).count(),
        });
        Self {
            outside,
            checks: recoveries.len(),
            wide,
        }
    }
}

impl Finding for EarlyRecoveries {
    fn status(&self) -> Status {
        let excused = self
            .wide
            .is_some_and(|wide| wide.count * 100 <= wide.analytes * MOST_PERCENT_WIDE);
        Status::required(self.outside == 0 || excused)
    }
}

// 5.2.1: the first 100 are within the tolerances, and set limits at three deviations

pub(crate) const CONTROL_DEVIATIONS: f64 = 3.0;

/// The summary of the first 100 checks, in percent recovery.
#[derive(Clone, Copy)]
pub(crate) struct Baseline(pub(crate) Summary);

impl Baseline {
    pub(crate) fn of(recoveries: &[f64]) -> Option<Self> {
        Summary::of_floats(recoveries.get(..BASELINE)?).map(Self)
    }

    pub(crate) fn limits(self) -> Band {
        let Summary { mean, sd, .. } = self.0;
        Band::new(
            mean - CONTROL_DEVIATIONS * sd,
            mean + CONTROL_DEVIATIONS * sd,
        )
    }

    /// How many standard deviations a recovery is from the mean. The floor keeps it finite when
    /// every recovery was the same.
    pub(crate) fn deviations(self, recovery: f64) -> f64 {
        (recovery - self.0.mean).abs() / self.0.sd.max(1e-9)
    }

    pub(crate) fn out_of_tolerance(self) -> Option<OutOfTolerance> {
        Performance::of(&self.0, 100.0).out_of_tolerance()
    }
}

impl Finding for Baseline {
    fn status(&self) -> Status {
        Status::required(self.out_of_tolerance().is_none())
    }
}

pub(crate) fn is_out_of_control(deviations: f64) -> bool {
    below(CONTROL_DEVIATIONS, deviations)
}

// 5.2.2: a check with each batch, or with every third in a method of several analytes

const BATCHES_TO_ROTATE: usize = 3;

pub(crate) struct BatchCoverage {
    /// For each recent blank, whether its batch has a check.
    pub(crate) covered: Vec<bool>,
    rotates: bool,
}

impl BatchCoverage {
    pub(crate) fn judge(
        checks: &[Analysis<'_>],
        blanks: &[Analysis<'_>],
        rotates: bool,
    ) -> Option<Self> {
        let (since, checks) = (
            checks.first()?.day,
            latest(checks, BATCHES_TO_ROTATE * RECENT),
        );
        let batches = latest(blanks, RECENT)
            .iter()
            .filter(|blank| blank.day >= since)
            .filter_map(Analysis::batch);
        let covered: Vec<_> = batches
            .map(|batch| checks.iter().any(|check| check.batch() == Some(batch)))
            .collect();
        (!covered.is_empty()).then_some(Self { covered, rotates })
    }
}

impl Finding for BatchCoverage {
    fn status(&self) -> Status {
        let run = if self.rotates { BATCHES_TO_ROTATE } else { 1 };
        Status::recommended(
            self.covered
                .windows(run)
                .all(|batches| batches.contains(&true)),
        )
    }
}

// 5.2.2: the latest check is within the limits. 10% of a method's analytes may be up to four
// deviations out, or 5% from 20 analytes on

const MOST_DEVIATIONS: f64 = 4.0;

pub(crate) fn percent_marginal(analytes: usize) -> usize {
    if analytes < 20 { 10 } else { 5 }
}

pub(crate) struct LatestCheck {
    pub(crate) deviations: f64,
    /// How many analytes are out of control, where that could excuse this one.
    pub(crate) marginal: Option<AnalyteShare>,
}

impl LatestCheck {
    /// `peers` gives the latest check's deviations for each of the method's other analytes that has
    /// control limits.
    pub(crate) fn judge(
        deviations: f64,
        peers: impl ExactSizeIterator<Item = Option<f64>>,
    ) -> Self {
        let excusable = is_out_of_control(deviations)
            && at_most(deviations, MOST_DEVIATIONS)
            && peers.len() > 0;
        let marginal = excusable.then(|| AnalyteShare {
            analytes: peers.len() + 1,
            count: 1 + peers
                .flatten()
                .filter(|other| is_out_of_control(*other))
                .count(),
        });
        Self {
            deviations,
            marginal,
        }
    }
}

impl Finding for LatestCheck {
    fn status(&self) -> Status {
        let excused = self
            .marginal
            .is_some_and(|AnalyteShare { count, analytes }| {
                count * 100 <= analytes * percent_marginal(analytes)
            });
        Status::required(!is_out_of_control(self.deviations) || excused)
    }
}

// 5.2.3: at most 5% of the checks are beyond four deviations

pub(crate) const MOST_PERCENT_FAR: usize = 5;

pub(crate) struct BeyondFourDeviations {
    pub(crate) beyond_four: usize,
    pub(crate) checks: usize,
}

impl BeyondFourDeviations {
    pub(crate) fn among(recoveries: &[f64], baseline: Baseline) -> Self {
        let beyond_four = recoveries
            .iter()
            .filter(|recovery| below(MOST_DEVIATIONS, baseline.deviations(**recovery)));
        Self {
            beyond_four: beyond_four.count(),
            checks: recoveries.len(),
        }
    }
}

impl Finding for BeyondFourDeviations {
    fn status(&self) -> Status {
        Status::required(self.beyond_four * 100 <= self.checks * MOST_PERCENT_FAR)
    }
}

// 5.2.4: every check is detected at Lc, or all but 1% once there are over 100

const MOST_PERCENT_MISSED: usize = 1;

pub(crate) fn is_false_negative(check: &Analysis<'_>, lc: Decimal) -> bool {
    !check.identified || check.value < Some(lc)
}

pub(crate) struct FalseNegatives {
    pub(crate) missed: usize,
    pub(crate) checks: usize,
}

impl FalseNegatives {
    pub(crate) fn some_are_allowed(&self) -> bool {
        self.checks > BASELINE
    }
}

impl Finding for FalseNegatives {
    fn status(&self) -> Status {
        let allowed =
            self.some_are_allowed() && self.missed * 100 <= self.checks * MOST_PERCENT_MISSED;
        Status::required(self.missed == 0 || allowed)
    }
}

// The findings that `assess` hands to `words`

pub(crate) enum RecoveryControl {
    Early(EarlyRecoveries),
    Charted {
        baseline: Baseline,
        beyond_four: BeyondFourDeviations,
        latest: LatestCheck,
    },
}

pub(crate) struct QlChecks {
    /// Each check's recovery, in percent. A non-detect counts as zero.
    pub(crate) recoveries: Vec<f64>,
    pub(crate) latest_recovery: f64,
    pub(crate) batch_coverage: Option<BatchCoverage>,
    pub(crate) false_negatives: FalseNegatives,
    pub(crate) control: RecoveryControl,
}

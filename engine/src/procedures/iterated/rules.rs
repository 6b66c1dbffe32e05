//! Revision 1.11, step 7. The last round is also held to the rules for replicates.

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Analysis;
use crate::procedures::common::rules::{Count, ReportedLimits, RequiredLimits, SpikeValues};
use crate::procedures::replicates::rules::{
    ConfidenceLimits, LOQ_TIMES_S, ReplicateChecks, ReplicateSet,
};
use crate::stats::number::Band;
use crate::stats::variance::{FTest, PooledSd};
use crate::stats::{Summary, critical};

// 7(a): a second round, spiked at the first round's MDL

pub(crate) const LEAST_ROUNDS: usize = 2;

pub(crate) struct Round<'a> {
    pub(crate) name: &'a str,
    pub(crate) set: ReplicateSet<'a>,
}

// 7(b): the last two rounds agree if their F-ratio is below the 90th percentile of F

pub(super) const F_PERCENTILE: f64 = 0.90;

pub(crate) struct Agreement {
    pub(crate) before: Summary,
    pub(crate) after: Summary,
    pub(crate) test: FTest,
}

impl Agreement {
    pub(crate) fn judge(before: Summary, after: Summary) -> Option<Self> {
        let test = FTest::at_percentile(F_PERCENTILE, before, after)?;
        Some(Self {
            before,
            after,
            test,
        })
    }
}

impl Finding for Agreement {
    fn status(&self) -> Status {
        Status::required(self.test.alike())
    }
}

// 7(b): a last round that cannot be identified leaves a level between the two as the MDL

pub(crate) fn is_unidentified(result: &Analysis<'_>) -> bool {
    result.value.is_none() || !result.identified
}

/// The round before the last could not be identified, and so cannot be pooled.
pub(crate) struct EarlierUnidentified;

impl Finding for EarlierUnidentified {
    fn status(&self) -> Status {
        Status::Fail
    }
}

pub(crate) struct Identification {
    /// The level must be above this range's low end, and may be at its high end.
    pub(crate) between: Band,
    /// The lowest level that the analyst finds can be identified.
    pub(crate) level: Option<f64>,
}

impl Identification {
    /// The last round was spiked at the latest MDL. The level before is the earlier round's spike,
    /// or its MDL.
    pub(crate) fn range(previous: &ReplicateSet<'_>, last: &ReplicateSet<'_>) -> Option<Band> {
        let mdl = previous.mdl()?;
        let high = previous.spike.map_or(mdl, |spike| spike.as_f64().max(mdl));
        Some(Band::new(
            last.spike.map_or(mdl, |value| value.as_f64()),
            high,
        ))
    }
}

impl Finding for Identification {
    fn status(&self) -> Status {
        self.level.map_or(Status::Needed, |level| {
            Status::required(level > self.between.low && self.between.holds(level))
        })
    }
}

// 7(c): MDL = t × the standard deviation pooled by degrees of freedom

impl PooledSd {
    pub(crate) fn t(self) -> f64 {
        critical::t99(self.df)
    }

    pub(crate) fn mdl(self) -> f64 {
        self.t() * self.sd
    }

    pub(crate) fn loq(self) -> f64 {
        LOQ_TIMES_S * self.sd
    }
}

// The findings that `assess` hands to `words`

pub(crate) struct PooledLimits {
    pub(crate) pool: PooledSd,
    pub(crate) reported: ReportedLimits,
    pub(crate) confidence: ConfidenceLimits,
    pub(crate) required: RequiredLimits,
}

/// The limits that stand when the last round cannot be identified.
pub(crate) struct IdentifiedLimits {
    pub(crate) mdl: f64,
    pub(crate) loq: Option<f64>,
    pub(crate) reported: ReportedLimits,
    pub(crate) required: RequiredLimits,
}

pub(crate) enum RoundsOutcome<'a> {
    OneRound {
        rounds: Count,
        checks: ReplicateChecks<'a>,
    },
    Unidentified {
        /// `None` when the round before gives no MDL.
        identification: Option<Identification>,
        limits: Option<IdentifiedLimits>,
    },
    Compared {
        checks: ReplicateChecks<'a>,
        agreement: Option<Agreement>,
        pooled: Option<Box<PooledLimits>>,
        spike_values: SpikeValues,
    },
}

pub(crate) struct Findings<'a> {
    /// The rounds before the last, oldest first.
    pub(crate) earlier: Vec<Round<'a>>,
    pub(crate) earlier_unidentified: Option<EarlierUnidentified>,
    /// The last round has no replicates until a result is entered.
    pub(crate) last: Round<'a>,
    pub(crate) spike_in_header: bool,
    pub(crate) outcome: RoundsOutcome<'a>,
}

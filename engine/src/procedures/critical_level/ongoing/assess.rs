//! Reads the blanks and the checks, and holds them against the limits in force.

use rust_decimal::Decimal;

use super::rules::blanks::{BlankReview, RECENT, latest};
use super::rules::checks::{
    Baseline, BatchCoverage, BeyondFourDeviations, EarlyRecoveries, FalseNegatives, LatestCheck,
    QlChecks, RecoveryControl, is_false_negative, is_out_of_control,
};
use super::rules::{Findings, OngoingVerification};
use crate::procedures::analysis::Analysis;
use crate::procedures::common::assess::{LimitsInHand, limits_in_hand};
use crate::procedures::common::form::{LC_IN_HAND, QL_IN_HAND};
use crate::procedures::common::rules::Count;
use crate::procedures::critical_level::tolerances::RECOVERY;
use crate::procedures::problem::FieldProblem;
use crate::procedures::reader::StudyReader;
use crate::procedures::remark::{Flag, LeftOut};
use crate::study::Kind;

pub(super) fn study(reader: &mut StudyReader<'_>) -> Findings {
    let LimitsInHand {
        detection: lc,
        quantitation: ql,
    } = limits_in_hand(reader, &LC_IN_HAND, &QL_IN_HAND);
    let [blanks, mut checks] = [Kind::Blank, Kind::Check].map(|kind| {
        let (mut results, as_of) = (reader.results(kind), Some(reader.as_of));
        reader.leave_out(&mut results, |result| {
            (result.day > as_of).then_some(LeftOut::AfterEvaluationDate)
        });
        results.sort_by_key(|result| result.day);
        results
    });
    let verification = lc.zip(ql).and_then(|(lc, ql)| {
        if ql <= lc {
            reader.reject(&QL_IN_HAND, FieldProblem::NotAboveLc);
            return None;
        }
        reader.flag(latest(&blanks, RECENT), |blank| match blank.value? {
            value if value > ql => Some(Flag::AboveQl),
            value => (value >= lc).then_some(Flag::ReachesLc),
        });
        reader.leave_out(&mut checks, |check| {
            check
                .level
                .filter(|level| *level != ql)
                .map(LeftOut::NotAtQl)
        });
        Some(OngoingVerification {
            review: BlankReview::of(&blanks, lc, ql, reader.as_of),
            check_count: Count::new(checks.len(), 1),
            checks: judge_checks(reader, &checks, &blanks, lc, ql.as_f64()),
        })
    });
    Findings {
        blanks: Count::new(blanks.len(), 1),
        has_limits: lc.and(ql).is_some(),
        verification,
    }
}

fn judge_checks<'a>(
    reader: &mut StudyReader<'a>,
    checks: &[Analysis<'a>],
    blanks: &[Analysis<'a>],
    lc: Decimal,
    ql: f64,
) -> Option<QlChecks> {
    reader.show_recoveries(checks, ql, 0.0);
    let recovery = |check: &Analysis<'_>| check.recovery(ql, 0.0).unwrap_or(0.0);
    let recoveries: Vec<_> = checks.iter().map(recovery).collect();
    let latest_recovery = *recoveries.last()?;
    let missed = reader.flag(checks, |check| {
        is_false_negative(check, lc).then_some(Flag::FalseNegative)
    });

    let peers = reader
        .peers()
        .map(|mut peer| study(&mut peer).verification?.checks);
    let control = if let Some(baseline) = Baseline::of(&recoveries) {
        reader.flag(checks, |check| {
            let deviations = baseline.deviations(recovery(check));
            (check.is_detected() && is_out_of_control(deviations))
                .then_some(Flag::DeviationsFromMean(deviations))
        });
        let peers = peers.map(|peer| match peer?.control {
            RecoveryControl::Charted { latest, .. } => Some(latest.deviations),
            RecoveryControl::Early(_) => None,
        });
        RecoveryControl::Charted {
            baseline,
            beyond_four: BeyondFourDeviations::among(&recoveries, baseline),
            latest: LatestCheck::judge(baseline.deviations(latest_recovery), peers),
        }
    } else {
        reader.flag(checks, |check| {
            (check.is_detected() && !RECOVERY.holds(recovery(check)))
                .then_some(Flag::RecoveryOutside(RECOVERY))
        });
        RecoveryControl::Early(EarlyRecoveries::judge(
            &recoveries,
            peers.map(|peer| Some(peer?.latest_recovery)),
        ))
    };
    Some(QlChecks {
        recoveries,
        latest_recovery,
        batch_coverage: BatchCoverage::judge(checks, blanks, !reader.peers.is_empty()),
        false_negatives: FalseNegatives {
            missed,
            checks: checks.len(),
        },
        control,
    })
}

//! Ongoing verification of the QL by check samples (4.2.2 and 5.2).

use rust_decimal::Decimal;

use super::Tolerances;
use super::ongoing::PROCEDURE;
use crate::evaluation::{Plot, Shape, Style};
use crate::procedures::sheet::{Entry, Rule, Sheet};
use crate::stats::Summary;
use crate::stats::number::{at_most, below, brief, float, long, within};
use crate::words::count;

const COUNT: Rule = Rule::new("check-count", "QL checks", "Draft 5.2.2");
const EACH_BATCH: Rule =
    Rule::statistical("check-each-batch", "A check with each batch", "Draft 5.2.2");
const EARLY: Rule = Rule::statistical(
    "check-recovery",
    "Checks before there are 100",
    "Draft 4.2.2",
);
const BASELINE: Rule = Rule::statistical(
    "check-tolerances",
    "Precision and bias of the checks",
    "Draft 5.2.1",
);
const LATEST: Rule = Rule::statistical(
    "control-limits",
    "Latest check within the limits",
    "Draft 5.2.2",
);
const FAR: Rule = Rule::statistical(
    "four-deviations",
    "Checks beyond four deviations",
    "Draft 5.2.3",
);
const MISSED: Rule = Rule::statistical("false-negatives", "False negatives", "Draft 5.2.4");

const NEW_QL: &str = "Estimate a new QL and new control limits from the latest 100 results.";
const LATEST_RECOVERY: &str = "latest-recovery";
const LATEST_DISTANCE: &str = "latest-distance";

/// `checks` are oldest first.
pub(super) fn check<'a>(
    sheet: &mut Sheet<'a>,
    checks: &[Entry<'a>],
    blanks: &[Entry<'a>],
    lc: Decimal,
    ql: Decimal,
) {
    let mut checks = checks.to_vec();
    sheet.sift(&mut checks, &|check| {
        check
            .level
            .filter(|level| *level != ql)
            .map(|level| format!("Spiked at {level}, not at the QL"))
    });
    sheet.need(
        &COUNT,
        !checks.is_empty(),
        format!("{} at the QL.", count(checks.len(), "check")),
        "Run one with each batch.",
    );
    let recoveries: Vec<_> = checks
        .iter()
        .map(|check| sheet.recovered(check, float(ql), 0.0).unwrap_or(0.0))
        .collect();
    let Some(&latest) = recoveries.last() else {
        return;
    };
    sheet.percent(LATEST_RECOVERY, "Latest recovery", latest);
    each_batch(sheet, &checks, blanks);
    let missed: Vec<_> = checks
        .iter()
        .filter(|check| !check.identified || check.value < Some(lc))
        .collect();
    for check in &missed {
        sheet.flag(check, "False negative".into());
    }
    let rate = sheet
        .percent(
            "false-negatives",
            "False negatives",
            100.0 * missed.len() as f64 / checks.len() as f64,
        )
        .value;
    let detail = format!(
        "{} of {} checks ({}%) were not detected at Lc.",
        missed.len(),
        checks.len(),
        brief(rate)
    );
    if checks.len() > 100 {
        sheet.require(&MISSED, missed.len() * 100 <= checks.len(), detail, NEW_QL);
    } else {
        sheet.require(
            &MISSED,
            missed.is_empty(),
            detail,
            "Until there are over 100, each must be. Raise the QL.",
        );
    }

    let points = recoveries
        .iter()
        .enumerate()
        .map(|(place, recovery)| [place as f64 + 1.0, *recovery])
        .collect();
    let plot = Plot::new(
        Shape::Scatter,
        "Control chart of the QL checks",
        "Check",
        "% recovery",
    )
    .series("Recovery", Style::Dots, points);
    let plot = if let Some(baseline) = recoveries.get(..100).and_then(Summary::of_floats) {
        let (low, high) = control(sheet, &checks, &recoveries, &baseline);
        plot.mark("+3 s", Some(high))
            .mark("Mean", Some(baseline.mean))
            .mark("−3 s", Some(low))
    } else {
        early(sheet, &checks, &recoveries);
        plot.mark("150%", Some(150.0)).mark("50%", Some(50.0))
    };
    sheet.out.plots.push(plot);
}

fn each_batch(sheet: &mut Sheet<'_>, checks: &[Entry<'_>], blanks: &[Entry<'_>]) {
    let since = checks.first().and_then(|check| check.day);
    let recent = &checks[checks.len().saturating_sub(300)..];
    let covered = blanks
        .iter()
        .rev()
        .take(100)
        .filter(|blank| blank.day >= since)
        .filter_map(Entry::batch);
    let covered: Vec<_> = covered
        .map(|batch| recent.iter().any(|check| check.batch() == Some(batch)))
        .collect();
    // A method of several analytes may rotate its checks over three batches.
    let run = if sheet.peers.is_empty() { 1 } else { 3 };
    if !covered.is_empty() {
        let met = !covered.windows(run).any(|batches| !batches.contains(&true));
        let detail = format!(
            "{} of the last {} blanks share a batch with a check.",
            covered.iter().filter(|found| **found).count(),
            covered.len()
        );
        sheet.recommend(&EACH_BATCH, met, detail, "Run a QL check with every batch.");
    }
}

/// One figure from each of the method's other analytes.
fn of_peers(sheet: &Sheet<'_>, key: &str) -> Vec<f64> {
    sheet
        .peers
        .iter()
        .filter_map(|peer| PROCEDURE.evaluate(peer, sheet.today, &[]).figure(key))
        .collect()
}

fn early(sheet: &mut Sheet<'_>, checks: &[Entry<'_>], recoveries: &[f64]) {
    let outside: Vec<_> = checks
        .iter()
        .zip(recoveries)
        .filter(|(_, recovery)| !within(**recovery, 50.0, 150.0))
        .collect();
    for (check, _) in outside.iter().filter(|(check, _)| check.is_detected()) {
        sheet.flag(check, "Outside 50 to 150%".into());
    }
    let mut detail = format!(
        "{} of {} are outside 50 to 150%.",
        outside.len(),
        checks.len()
    );
    let mut met = outside.is_empty();
    if !met
        && !sheet.peers.is_empty()
        && outside
            .iter()
            .all(|(_, recovery)| within(**recovery, 10.0, 190.0))
    {
        let wide = 1 + of_peers(sheet, LATEST_RECOVERY)
            .iter()
            .filter(|recovery| !within(**recovery, 50.0, 150.0))
            .count();
        met = wide * 5 <= sheet.peers.len() + 1;
        detail = format!(
            "{detail} That is so for {wide} of the method's {} analytes; an organic method may have 20% at 10 to 190%.",
            sheet.peers.len() + 1
        );
    }
    sheet.require(&EARLY, met, detail, "Find the cause, or raise the QL.");
}

/// The limits come from the first 100 checks.
fn control(
    sheet: &mut Sheet<'_>,
    checks: &[Entry<'_>],
    recoveries: &[f64],
    baseline: &Summary,
) -> (f64, f64) {
    let (low, high) = (
        baseline.mean - 3.0 * baseline.sd,
        baseline.mean + 3.0 * baseline.sd,
    );
    sheet.percent("recovery", "Mean recovery, first 100", baseline.mean);
    sheet.percent("recovery-sd", "Its std. dev.", baseline.sd);
    for (key, label, limit, sign) in [
        ("control-low", "Lower control limit", low, "-"),
        ("control-high", "Upper control limit", high, "+"),
    ] {
        let working = format!("{} {sign} 3 × {}", long(baseline.mean), long(baseline.sd));
        sheet
            .percent(key, label, limit)
            .working(working)
            .formula(&format!("{{recovery}}{sign}3*{{recovery-sd}}"));
    }
    let broken = Tolerances::of(baseline, 100.0).broken();
    let detail = broken.map_or_else(
        || "Recovery is 50 to 150%, and s is within 20%.".into(),
        |broken| format!("In the first 100, {broken}."),
    );
    sheet.require(&BASELINE, broken.is_none(), detail, "Raise the QL.");

    let distance = |recovery: f64| (recovery - baseline.mean).abs() / baseline.sd.max(1e-9);
    for (check, recovery) in checks
        .iter()
        .zip(recoveries)
        .filter(|(check, recovery)| check.is_detected() && below(3.0, distance(**recovery)))
    {
        sheet.flag(
            check,
            format!("{} deviations from the mean", brief(distance(*recovery))),
        );
    }
    let far = recoveries
        .iter()
        .filter(|recovery| below(4.0, distance(**recovery)))
        .count();
    sheet.require(
        &FAR,
        far * 20 <= checks.len(),
        format!("{far} of {}; 5% is the most.", checks.len()),
        NEW_QL,
    );

    let latest = distance(recoveries.last().copied().unwrap_or_default());
    sheet.ratio(LATEST_DISTANCE, "Latest check, in deviations", latest);
    let mut detail = format!("It is {} deviations from the mean.", brief(latest));
    let mut met = at_most(latest, 3.0);
    if !met && at_most(latest, 4.0) && !sheet.peers.is_empty() {
        let (marginal, all) = (
            1 + of_peers(sheet, LATEST_DISTANCE)
                .iter()
                .filter(|other| below(3.0, **other))
                .count(),
            sheet.peers.len() + 1,
        );
        let allowed = if all < 20 { 10 } else { 5 };
        met = marginal * 100 <= all * allowed;
        detail = format!(
            "{detail} {marginal} of the method's {all} analytes are beyond three; {allowed}% may be, up to four."
        );
    }
    sheet.require(
        &LATEST,
        met,
        detail,
        "Find the cause before reporting that batch.",
    );
    (low, high)
}

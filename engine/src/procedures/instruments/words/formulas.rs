//! The tests of equivalence, as conditions that a workbook recalculates.

use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Change, Holds, Rule, all_of};
use crate::procedures::instruments::rules::{
    Equivalence, EquivalenceTest, F_PERCENTILE, Findings, LimitsToReport, MOST_PERCENT_APART,
};
use crate::procedures::replicates::words::formulas::{self as replicates, SetCells};
use crate::stats::critical;

pub(super) const FIFTY: Rule = Rule::statistical("fifty-percent", "50% rule", "Guidance 3.4.1");
pub(super) const F_TEST: Rule = Rule::statistical("f-ratio", "F test", "Guidance 3.4.2");
pub(super) const UPPER: Rule =
    Rule::statistical("upper-limit", "Upper-limit test", "Guidance 3.4.3");
pub(super) const POOLING: Rule = Rule::statistical("pooling", "Pooling", "Guidance 3.4.2");

pub(super) fn of_sets(sheet: &mut EvaluationSheet<'_>, findings: &Findings<'_>) {
    for checked in &findings.sets {
        let cells = SetCells::of(&checked.set);
        replicates::of_set(sheet, &checked.set, &checked.checks, &cells);
    }
}

/// The critical values are built in, so these hold only while each set keeps its count.
pub(super) fn of_comparison(
    sheet: &mut EvaluationSheet<'_>,
    findings: &Findings<'_>,
    comparison: &Equivalence<'_>,
) {
    let sets = findings
        .sets
        .iter()
        .map(|checked| SetCells::of(&checked.set));
    let dfs = findings.members.iter().map(|member| member.summary.df());
    let sets: Vec<_> = sets.zip(dfs).collect();
    let mdls: Vec<_> = sets.iter().map(|(set, _)| set.mdl.as_str()).collect();
    let [highest, lowest] = ["MAX", "MIN"].map(|end| format!("{end}({})", mdls.join(",")));

    let fifty = format!("ROUND(({highest}/{lowest}-1)*100,9)<={MOST_PERCENT_APART}");
    let (mut pairs, mut uppers) = (Vec::new(), Vec::new());
    for (place, (set, df)) in sets.iter().enumerate() {
        for (_, (other, other_df)) in sets.iter().enumerate().filter(|(at, _)| *at != place) {
            let critical = critical::f(F_PERCENTILE, *df, *other_df);
            pairs.push(format!("({}/{})^2<{critical}", set.sd, other.sd));
        }
        let (mdl, factor) = (&set.mdl, critical::confidence_factors(*df).high);
        uppers.push(format!("OR({mdl}>{lowest},{highest}<{factor}*{mdl})"));
    }
    let (f_test, upper) = (all_of(&pairs), all_of(&uppers));
    let same_counts = Holds::up_to(Change::Number);
    for (rule, condition) in [(&FIFTY, &fifty), (&F_TEST, &f_test), (&UPPER, &upper)] {
        sheet.live.recommendation(rule, condition);
        sheet.live.holds(rule, same_counts.clone());
    }

    let chosen = match comparison.chosen_test {
        EquivalenceTest::FiftyPercent => &fifty,
        EquivalenceTest::FRatio => &f_test,
        EquivalenceTest::UpperLimit => &upper,
    };
    let same_outcome = if comparison.equivalent {
        same_counts.and(chosen)
    } else {
        same_counts.and(&format!("NOT({chosen})"))
    };
    match &comparison.report {
        LimitsToReport::Separate(_) => {
            for number in 1..=sets.len() {
                sheet.figures_hold(&[&format!("mdl-{number}")], &same_outcome);
            }
        }
        LimitsToReport::Pooled(..) => {
            sheet.figures_hold(&["sd-pooled", "t"], &same_outcome);
            sheet.live.requirement(&POOLING, &f_test);
            sheet.live.holds(&POOLING, same_outcome);
            sheet.live.can_pass();
        }
        LimitsToReport::Highest { place, .. } => {
            let still_highest = same_outcome.and(&format!("{}>={highest}", mdls[*place]));
            sheet.figures_hold(&["n", "mean", "sd"], &still_highest);
            sheet.live.can_pass();
        }
    }
}

//! The wording, working and workbook formulas of a comparison of instruments or analysts.

mod formulas;

use super::rules::{
    CheckedSet, CompareBy, Equivalence, EquivalenceTest, FTests, FiftyPercentRule, Findings,
    InstrumentMdl, LEAST_SETS, LimitsToReport, MOST_SETS, Pair, UpperLimitTest,
};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Plot, Shape};
use crate::procedures::common::words::limits::{adoptable, reported, rounded};
use crate::procedures::common::words::results::cells;
use crate::procedures::iterated::words::f_ratio_working;
use crate::procedures::replicates::rules::{LEAST_REPLICATES, ReplicateLimits};
use crate::procedures::replicates::words::PERMITS_NEED_REVISION_2;
use crate::procedures::replicates::words::formulas::SetCells;
use crate::procedures::replicates::words::{checks, figures};
use crate::stats::number::{brief, long, show};
use crate::stats::variance::PooledSd;
use crate::words::not_unless;
use formulas::{F_TEST, FIFTY, POOLING, UPPER};

impl WriteToSheet for Findings<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        sheet.qualify_pass(PERMITS_NEED_REVISION_2);
        sheet.live.caveat = PERMITS_NEED_REVISION_2;
        let noun = match self.compare_by {
            CompareBy::Instruments => "instrument",
            CompareBy::Analysts => "analyst",
        };
        match self.named {
            ..LEAST_SETS => sheet.request_entry(&format!(
                "A second {noun} is needed. Enter {LEAST_REPLICATES} replicates for each {noun}, \
                 with the name in the {noun} column."
            )),
            LEAST_SETS..=MOST_SETS => {}
            named => sheet.request_entry(&format!(
                "There are {named} {noun}s, and at most {MOST_SETS} can be compared. Check the \
                 names in the {noun} column."
            )),
        }
        for checked in &self.sets {
            sheet.for_set(checked.name, |sheet| {
                checked.other_levels.write(sheet);
                checks::of_set(sheet, &checked.set, &checked.checks);
            });
        }
        let headings = ["Name", "n", "Mean", "Std. dev.", "MDL", "LOQ"];
        sheet.table(
            "Each one's MDL",
            &headings,
            self.members.iter().map(row).collect(),
        );

        formulas::of_sets(sheet, self);
        let Some(comparison) = &self.comparison else {
            return;
        };
        let mut plot = Plot::new(Shape::Ladder, "Each one's MDL", sheet.units, "");
        for member in &self.members {
            plot = plot.mark(member.name, Some(member.mdl));
        }
        sheet.plot(plot);
        comparison.fifty_percent.write(sheet);
        comparison.f_tests.write(sheet);
        comparison.upper_limit.write(sheet);
        report(sheet, self, comparison);
        formulas::of_comparison(sheet, self, comparison);
    }
}

fn row(
    InstrumentMdl {
        name,
        summary,
        mdl,
        loq,
    }: &InstrumentMdl<'_>,
) -> Vec<String> {
    let figures = [summary.mean, summary.sd, *mdl, *loq].map(show);
    [(*name).into(), summary.n.to_string()]
        .into_iter()
        .chain(figures)
        .collect()
}

fn report(sheet: &mut EvaluationSheet<'_>, findings: &Findings<'_>, comparison: &Equivalence<'_>) {
    let what = match &comparison.report {
        LimitsToReport::Separate(limits) => {
            for (number, (member, own)) in (1..).zip(findings.members.iter().zip(limits)) {
                let (key, name, summary) = (format!("mdl-{number}"), member.name, member.summary);
                sheet
                    .figure(&key, &format!("MDL, {name}"), member.mdl)
                    .working(&format!(
                        "t × std. dev. = {:.3} × {}",
                        summary.t99(),
                        long(summary.sd)
                    ))
                    .formula(&SetCells::of(&findings.sets[number - 1].set).mdl);
                reported(sheet, &key, &format!("Reported MDL, {name}"), own.mdl);
                adoptable(sheet, name, rounded(own.mdl), own.loq);
            }
            "each one's own MDL".into()
        }
        LimitsToReport::Pooled(pooling, pooled) => {
            let allows = if pooling.is_met() {
                "allows"
            } else {
                "does not allow"
            };
            let detail = format!("The F test {allows} the results to be pooled.");
            sheet.check(
                &POOLING,
                pooling,
                &detail,
                "Report the highest MDL instead.",
            );
            pooled_sd(sheet, findings, pooled.pool);
            pooled.write(sheet);
            "the pooled MDL for all".into()
        }
        LimitsToReport::Highest {
            place,
            spike_in_header,
            limits,
        } => {
            let CheckedSet { name, set, .. } = &findings.sets[*place];
            figures::of_set(sheet, set, &cells(&set.replicates), *spike_in_header);
            if let Some(ReplicateLimits {
                reported,
                confidence,
            }) = limits
            {
                reported.write(sheet);
                figures::confidence(sheet, confidence, "{n}-1");
            }
            format!("the highest MDL, that of {name}, for all")
        }
    };
    let test = match comparison.chosen_test {
        EquivalenceTest::FiftyPercent => "the 50% rule",
        EquivalenceTest::FRatio => "the F test",
        EquivalenceTest::UpperLimit => "the upper-limit test",
    };
    let not = not_unless(comparison.equivalent);
    sheet.conclude(&format!(
        "The MDLs are {not}equivalent by {test}. Report {what}."
    ));
}

fn pooled_sd(
    sheet: &mut EvaluationSheet<'_>,
    findings: &Findings<'_>,
    PooledSd { sd, df }: PooledSd,
) {
    let term = |InstrumentMdl { summary, .. }: &InstrumentMdl<'_>| {
        format!("{} × {}", summary.df(), long(summary.variance()))
    };
    let square = |checked: &CheckedSet<'_>| format!("DEVSQ({})", cells(&checked.set.replicates));
    let terms: Vec<_> = findings.members.iter().map(term).collect();
    let squares: Vec<_> = findings.sets.iter().map(square).collect();
    sheet
        .figure("sd-pooled", "Pooled std. dev.", sd)
        .working(&format!("√(({}) ÷ {df})", terms.join(" + ")))
        .formula(&format!("SQRT(({})/{df})", squares.join("+")));
}

impl WriteToSheet for FiftyPercentRule {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (highest, lowest) = (long(self.highest), long(self.lowest));
        sheet
            .percent(
                "mdl-difference",
                "Difference between MDLs",
                self.percent_apart(),
            )
            .working(&format!(
                "(highest − lowest) ÷ lowest × 100 = ({highest} − {lowest}) ÷ {lowest} × 100"
            ));
        let detail = format!(
            "The highest MDL is {}% above the lowest.",
            brief(self.percent_apart())
        );
        sheet.check(
            &FIFTY,
            self,
            &detail,
            "The MDLs are not equivalent by this rule.",
        );
    }
}

impl WriteToSheet for FTests<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let row = |Pair { names, test }: &Pair<'_>| {
            let outcome = if test.alike() {
                "Equivalent"
            } else {
                "Different"
            };
            vec![
                names.join(" and "),
                show(test.ratio),
                format!("{:.2}", test.critical),
                outcome.into(),
            ]
        };
        let headings = ["Pair", "F", "Critical F (1%)", "Outcome"];
        sheet.table(
            "F test on each pair",
            &headings,
            self.0.iter().map(row).collect(),
        );
        let Some(Pair {
            names: [a, b],
            test,
        }) = self.worst()
        else {
            return;
        };
        sheet
            .ratio("f-ratio", "F-ratio", test.ratio)
            .working(&f_ratio_working(test));
        let (ratio, not) = (show(test.ratio), not_unless(self.is_met()));
        let detail = format!(
            "The F-ratio of {a} and {b} ({ratio}) is {not}below the critical F ({:.2}).",
            test.critical
        );
        sheet.check(
            &F_TEST,
            self,
            &detail,
            "The MDLs are not equivalent by this test.",
        );
    }
}

impl WriteToSheet for UpperLimitTest {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (lowest, limit) = (self.lowest, self.lowest.limits().high);
        sheet
            .figure(
                "lowest-ucl",
                "High end of the lowest MDL's 95% range",
                limit,
            )
            .working(&format!(
                "{:.2} × {}",
                lowest.factors.high,
                long(lowest.mdl)
            ));
        let (highest, not) = (show(self.highest), not_unless(self.is_met()));
        let detail = format!(
            "The highest MDL ({highest}) is {not}below the high end of the lowest MDL's 95% range \
             ({}).",
            show(limit)
        );
        sheet.check(
            &UPPER,
            self,
            &detail,
            "The MDLs are not equivalent by this test.",
        );
    }
}

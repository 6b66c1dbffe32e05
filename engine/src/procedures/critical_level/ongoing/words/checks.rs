//! What the check samples say of the QL.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Plot, Rule, Shape, Style};
use crate::procedures::critical_level::ongoing::rules::checks::{
    BASELINE, Baseline, BatchCoverage, BeyondFourDeviations, CONTROL_DEVIATIONS, EarlyRecoveries,
    FalseNegatives, LatestCheck, MOST_PERCENT_FAR, MOST_PERCENT_WIDE, QlChecks, RecoveryControl,
    WIDE_RECOVERY, percent_marginal,
};
use crate::procedures::critical_level::tolerances::{AnalyteShare, MOST_SPREAD, RECOVERY};
use crate::stats::number::{Band, brief, long};
use crate::words::{out_of, percent, was_or_were};

const EACH_BATCH: Rule =
    Rule::statistical("check-each-batch", "A check with each batch", "Draft 5.2.2");
const EARLY: Rule = Rule::statistical(
    "check-recovery",
    "Recovery, until there are 100 checks",
    "Draft 4.2.2",
);
const TOLERANCES: Rule = Rule::statistical(
    "check-tolerances",
    "Precision and bias of the checks",
    "Draft 5.2.1",
);
const LATEST: Rule = Rule::statistical(
    "control-limits",
    "Latest check within the control limits",
    "Draft 5.2.2",
);
const FAR: Rule = Rule::statistical(
    "four-deviations",
    "Checks beyond four standard deviations",
    "Draft 5.2.3",
);
const MISSED: Rule = Rule::statistical("false-negatives", "False negatives", "Draft 5.2.4");

const NEW_QL: &str = "Estimate a new QL and new control limits from the latest 100 results.";

impl WriteToSheet for QlChecks {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        sheet.percent("latest-recovery", "Latest recovery", self.latest_recovery);
        self.batch_coverage.write(sheet);
        self.false_negatives.write(sheet);
        let points = (1..)
            .zip(&self.recoveries)
            .map(|(number, recovery)| [f64::from(number), *recovery]);
        let plot = Plot::new(
            Shape::Scatter,
            "Control chart of the QL checks",
            "Check",
            "% recovery",
        )
        .series("Recovery", Style::Dots, points.collect());
        let plot = match &self.control {
            RecoveryControl::Early(early) => {
                early.write(sheet);
                let Band { low, high } = RECOVERY;
                plot.mark(&format!("{high}%"), Some(high))
                    .mark(&format!("{low}%"), Some(low))
            }
            RecoveryControl::Charted {
                baseline,
                beyond_four,
                latest,
            } => {
                baseline.write(sheet);
                beyond_four.write(sheet);
                latest.write(sheet);
                let Band { low, high } = baseline.limits();
                plot.mark(&format!("+{CONTROL_DEVIATIONS} s"), Some(high))
                    .mark("Mean", Some(baseline.0.mean))
                    .mark(&format!("−{CONTROL_DEVIATIONS} s"), Some(low))
            }
        };
        sheet.plot(plot);
    }
}

impl WriteToSheet for BatchCoverage {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (covered, blanks) = (
            self.covered.iter().filter(|found| **found).count(),
            self.covered.len(),
        );
        let detail = format!(
            "A QL check was run in the same batch as {covered} of the last {blanks} blanks."
        );
        sheet.check(
            &EACH_BATCH,
            self,
            &detail,
            "Run a QL check with every batch.",
        );
    }
}

impl WriteToSheet for FalseNegatives {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Self { missed, checks } = *self;
        let rate = percent(missed, checks);
        sheet.percent("false-negatives", "False negatives", rate);
        let detail = format!(
            "{} ({}%) {} too low to be detected at Lc.",
            out_of(missed, checks, "check"),
            brief(rate),
            was_or_were(missed)
        );
        let remedy = if self.some_are_allowed() {
            NEW_QL.into()
        } else {
            format!(
                "Until there are over {BASELINE} checks, every one must be detected. Raise the \
                 QL."
            )
        };
        sheet.check(&MISSED, self, &detail, &remedy);
    }
}

impl WriteToSheet for EarlyRecoveries {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let others = self
            .wide
            .map_or_else(String::new, |AnalyteShare { count, analytes }| {
                format!(
                    " That is so for {count} of the method's {analytes} analytes. An organic \
                     method may have {MOST_PERCENT_WIDE}% of its analytes at {WIDE_RECOVERY}%."
                )
            });
        let detail = format!(
            "{} recovered outside {RECOVERY}%.{others}",
            out_of(self.outside, self.checks, "check")
        );
        sheet.check(&EARLY, self, &detail, "Find the cause, or raise the QL.");
    }
}

impl WriteToSheet for Baseline {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (mean, s, Band { low, high }) = (long(self.0.mean), long(self.0.sd), self.limits());
        sheet.percent(
            "recovery",
            &format!("Mean recovery, first {BASELINE}"),
            self.0.mean,
        );
        sheet.percent("recovery-sd", "Std. dev. of recovery", self.0.sd);
        for (key, label, limit, sign) in [
            ("control-low", "Lower control limit", low, "-"),
            ("control-high", "Upper control limit", high, "+"),
        ] {
            sheet
                .percent(key, label, limit)
                .working(&format!("{mean} {sign} {CONTROL_DEVIATIONS} × {s}"))
                .formula(&format!(
                    "{{recovery}}{sign}{CONTROL_DEVIATIONS}*{{recovery-sd}}"
                ));
        }
        let detail = match self.out_of_tolerance() {
            Some(which) => format!("In the first {BASELINE} checks, {which}."),
            None => format!(
                "Recovery is within {RECOVERY}%, and the standard deviation is within \
                 {MOST_SPREAD}%."
            ),
        };
        sheet.check(&TOLERANCES, self, &detail, "Raise the QL.");
    }
}

impl WriteToSheet for BeyondFourDeviations {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!(
            "{} fell over four standard deviations from the mean, where up to {MOST_PERCENT_FAR}% \
             may.",
            out_of(self.beyond_four, self.checks, "check")
        );
        sheet.check(&FAR, self, &detail, NEW_QL);
    }
}

impl WriteToSheet for LatestCheck {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        sheet.ratio(
            "latest-distance",
            "Latest check, in std. devs. from the mean",
            self.deviations,
        );
        let others = self
            .marginal
            .map_or_else(String::new, |AnalyteShare { count, analytes }| {
                let allowed = percent_marginal(analytes);
                format!(
                    " Of the method's {analytes} analytes, {count} fell beyond three standard \
                     deviations. Up to {allowed}% may, as far as four."
                )
            });
        let detail = format!(
            "The latest check is {} standard deviations from the mean.{others}",
            brief(self.deviations)
        );
        sheet.check(
            &LATEST,
            self,
            &detail,
            "Find the cause before reporting that batch.",
        );
    }
}

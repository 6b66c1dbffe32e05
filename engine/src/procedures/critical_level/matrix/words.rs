//! The wording, working and workbook formulas of a demonstration in another matrix.

use super::form::REPORTING_LIMIT;
use super::rules::{
    CleanMatrixComparison, Demonstration, Findings, MatrixBlanks, MatrixPrecision, MatrixRecovery,
    MatrixSpikeLevel,
};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Holds, Rule};
use crate::procedures::common::words::results::describe;
use crate::stats::number::{brief, long, show};
use crate::words::list;

const COUNT: Rule = Rule::new(
    "replicate-count",
    "Number of results",
    "Draft 7.1 and 7.2.1",
)
.of_design();
const LEVEL: Rule = Rule::statistical("spike-level", "Spike level", "Draft 7.2.1").of_design();
const RECOVERY: Rule = Rule::statistical("recovery", "Recovery", "Draft 7.1.5 and 7.2.2");
const PRECISION: Rule = Rule::statistical("precision", "Precision", "Draft 7.1.5 and 7.2.2");
const BLANKS: Rule = Rule::statistical("method-blank", "Method blanks", "Draft 7.2.2");
const SAME: Rule = Rule::statistical("f-ratio", "As sensitive as the clean matrix", "Draft 7.2.3");

const MATRIX_EFFECT: &str =
    "The matrix may be interfering. Under “Demonstration”, go on to four or more matrix spikes.";
const FULL_STUDY: &str = "Run a full study of Lc and QL in this matrix.";
const RECOVERIES_LISTED: usize = 4;

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        if self.lacks_limit {
            sheet.request_entry(&REPORTING_LIMIT.request());
        }
        let (noun, remedy) = match self.demonstration {
            Demonstration::SpikeAtQl => ("matrix spike", MATRIX_EFFECT),
            Demonstration::Spikes => ("matrix spike", FULL_STUDY),
            Demonstration::Blanks => ("numerical blank", FULL_STUDY),
        };
        self.count.write(sheet, &COUNT, noun);
        if let Some(blanks) = &self.blank_summary {
            describe(sheet, blanks, "{blanks}");
        }
        self.spikes.level.write(sheet);
        if let Some(found) = &self.spikes.recovery {
            recovery(sheet, found, self.demonstration, remedy);
        }
        if let Some(found) = &self.spikes.precision {
            precision(sheet, found, remedy);
        }
        self.blanks.write(sheet);
        self.clean_comparison.write(sheet);
        for rule in [&RECOVERY, &PRECISION, &BLANKS] {
            sheet.live.holds(rule, Holds::up_to(Change::Number));
        }
        // Spikes whose mean is not above zero have no check of their precision.
        if self.spikes.precision.is_some() || self.spikes.recovery.is_none() || self.count.have == 1
        {
            sheet.live.can_pass();
        }
    }
}

impl WriteToSheet for MatrixSpikeLevel {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!(
            "The spike level is {}, and the required reporting limit is {}.",
            long(self.level),
            long(self.required)
        );
        sheet.check(
            &LEVEL,
            self,
            &detail,
            "Spike at or below the required reporting limit.",
        );
    }
}

fn recovery(
    sheet: &mut EvaluationSheet<'_>,
    recovery: &MatrixRecovery,
    demonstration: Demonstration,
    remedy: &str,
) {
    let (level, least) = (long(recovery.level), long(recovery.least));
    let (native, spike) = (recovery.native, recovery.level);
    let recovery_of =
        |function: &str| format!("({function}({{checks-or-zero}})-{native})/{spike}*100");
    // A non-detect recovers nothing, which counting it as zero gives only if the matrix held nothing.
    let is_live = !recovery.has_non_detect || native == 0.0;
    sheet
        .percent("recovery", "Mean recovery", recovery.mean)
        .formula(&if is_live {
            recovery_of("AVERAGE")
        } else {
            String::new()
        })
        .working(&format!(
            "(mean − native) ÷ spike × 100, with a spike of {level}"
        ))
        .headline();
    let needed = match recovery.most.map(long) {
        Some(most) => format!("{least} to {most}%"),
        None => format!("at least {least}%"),
    };
    let shown = recovery.judged.iter().take(RECOVERIES_LISTED);
    let shown: Vec<_> = shown
        .map(|recovery| format!("{}%", brief(*recovery)))
        .collect();
    sheet.check(
        &RECOVERY,
        recovery,
        &format!("Recovery was {}, where {needed} is needed.", list(&shown)),
        remedy,
    );
    if !is_live {
        return sheet.live.holds(&RECOVERY, Holds::up_to(Change::Nothing));
    }
    let [lowest, highest] = match demonstration {
        Demonstration::SpikeAtQl => ["MIN", "MAX"],
        Demonstration::Spikes | Demonstration::Blanks => ["AVERAGE"; 2],
    }
    .map(recovery_of);
    let live = &mut sheet.live;
    live.requirement(&RECOVERY, &format!("ROUND({lowest},9)>={}", recovery.least));
    if let Some(most) = recovery.most {
        live.requirement(&RECOVERY, &format!("ROUND({highest},9)<={most}"));
    }
}

fn precision(sheet: &mut EvaluationSheet<'_>, precision: &MatrixPrecision, remedy: &str) {
    let spread = precision.relative_sd();
    describe(sheet, &precision.spikes, "{checks-or-zero}");
    sheet
        .percent("rsd", "Relative std. dev.", spread)
        .formula("{sd}/{mean}*100");
    let detail = format!(
        "The standard deviation is {}% of the mean, where up to {}% is allowed.",
        brief(spread),
        long(precision.most)
    );
    sheet.check(&PRECISION, precision, &detail, remedy);
    let condition = format!("ROUND({{rsd}},9)<={}", precision.most);
    sheet.live.requirement(&PRECISION, &condition);
}

impl WriteToSheet for MatrixBlanks {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match *self {
            Self::NoneRecorded => (
                "No method blank is recorded.".into(),
                "Enter at least one method blank.",
            ),
            Self::NothingDetected => ("Nothing was detected in the blanks.".into(), ""),
            Self::Highest { highest, required } => (
                format!(
                    "The highest blank is {highest}, and the required reporting limit is {}.",
                    long(required)
                ),
                FULL_STUDY,
            ),
        };
        sheet.check(&BLANKS, self, &detail, remedy);
        if let Self::Highest { required, .. } = self {
            let condition = format!("MAX({{blanks}})<{required}");
            sheet.live.requirement(&BLANKS, &condition);
        }
    }
}

impl WriteToSheet for CleanMatrixComparison {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let test = self.0;
        let (larger, smaller) = (long(test.larger.variance()), long(test.smaller.variance()));
        sheet
            .ratio("f-ratio", "F-ratio", test.ratio)
            .working(&format!("{larger} ÷ {smaller}"));
        let detail = format!(
            "The F-ratio against the clean matrix is {}, where below {:.2} counts as alike.",
            show(test.ratio),
            test.critical
        );
        sheet.check(
            &SAME,
            self,
            &detail,
            "The method's sensitivity differs in this matrix.",
        );
    }
}

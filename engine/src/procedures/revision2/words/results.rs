//! The spikes and the blanks, and the MDL from each.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Holds, Rule};
use crate::procedures::common::words::results::{describe, describe_as, t_times_s, t99};
use crate::procedures::revision2::rules::blanks::{CoarseBlanks, MdlFromBlanks, mean_or_zero};
use crate::procedures::revision2::rules::spikes::{
    FailedSpikes, MOST_PERCENT_FAILED, MatrixSignal, MdlFromSpikes, NATIVE_SIGNAL_TO_NOISE,
    SignalStrength,
};
use crate::procedures::revision2::rules::stage::StudyStage;
use crate::stats::Summary;
use crate::stats::number::{Band, brief, long};
use crate::words::{count, percent};

pub(super) const INITIAL: Rule =
    Rule::new("failed-spikes", "Every spike detected", "Revision 2, 2(c)");
const ONGOING: Rule = Rule::statistical(
    "failed-spikes",
    "At most 5% of spikes failed",
    "Revision 2, 3(c)",
);
const MATRIX: Rule = Rule::statistical(
    "matrix-signal",
    "Signal in the matrix",
    "Revision 2, addendum",
)
.of_design();
pub(super) const BLANK_RULE: Rule =
    Rule::statistical("blank-rule", "Rule for the blanks", "Revision 2, 2(d)(iii)");
pub(super) const READINGS: Rule = Rule::statistical(
    "blank-readings",
    "Blanks as read",
    "Revision 2, 2(d)(iii)(A)",
);

impl WriteToSheet for MatrixSignal {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match *self {
            Self::NativeNotMeasured => (
                "The matrix must be analyzed before it is spiked.".into(),
                "Enter its native concentration.".into(),
            ),
            Self::SignalNotGiven => (
                "The native signal-to-noise ratio decides whether to spike.".into(),
                "Enter it.".into(),
            ),
            Self::Signal {
                ratio, strength, ..
            } => (
                format!("The native signal-to-noise ratio is {}.", long(ratio)),
                advice(strength),
            ),
        };
        sheet.check(&MATRIX, self, &detail, &remedy);
    }
}

fn advice(strength: SignalStrength) -> String {
    let Band { low, high } = NATIVE_SIGNAL_TO_NOISE;
    match strength {
        SignalStrength::NeedsSpiking => {
            format!("Below {low}, spike the matrix to a ratio of about 10 to 20.")
        }
        SignalStrength::Enough => {
            format!("From {low} to {high}, use the matrix without spiking it.")
        }
        SignalStrength::BiasesHigh => {
            format!("Above about {high}, the MDL is likely to be biased high.")
        }
    }
}

impl WriteToSheet for MdlFromSpikes {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        describe(sheet, &self.summary, "{spikes}");
        if let (Some(level), Some(recovery)) = (self.level, self.recovery()) {
            let mean = long(self.summary.mean);
            let (net, cells) = if self.native > 0.0 {
                (
                    format!("({mean} − {})", long(self.native)),
                    "({mean}-{native})",
                )
            } else {
                (mean, "{mean}")
            };
            sheet.stated("spike-level", "Spike level", level).given();
            sheet
                .percent("recovery", "Mean recovery", recovery)
                .working(&format!("mean ÷ spike × 100 = {net} ÷ {level} × 100"))
                .formula(&format!("{cells}/{{spike-level}}*100"));
        }
        match self.unusable() {
            Some(unusable) => unusable.write(sheet, "spike", ""),
            None => t_times_s(sheet, "mdl-spikes", "MDLs, from spikes", &self.summary),
        }
    }
}

impl WriteToSheet for FailedSpikes {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Self {
            failed,
            spikes,
            stage,
        } = *self;
        if self.is_ongoing() {
            let share = brief(percent(failed, spikes));
            let detail = format!("{failed} of {spikes} spikes failed ({share}%).");
            let remedy = if stage == StudyStage::Forecast {
                format!(
                    "If that is over {MOST_PERCENT_FAILED}% at the verification, the spike level must be raised."
                )
            } else {
                format!(
                    "That is over {MOST_PERCENT_FAILED}%. Raise the spike level and run a new initial study."
                )
            };
            return sheet.check(&ONGOING, self, &detail, &remedy);
        }
        let detail = match failed {
            0 => "Each is above zero and identified.".into(),
            _ => format!("{failed} of {spikes} spikes gave no identified result above zero."),
        };
        let remedy = "Repeat the spikes at a higher concentration.";
        sheet.check(&INITIAL, self, &detail, remedy);
    }
}

impl WriteToSheet for CoarseBlanks {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match *self {
            Self::Censored(blanks) => (
                format!(
                    "{} given as “less than”, which is not numerical.",
                    count(blanks, "blank")
                ),
                "Enter the instrument's own reading where there is one, even below the MDL.",
            ),
            Self::AllEqual(value) => (
                format!("Every blank is {}.", long(value)),
                "Record more digits if the instrument gives them.",
            ),
        };
        sheet.check(&READINGS, self, &detail, remedy);
    }
}

const BLANK_FIGURES: [(&str, &str); 3] = [
    ("blank-n", "Blank results used"),
    ("blank-mean", "Blank mean"),
    ("blank-sd", "Blank std. dev."),
];

/// `all` is how many blanks there are.
pub(super) fn blanks(sheet: &mut EvaluationSheet<'_>, rule: &MdlFromBlanks, all: usize) {
    if all == 0 {
        return sheet.skip(&BLANK_RULE, "");
    }
    sheet.applied(&BLANK_RULE, &which_rule(rule, all));
    let (working, formula) = match *rule {
        MdlFromBlanks::Highest { .. } => ("the highest blank".into(), "MAX({blanks})".into()),
        MdlFromBlanks::Ranked { rank, .. } => (
            format!("the blank at rank {all} × 0.99 ≈ {rank}"),
            format!("LARGE({{blanks}},{})", all - rank + 1),
        ),
        MdlFromBlanks::Interpolated { low, high, share } => {
            let [low, high, share] = [low, high, share].map(long);
            (
                format!("{low} + {share} × ({high} − {low})"),
                "PERCENTILE({blanks-or-zero},0.99)".into(),
            )
        }
        MdlFromBlanks::Spread(Some(blanks)) => spread(sheet, &blanks),
        MdlFromBlanks::NoneNumerical | MdlFromBlanks::Spread(None) => Default::default(),
    };
    // A non-detect would change the rule, and any rule but the spread has the count built in.
    let is_spread = matches!(rule, MdlFromBlanks::Spread(Some(_)));
    let up_to = if is_spread {
        Change::Count
    } else {
        Change::Number
    };
    if let Some(mdl) = rule.mdl() {
        sheet
            .figure("mdl-blanks", "MDLb, from blanks", mdl)
            .working(&working)
            .formula(&formula)
            .holds_up_to(up_to);
    }
    if !is_spread {
        let [(key, label), ..] = BLANK_FIGURES;
        sheet.counted(key, label, all).given().holds_up_to(up_to);
    }
}

fn which_rule(rule: &MdlFromBlanks, all: usize) -> String {
    match rule {
        MdlFromBlanks::NoneNumerical => "No blank is numerical, so MDLb does not apply.".into(),
        MdlFromBlanks::Highest { numerical, .. } => {
            format!("{numerical} of {all} blanks are numerical, so MDLb is the highest.")
        }
        MdlFromBlanks::Ranked { rank, mdl: Some(_) } => {
            format!("MDLb is the 99th percentile of the blanks: rank {rank} of {all}.")
        }
        MdlFromBlanks::Ranked { rank, mdl: None } => format!(
            "The blank at the 99th percentile, rank {rank} of {all}, is a non-detect, so MDLb \
             does not apply."
        ),
        MdlFromBlanks::Interpolated { .. } => format!(
            "MDLb is the interpolated 99th percentile of {all} blanks, with non-detects as zero."
        ),
        MdlFromBlanks::Spread(_) => {
            "Every blank is numerical, so MDLb is their mean plus t × s.".into()
        }
    }
}

/// Adds the blanks' own figures, and gives the working and formula of their MDL.
fn spread(sheet: &mut EvaluationSheet<'_>, blanks: &Summary) -> (String, String) {
    let (mean, t, s) = (long(mean_or_zero(blanks)), blanks.t99(), long(blanks.sd));
    describe_as(sheet, BLANK_FIGURES, blanks, "{blanks}");
    t99(sheet, "blank-t", "Blank t", t, blanks.df(), "{blank-n}-1");
    let keys = BLANK_FIGURES.map(|(key, _)| key);
    sheet.figures_hold(&keys, &Holds::up_to(Change::Count));
    let zeroed = if blanks.mean < 0.0 {
        " (zero stands in for a negative mean)"
    } else {
        ""
    };
    (
        format!("mean + t × s{zeroed} = {mean} + {t:.3} × {s}"),
        "MAX({blank-mean},0)+{blank-t}*{blank-sd}".into(),
    )
}

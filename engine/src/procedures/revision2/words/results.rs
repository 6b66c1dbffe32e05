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
use crate::words::{count, out_of, percent, was_or_were};

pub(super) const INITIAL: Rule =
    Rule::new("failed-spikes", "Every spike detected", "Revision 2, 2(c)");
const ONGOING: Rule = Rule::statistical(
    "failed-spikes",
    "Share of failed spikes",
    "Revision 2, 3(c)",
);
const MATRIX: Rule = Rule::statistical(
    "matrix-signal",
    "Signal in the matrix",
    "Revision 2, addendum",
)
.of_design();
pub(super) const BLANK_RULE: Rule = Rule::statistical(
    "blank-rule",
    "How the blanks give an MDL",
    "Revision 2, 2(d)(iii)",
);
pub(super) const READINGS: Rule = Rule::statistical(
    "blank-readings",
    "Blanks entered as measured",
    "Revision 2, 2(d)(iii)(A)",
);

impl WriteToSheet for MatrixSignal {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match *self {
            Self::NativeNotMeasured => (
                "The matrix must be analyzed before it is spiked.".into(),
                "Enter that result under “Native concentration”.".into(),
            ),
            Self::SignalNotGiven => (
                "The signal-to-noise ratio of the unspiked matrix decides whether to spike it."
                    .into(),
                "Enter that ratio under “Native signal-to-noise ratio”.".into(),
            ),
            Self::Signal {
                ratio, strength, ..
            } => (
                format!(
                    "The signal-to-noise ratio of the unspiked matrix is {}.",
                    long(ratio)
                ),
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
            format!("That is below {low}, so spike the matrix to a ratio of about 10 to 20.")
        }
        SignalStrength::Enough => {
            format!("That is between {low} and {high}, so use the matrix without spiking it.")
        }
        SignalStrength::BiasesHigh => {
            format!("That is above {high}, so the MDL is likely to come out too high.")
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
            let detail = format!("{} ({share}%) failed.", out_of(failed, spikes, "spike"));
            let remedy = if stage == StudyStage::Forecast {
                format!(
                    "If over {MOST_PERCENT_FAILED}% have failed at the annual verification, you \
                     must raise the spike level and run a new study."
                )
            } else {
                format!(
                    "That is over {MOST_PERCENT_FAILED}%. Raise the spike level and run a new initial study."
                )
            };
            return sheet.check(&ONGOING, self, &detail, &remedy);
        }
        let detail = match failed {
            0 => "Every spike was detected, with a result above zero.".into(),
            _ => format!(
                "{} {} not detected.",
                out_of(failed, spikes, "spike"),
                was_or_were(failed)
            ),
        };
        let remedy = "Every spike must be identified and give a result above zero. Repeat the \
                      spikes at a higher concentration.";
        sheet.check(&INITIAL, self, &detail, remedy);
    }
}

impl WriteToSheet for CoarseBlanks {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match *self {
            Self::Censored(blanks) => (
                format!(
                    "{} {} entered as “less than”, which counts as a non-detect.",
                    count(blanks, "blank"),
                    was_or_were(blanks)
                ),
                "If the instrument gave a number, enter that number, even if it is below the MDL.",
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
        MdlFromBlanks::NoneNumerical => {
            "Every blank is a non-detect, so the blanks give no MDL.".into()
        }
        MdlFromBlanks::Highest { numerical, .. } => {
            format!(
                "{} gave a number, so the MDL from blanks is the highest blank.",
                out_of(*numerical, all, "blank")
            )
        }
        MdlFromBlanks::Ranked { rank, mdl: Some(_) } => {
            format!(
                "The MDL from blanks is their 99th percentile: number {rank} of {all}, counting \
                 from the lowest."
            )
        }
        MdlFromBlanks::Ranked { rank, mdl: None } => format!(
            "The blank at the 99th percentile (number {rank} of {all}, counting from the lowest) \
             is a non-detect, so the blanks give no MDL."
        ),
        MdlFromBlanks::Interpolated { .. } => format!(
            "The MDL from blanks is the interpolated 99th percentile of {all} blanks, counting \
             non-detects as zero."
        ),
        MdlFromBlanks::Spread(_) => {
            "Every blank gave a number, so the MDL from blanks is their mean plus t × their \
             standard deviation."
                .into()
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
        " (a negative mean counts as zero)"
    } else {
        ""
    };
    (
        format!("mean + t × std. dev.{zeroed} = {mean} + {t:.3} × {s}"),
        "MAX({blank-mean},0)+{blank-t}*{blank-sd}".into(),
    )
}

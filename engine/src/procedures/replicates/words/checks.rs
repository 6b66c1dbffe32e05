//! What each check on a set found, and what to do about it.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Rule};
use crate::procedures::common::rules::{Count, SampleMatrix, Unusable};
use crate::procedures::common::words::grubbs;
use crate::procedures::replicates::rules::{
    HighSpike, LEAST_REPLICATES, LowSpike, MOST_TIMES_WATER_MDL, MatrixLevel, MeanRecovery,
    MethodBlank, MissingLevel, OtherLevels, ReplicateChecks, ReplicateSet, SIGNAL_TO_NOISE,
    SignalToNoise,
};
use crate::procedures::spiking::rules::RepeatStudy;
use crate::stats::number::{Band, brief, long, show, show_up_to};
use crate::words::{count, more};

pub(crate) const COUNT: Rule = Rule::new(
    "replicate-count",
    "Number of replicates",
    "Revision 1.11, step 4(a)",
);
pub(super) const DETECTED: Rule = Rule::new(
    "non-detect",
    "Every replicate detected",
    "Revision 1.11, step 5",
);
pub(super) const LEVEL: Rule = Rule::new("spike-level", "Spike level", "Guidance 3.1.3");
pub(super) const LEVELS: Rule = Rule::new("mixed-levels", "One spike level", "Guidance 3.1.3");
pub(crate) const HIGH_SPIKE: Rule =
    Rule::statistical("high-spike", "High spike check", "Guidance 3.1.3");
pub(crate) const LOW_SPIKE: Rule =
    Rule::statistical("low-spike", "Low spike check", "Guidance 3.1.3");
pub(super) const MATRIX_LEVEL: Rule = Rule::statistical(
    "matrix-level",
    "Level in the matrix",
    "Revision 1.11, step 3(b)",
);
pub(super) const SIGNAL: Rule =
    Rule::statistical("signal-to-noise", "Signal to noise", "Guidance 4.2.2");
pub(super) const RECOVERY: Rule =
    Rule::statistical("recovery", "Recovery", "Guidance 4.2.3").pressing();
pub(super) const BLANK: Rule = Rule::statistical("method-blank", "Method blank", "Guidance 3.1.5");
pub(super) const SUBTRACTION: Rule = Rule::new(
    "blank-subtraction",
    "Blank subtraction",
    "Revision 1.11, step 4(a)",
);

pub(crate) fn of_set(
    sheet: &mut EvaluationSheet<'_>,
    set: &ReplicateSet<'_>,
    checks: &ReplicateChecks<'_>,
) {
    let sample = set.background.sample;
    of_data(sheet, set);
    set.missing_level().write(sheet);
    if let (Some(high), Some(low)) = (&checks.high_spike, &checks.low_spike) {
        spike(sheet, set, high, low);
    } else {
        sheet.skip(&HIGH_SPIKE, "");
        sheet.skip(&LOW_SPIKE, "");
    }
    checks.matrix_level.write(sheet);
    checks.required.write(sheet);
    match set.signal_to_noise() {
        Some(signal) => signal.write(sheet),
        None => sheet.skip(&SIGNAL, ""),
    }
    match &checks.recovery {
        Some(recovery) => recovery.write(sheet),
        None if sample == SampleMatrix::Unspiked => {
            sheet.skip(&RECOVERY, "The sample is not spiked.");
        }
        None => sheet.skip(&RECOVERY, ""),
    }
    grubbs::write(
        sheet,
        checks.outliers.as_ref(),
        "{spikes}",
        LEAST_REPLICATES,
    );
    if let Some(blanks) = checks.subtraction {
        subtraction(sheet, blanks);
    }
    match &checks.blank {
        Some(blank) => blank.write(sheet),
        None => sheet.skip(&BLANK, ""),
    }
}

/// Writes the checks on whether the results can give an MDL at all.
pub(crate) fn of_data(sheet: &mut EvaluationSheet<'_>, set: &ReplicateSet<'_>) {
    set.count().write(sheet, &COUNT, "replicate");
    match set.unusable {
        Some(unusable @ Unusable::NonDetects(found)) => {
            let found = count(found, "non-detect");
            let detail = format!("With {found} among the replicates there is no MDL.");
            sheet.check(
                &DETECTED,
                &unusable,
                &detail,
                "Repeat the study at a higher spike.",
            );
        }
        Some(unusable) => unusable.write(sheet, "replicate", ""),
        None => {}
    }
}

fn spike(
    sheet: &mut EvaluationSheet<'_>,
    set: &ReplicateSet<'_>,
    high: &HighSpike,
    low: &LowSpike,
) {
    let name = if set.background.sample == SampleMatrix::Water {
        "spike"
    } else {
        "level"
    };
    let next = set
        .usable()
        .and_then(|summary| RepeatStudy::after(summary).best_level());
    let remedy = match next {
        Some(level) => format!("Repeat the study with a {name} of {}.", sheet.amount(level)),
        None => format!("Repeat the study with another {name}."),
    };
    let (level, mdl) = (show_up_to(high.level, 4), show(high.mdl));

    let ceiling = show(high.ceiling());
    let detail = if high.is_met() {
        format!("The {name} ({level}) is under ten times the MDL ({ceiling}).")
    } else {
        format!(
            "The {name} ({level}) is too high. It must be under {ceiling}, which is ten times the MDL."
        )
    };
    sheet.check(&HIGH_SPIKE, high, &detail, &remedy);

    let detail = if low.is_met() {
        format!("The {name} ({level}) is above the MDL ({mdl}).")
    } else {
        format!("The {name} ({level}) is too low. It must be above the MDL ({mdl}).")
    };
    sheet.check(&LOW_SPIKE, low, &detail, &remedy);
}

fn subtraction(sheet: &mut EvaluationSheet<'_>, blanks: Count) {
    let (have, replicates) = (
        count(blanks.have, "numerical blank"),
        count(blanks.least, "replicate"),
    );
    let remedy = format!(
        "Subtraction needs a blank for each replicate. Enter {}.",
        more(blanks.missing(), "blank")
    );
    sheet.check(
        &SUBTRACTION,
        &blanks,
        &format!("The study has {have} for {replicates}."),
        &remedy,
    );
}

impl WriteToSheet for OtherLevels {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        if !self.is_met() {
            let detail = format!(
                "The study leaves out {} at another spike level.",
                count(self.0, "result")
            );
            sheet.check(
                &LEVELS,
                self,
                &detail,
                "If a level was mistyped, correct it.",
            );
        }
    }
}

impl WriteToSheet for MissingLevel {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match self {
            Self::Spike => (
                "The spike checks need the spike level.",
                "Enter the spike concentration.",
            ),
            Self::Native => (
                "A spiked matrix's level includes what it already held.",
                "Enter the native concentration.",
            ),
        };
        sheet.check(&LEVEL, self, detail, remedy);
    }
}

impl WriteToSheet for MatrixLevel {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (times, most) = (brief(self.level / self.water_mdl), MOST_TIMES_WATER_MDL);
        let detail = format!(
            "The level is {times} times the MDL in reagent water, where up to {most} times is \
             allowed."
        );
        let remedy = "Use a sample of this matrix with less analyte.";
        sheet.check(&MATRIX_LEVEL, self, &detail, remedy);
    }
}

impl WriteToSheet for SignalToNoise {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Band { low, high } = SIGNAL_TO_NOISE;
        let (place, remedy) = if self.is_met() {
            (format!("within {SIGNAL_TO_NOISE}"), "")
        } else if self.0 > high {
            (format!("above {high}"), "A lower spike would do.")
        } else {
            (
                format!("below {low}"),
                "The scatter is large for this level. Consider a higher spike.",
            )
        };
        sheet.check(&SIGNAL, self, &format!("S/N is {place}."), remedy);
    }
}

impl WriteToSheet for MeanRecovery {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let place = if self.is_met() { "within" } else { "outside" };
        let singly = match self.outside {
            0 => String::new(),
            1 => " One replicate is outside.".into(),
            several => format!(" {several} replicates are outside."),
        };
        let detail = format!(
            "The mean recovery ({}%) is {place} {}%.{singly}",
            show(self.mean),
            self.limits
        );
        let remedy = "Before you rely on this MDL, check the spike concentration, the stock standard and the calibration.";
        sheet.check(&RECOVERY, self, &detail, remedy);
    }
}

impl WriteToSheet for MethodBlank {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match self {
            Self::BelowMdl => ("Every blank is below the MDL.".into(), ""),
            Self::NoneRecorded => (
                "No method blank is recorded.".into(),
                "Run a blank with the replicates.",
            ),
            Self::NotBelowMdl(highest) => (
                format!("A blank of {} is not below the MDL.", long(*highest)),
                "Look for contamination.",
            ),
            Self::CensoredAboveMdl(limit) => (
                format!("A blank of <{limit} could be above the MDL."),
                "Enter the instrument's own reading.",
            ),
        };
        sheet.check(&BLANK, self, &detail, remedy);
    }
}

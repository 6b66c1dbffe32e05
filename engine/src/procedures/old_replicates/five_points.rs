//! The five-point check (guidance 4.2), and the other conditions on a set of replicates.

use rust_decimal::RoundingStrategy;

use super::{Background, SUBTRACT, Set, WATER_MDL, outliers};
use crate::procedures::settings::SAMPLE;
use crate::procedures::sheet::{Rule, Sheet, numbers};
use crate::stats::number::{
    at_most, below, brief, decimal, float, long, show, show_up_to, to_digits, within,
};
use crate::words::{count, more};

const COUNT: Rule = Rule::new(
    "replicate-count",
    "Number of replicates",
    "Revision 1.11, step 4(a)",
);
const DETECTED: Rule = Rule::new(
    "non-detect",
    "Every replicate detected",
    "Revision 1.11, step 5",
);
const LEVEL: Rule = Rule::new("spike-level", "Spike level", "Guidance 3.1.3");
const HIGH_SPIKE: Rule = Rule::statistical("high-spike", "High spike check", "Guidance 3.1.3");
const LOW_SPIKE: Rule = Rule::statistical("low-spike", "Low spike check", "Guidance 3.1.3");
const MATRIX_LEVEL: Rule = Rule::statistical(
    "matrix-level",
    "Level in the matrix",
    "Revision 1.11, step 3(b)",
);
const SIGNAL: Rule = Rule::statistical("signal-to-noise", "Signal to noise", "Guidance 4.2.2");
const RECOVERY: Rule = Rule::statistical("recovery", "Recovery", "Guidance 4.2.3");
const BLANK: Rule = Rule::statistical("method-blank", "Method blank", "Guidance 3.1.5");
const SUBTRACTION: Rule = Rule::new(
    "blank-subtraction",
    "Blank subtraction",
    "Revision 1.11, step 4(a)",
);

impl Set<'_> {
    pub(crate) fn check(&self, sheet: &mut Sheet<'_>, background: &Background<'_>) {
        self.check_data(sheet);
        self.check_level(sheet, background);
        sheet.check_required(self.mdl, self.loq());
        self.check_signal(sheet, background);
        self.check_recovery(sheet, background);
        outliers::check(sheet, &self.entries, self.mdl.and(self.summary));
        self.check_blanks(sheet, background);
    }

    /// Whether the results can give an MDL at all.
    pub(crate) fn check_data(&self, sheet: &mut Sheet<'_>) {
        sheet.count(&COUNT, self.entries.len(), 7, "replicate");
        let missed: Vec<_> = self
            .entries
            .iter()
            .filter(|entry| entry.value.is_none())
            .collect();
        for entry in &missed {
            sheet.flag(entry, "Not detected".into());
        }
        if !missed.is_empty() {
            let detail = format!(
                "With {} among the replicates there is no MDL.",
                count(missed.len(), "non-detect")
            );
            sheet.require(
                &DETECTED,
                false,
                detail,
                "Repeat the study at a higher spike.",
            );
        } else if let Some(summary) = self.summary {
            sheet.has_spread(&summary, "replicate");
        }
    }

    fn check_level(&self, sheet: &mut Sheet<'_>, background: &Background<'_>) {
        if background.spiked && self.spike.is_none() {
            sheet.need(
                &LEVEL,
                false,
                "The spike checks need the level.".into(),
                "Enter the spike concentration.",
            );
        } else if background.native.is_none() {
            sheet.need(
                &LEVEL,
                false,
                "A spiked matrix's level includes what it already held.".into(),
                "Enter the native concentration.",
            );
        }
        let water_mdl = sheet.positive(&WATER_MDL);
        let (Some(level), Some(mdl)) = (self.level(background), self.mdl) else {
            sheet.skip(&HIGH_SPIKE, "");
            return sheet.skip(&LOW_SPIKE, "");
        };
        let name = if sheet.get(&SAMPLE) == "water" {
            "spike"
        } else {
            "level"
        };
        // Rounded inward, so that neither end would fail.
        let end = |value, way| {
            decimal(value)
                .and_then(|exact| to_digits(exact, 2, way))
                .unwrap_or_default()
        };
        let range = sheet.amount(&format!(
            "{} to {}",
            end(mdl, RoundingStrategy::AwayFromZero),
            end(5.0 * mdl, RoundingStrategy::ToZero)
        ));
        let remedy = format!("Repeat with a {name} of {range}.");
        let (shown, tenfold) = (show_up_to(level, 4), show(10.0 * mdl));

        let met = below(level, 10.0 * mdl);
        let detail = if met {
            format!("{shown} is below 10 × MDL, {tenfold}.")
        } else {
            format!(
                "The {name} is {} times the MDL: {shown} is not below 10 × MDL, {tenfold}.",
                brief(level / mdl)
            )
        };
        sheet.require(&HIGH_SPIKE, met, detail, &remedy);
        let met = below(mdl, level);
        let detail = if met {
            format!("{shown} is above the MDL, {}.", show(mdl))
        } else {
            format!("The {name} of {shown} is not above the MDL, {}.", show(mdl))
        };
        sheet.require(&LOW_SPIKE, met, detail, &remedy);

        if let Some(water_mdl) = water_mdl {
            let detail = format!(
                "The level is {} times the MDL in reagent water; 10 is the most.",
                brief(level / water_mdl)
            );
            sheet.require(
                &MATRIX_LEVEL,
                at_most(level, 10.0 * water_mdl),
                detail,
                "Use a sample of this matrix with less analyte.",
            );
        }
    }

    fn check_signal(&self, sheet: &mut Sheet<'_>, background: &Background<'_>) {
        let (Some(mean), Some(summary)) = (self.mean(background), self.mdl.and(self.summary))
        else {
            return sheet.skip(&SIGNAL, "");
        };
        let ratio = mean / summary.sd;
        let met = within(ratio, 2.5, 10.0);
        let (place, remedy) = match (met, ratio > 10.0) {
            (true, _) => ("within 2.5 to 10", ""),
            (_, true) => ("above 10", "Consider a lower spike next time."),
            _ => (
                "below 2.5",
                "The scatter is large for this level. Consider a higher spike.",
            ),
        };
        sheet.recommend(&SIGNAL, met, format!("{} is {place}.", show(ratio)), remedy);
    }

    fn check_recovery(&self, sheet: &mut Sheet<'_>, background: &Background<'_>) {
        let (low, high) = sheet.recovery_limits();
        let mut outside = 0;
        if let Some(spike) = self.spike.filter(|_| background.native.is_some()) {
            let recoveries = self
                .entries
                .iter()
                .filter_map(|entry| sheet.recovered(entry, float(spike), background.total()));
            outside = recoveries
                .filter(|recovery| !within(*recovery, low, high))
                .count();
        }
        let Some(recovery) = self.recovery(background) else {
            return sheet.skip(
                &RECOVERY,
                if background.spiked {
                    ""
                } else {
                    "The sample is not spiked."
                },
            );
        };
        let met = within(recovery, low, high);
        let mut detail = format!(
            "The mean, {}%, is {} {} to {}%.",
            show(recovery),
            if met { "within" } else { "outside" },
            long(low),
            long(high)
        );
        if outside > 0 {
            detail = format!(
                "{detail} {} outside.",
                if outside == 1 {
                    "1 replicate is".into()
                } else {
                    format!("{outside} replicates are")
                }
            );
        }
        sheet.recommend(
            &RECOVERY,
            met,
            detail,
            "Check the standard and the calibration for bias.",
        );
    }

    fn check_blanks(&self, sheet: &mut Sheet<'_>, background: &Background<'_>) {
        let values = numbers(&background.blanks);
        if sheet.is_on(&SUBTRACT) {
            let missing = self.entries.len().saturating_sub(values.len());
            let detail = format!(
                "{} for {}.",
                count(values.len(), "numerical blank"),
                count(self.entries.len(), "replicate")
            );
            sheet.need(
                &SUBTRACTION,
                missing == 0,
                detail,
                &format!(
                    "Subtraction needs one each: enter {}.",
                    more(missing, "blank")
                ),
            );
        }
        let Some(mdl) = self.mdl else {
            return sheet.skip(&BLANK, "");
        };
        let censored = background
            .blanks
            .iter()
            .filter_map(|blank| blank.censored_at)
            .max()
            .filter(|limit| below(mdl, float(*limit)));
        match (values.iter().copied().reduce(f64::max), censored) {
            _ if background.blanks.is_empty() => sheet.recommend(
                &BLANK,
                false,
                "None is recorded.".into(),
                "Run one with the replicates.",
            ),
            (Some(highest), _) if !below(highest, mdl) => sheet.recommend(
                &BLANK,
                false,
                format!("A blank of {} is not below the MDL.", long(highest)),
                "Look for contamination.",
            ),
            (_, Some(limit)) => {
                let detail = format!("A blank of <{limit} does not show that it is below the MDL.");
                sheet.recommend(&BLANK, false, detail, "Enter the instrument's own reading.")
            }
            _ => sheet.recommend(&BLANK, true, "Below the MDL.".into(), ""),
        };
    }

    /// Makes the checks live in a workbook that has this set's figures.
    pub(super) fn check_formulas(sheet: &mut Sheet<'_>) {
        let level = match sheet.get(&SAMPLE) {
            "matrix" => "({spike}+{native})",
            "unspiked" => "{mean}",
            _ => "{spike}",
        };
        for check in &mut sheet.out.checks {
            check.formula = match check.key.as_str() {
                "high-spike" => format!("{level}<10*{{mdl}}"),
                "low-spike" => format!("{level}>{{mdl}}"),
                "signal-to-noise" => "AND({signal-to-noise}>=2.5,{signal-to-noise}<=10)".into(),
                "recovery" => "AND({recovery}>={recovery-low},{recovery}<={recovery-high})".into(),
                "outlier" => "MAX({grubbs-high},{grubbs-low})<={grubbs-critical}".into(),
                _ => continue,
            };
        }
    }
}

//! The wording, working and workbook formulas of the long-term MDL.

use super::rules::{Findings, LEVEL_TIMES_MDL, reporting_level};
use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::procedures::common::words::limits::{adoptable, keep_in_order, reported, rounded};
use crate::procedures::common::words::results::{describe, t_times_s};
use crate::stats::number::long;

const COUNT: Rule = Rule::new("replicate-count", "Number of spikes", "USGS");
const LEVEL: Rule = Rule::new("spike-level", "Spike level", "USGS").of_design();
const PERIOD: Rule = Rule::statistical("period", "Period covered", "USGS").of_design();

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.count.write(sheet, &COUNT, "spike");
        self.count
            .make_set_live(sheet, &COUNT, "{spikes}", self.unusable);
        let detail = match self.level.0 {
            Some(level) => format!("The spike level is {}.", sheet.amount(level)),
            None => "No spike level is recorded.".into(),
        };
        sheet.check(
            &LEVEL,
            &self.level,
            &detail,
            "Enter the spike concentration.",
        );
        let (detail, remedy) = match &self.period.0 {
            Some(days) => (
                format!(
                    "The spikes run from {:#} to {:#}.",
                    days.start(),
                    days.end()
                ),
                "A study usually covers 6 to 12 months.",
            ),
            None => (
                "The spikes have no dates.".into(),
                "Enter the date of each spike. A study usually covers 6 to 12 months.",
            ),
        };
        sheet.check(&PERIOD, &self.period, &detail, remedy);
        if let Some(unusable) = self.unusable {
            unusable.write(sheet, "spike", "Repeat the study at a higher spike.");
        }

        let Some(limits) = &self.limits else { return };
        let (mdl, level) = (limits.spikes.mdl(), reporting_level(&limits.spikes));
        describe(sheet, &limits.spikes, "{spikes}");
        t_times_s(sheet, "lt-mdl", "Long-term MDL", &limits.spikes);
        sheet
            .figure("lrl", "Laboratory reporting level", level)
            .working(&format!(
                "{LEVEL_TIMES_MDL} × LT-MDL = {LEVEL_TIMES_MDL} × {}",
                long(mdl)
            ))
            .formula(&format!("{LEVEL_TIMES_MDL}*{{lt-mdl}}"));
        reported(sheet, "lt-mdl", "Reported LT-MDL", limits.mdl);
        reported(sheet, "lrl", "Reporting level", limits.reporting_level);
        adoptable(
            sheet,
            "",
            rounded(limits.mdl),
            rounded(limits.reporting_level),
        );
        keep_in_order(sheet, "lt-mdl", "lrl");
        sheet.live.can_pass();
        let plot = limits
            .spike_values
            .plot(sheet.units)
            .mark("Spike", self.level.0.map(|value| value.as_f64()));
        sheet.plot(
            plot.mark("LT-MDL", Some(mdl))
                .mark("Reporting level", Some(level)),
        );
    }
}

//! The wording of a verification by spike or dilution.

use super::rules::{AtMdl, BelowMdl, Findings, START_TIMES_MDL, SeriesStart};
use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::procedures::common::words::limits::adoptable;

const SOURCE: &str = "Guidance 4.3";
const COUNT: Rule = Rule::new("check-count", "Number of spikes", SOURCE);
const SEEN: Rule = Rule::statistical("detected", "Detected at the MDL", SOURCE);
const LOWER: Rule = Rule::statistical("detected-below", "Dilutions below the MDL", SOURCE);
const START: Rule = Rule::statistical("series-start", "Start of the series", SOURCE);

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.count.write(sheet, &COUNT, "spike");
        let Some(mdl) = self.mdl else {
            return sheet.request_entry("Enter the MDL to verify.");
        };
        sheet.stated("mdl", "MDL", mdl).headline();
        adoptable(sheet, "", Some(mdl), self.loq);

        let Some(series) = &self.series else { return };
        let mut near = "at a higher level".into();
        if let Some(lowest) = series.lowest_seen {
            sheet.stated("lowest-detected", "Lowest level detected", lowest);
            near = format!("near {}", sheet.amount(lowest));
        }
        let (detail, remedy) = match series.at_mdl {
            AtMdl::Detected => (
                format!("The analyte is detected at {mdl} or lower."),
                String::new(),
            ),
            AtMdl::Missed(spike) => (
                format!(
                    "A spike of {spike} cannot be told from a blank, so the MDL of {mdl} is too \
                     low."
                ),
                format!("Run a new study with seven replicates spiked {near}."),
            ),
            AtMdl::NotTried => (
                format!("Nothing was detected at or below {mdl}."),
                "Run a spike at the MDL.".into(),
            ),
        };
        sheet.check(&SEEN, &series.at_mdl, &detail, &remedy);
        series.below_mdl.write(sheet);
        series.start.write(sheet);
    }
}

impl WriteToSheet for BelowMdl {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let lowest = self.lowest;
        let detail =
            format!("The analyte is still detected at {lowest}, so the MDL may be too high.");
        let remedy = if self.reached_the_end {
            "Run a new study with seven replicates spiked at or just above that."
        } else {
            "Keep diluting until it is not detected, then run a new study just above that."
        };
        sheet.conclude(&format!("{detail} {remedy}"));
        sheet.check(&LOWER, self, &detail, remedy);
    }
}

impl WriteToSheet for SeriesStart {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!("The strongest standard is {}.", self.strongest);
        let remedy = format!("Start a series at {START_TIMES_MDL} times the MDL or more.");
        sheet.check(&START, self, &detail, &remedy);
    }
}

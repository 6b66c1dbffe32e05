//! The wording of a verification by spike or dilution.

use rust_decimal::Decimal;

use super::rules::{AtMdl, BelowMdl, DilutionStep, Findings, START_TIMES_MDL, SeriesStart};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Holds, Rule, all_of};
use crate::procedures::common::words::limits::adoptable;

const SOURCE: &str = "Guidance 4.3";
const COUNT: Rule = Rule::new("check-count", "Number of spikes", SOURCE).of_design();
const SEEN: Rule = Rule::statistical("detected", "Detected at the MDL", SOURCE);
const LOWER: Rule = Rule::statistical("detected-below", "Dilutions below the MDL", SOURCE);
const START: Rule = Rule::statistical("series-start", "Start of the series", SOURCE).of_design();

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.count.write(sheet, &COUNT, "spike");
        let Some(mdl) = self.mdl else {
            return sheet.request_entry("Enter the MDL to verify.");
        };
        sheet.stated("mdl", "MDL", mdl).given().headline();
        adoptable(sheet, "", Some(mdl), self.loq);

        let Some(series) = &self.series else { return };
        let mut near = "at a higher level".into();
        if let Some(lowest) = series.lowest_seen {
            sheet.stated("lowest-detected", "Lowest level detected", lowest);
            near = format!("near {}", sheet.amount(lowest));
        }
        let (detail, remedy) = match series.at_mdl {
            AtMdl::Detected => (
                format!("The analyte is detected at the MDL of {mdl} or lower."),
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
                format!("Nothing was detected at or below the MDL of {mdl}."),
                "Run a spike at the MDL.".into(),
            ),
        };
        sheet.check(&SEEN, &series.at_mdl, &detail, &remedy);
        series.below_mdl.write(sheet);
        series.start.write(sheet);
        make_live(sheet, self, mdl);
    }
}

/// Makes the checks live in the workbook. Every step from a level up must be seen for it to count.
fn make_live(sheet: &mut EvaluationSheet<'_>, findings: &Findings, mdl: Decimal) {
    let floor = if findings.has_blank {
        "MAX(0,{blanks})"
    } else {
        "0"
    };
    let is_seen = |step: &DilutionStep| match &step.readings {
        Some(readings) => {
            let above = |index| format!("{{row {index}}}>{floor}");
            all_of(&readings.iter().map(above).collect::<Vec<_>>())
        }
        None => "FALSE".into(),
    };
    let steps = &findings.steps;
    let seen_from = |place: Option<usize>| match place {
        Some(place) => all_of(&steps[place..].iter().map(is_seen).collect::<Vec<_>>()),
        None => "FALSE".into(),
    };
    let [below, up_to] = [
        steps.partition_point(|step| step.spike < mdl),
        steps.partition_point(|step| step.spike <= mdl),
    ];
    let live = &mut sheet.live;
    live.requirement(&SEEN, &seen_from(Some(below)));
    live.needed(&SEEN, &seen_from(up_to.checked_sub(1)));
    live.recommendation(&LOWER, &format!("NOT({})", seen_from(below.checked_sub(1))));
    for rule in [&SEEN, &LOWER] {
        live.holds(rule, Holds::up_to(Change::Number));
    }
    live.can_pass();
}

impl WriteToSheet for BelowMdl {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let lowest = self.lowest;
        let detail =
            format!("The analyte is still detected at {lowest}, so the MDL may be too high.");
        let remedy = if self.reached_the_end {
            "Run a new study with seven replicates spiked at or just above that level."
        } else {
            "Keep diluting until the analyte is not detected. Then run a new study just above \
             that level."
        };
        sheet.conclude_from(&LOWER, &format!("{detail} {remedy}"));
        sheet.check(&LOWER, self, &detail, remedy);
    }
}

impl WriteToSheet for SeriesStart {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!("The strongest standard is {}.", self.strongest);
        let remedy = format!("Start the dilutions at {START_TIMES_MDL} times the MDL or more.");
        sheet.check(&START, self, &detail, &remedy);
    }
}

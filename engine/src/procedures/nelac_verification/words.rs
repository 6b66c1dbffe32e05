//! The wording of a NELAC verification.

use rust_decimal::Decimal;

use super::rules::{Findings, LatestSpike, LodSpike, LoqSpike, SpikeAtLevel, TIMES_LOD, TIMES_LOQ};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Finding, Holds, Rule, Status};
use crate::procedures::common::words::formulas::within;
use crate::procedures::common::words::limits::{adoptable, adoptable_level};
use crate::stats::number::brief;
use crate::words::not_unless;

const SOURCE: &str = "NELAC 2003, Appendix C";
const COUNT: Rule = Rule::new("check-count", "Spikes in the last year", SOURCE).of_design();
const DATED: Rule = Rule::new("dates", "Every spike dated", SOURCE).of_design();
const LOD_SEEN: Rule = Rule::statistical("lod-verified", "LOD verified on each instrument", SOURCE);
const LOQ_RECOVERED: Rule = Rule::statistical("loq-verified", "LOQ verified", SOURCE);
const ORDER: Rule = Rule::new("loq", "LOQ above the LOD", SOURCE).of_design();

impl WriteToSheet for Findings<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.count.write(sheet, &COUNT, "spike");
        if !self.dated.is_met() {
            sheet.check(
                &DATED,
                &self.dated,
                "Only spikes from the last year count, so each needs a date.",
                "Enter the date of each spike.",
            );
        }
        let Some(verification) = &self.verification else {
            return sheet.request_entry("Enter the LOD and the LOQ to verify.");
        };
        let (lod, loq) = (verification.lod, verification.loq);
        if let Some(order) = verification.order() {
            sheet.stated("lod", "LOD", order.lod).given().headline();
            let detail = format!("The LOQ is {loq} and the LOD is {}.", order.lod);
            sheet.check(
                &ORDER,
                &order,
                &detail,
                "Enter an LOQ that is above the LOD.",
            );
        }
        verification.lod_spikes.write(sheet);
        sheet.stated("loq", "LOQ", loq).given().headline();
        match lod {
            Some(_) => adoptable(sheet, "", lod, Some(loq)),
            None => adoptable_level(sheet, Some(loq)),
        }
        verification.loq_spike.write(sheet);
        sheet.evaluation.guidance.due.extend(verification.next());
        sheet.live.can_pass();
    }
}

/// Makes a check live in the workbook, by the condition that its spike's result must meet.
fn make_live(
    sheet: &mut EvaluationSheet<'_>,
    rule: &'static Rule,
    finding: &impl Finding,
    latest: &LatestSpike<'_>,
    condition: impl Fn(&str, Decimal) -> String,
) {
    // Clearing the latest spike would bring in the one before it.
    sheet.live.holds(rule, Holds::up_to(Change::Number));
    match (latest.spike, finding.status()) {
        (Some(SpikeAtLevel { result, level }), _) if result.identified => {
            let cell = format!("N({{row {}}})", result.index);
            sheet.live.requirement(rule, &condition(&cell, level));
        }
        (Some(_), _) => sheet.live.requirement(rule, "FALSE"),
        (None, Status::Advice) => sheet.live.recommendation(rule, "FALSE"),
        (None, _) => sheet.live.needed(rule, "FALSE"),
    }
}

fn run_one(LatestSpike { levels, .. }: &LatestSpike<'_>) -> String {
    format!("Run a spike at {} to {}.", levels.start(), levels.end())
}

impl WriteToSheet for LodSpike<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let ([least, most], run_one) = (TIMES_LOD, run_one(&self.latest));
        let (detail, remedy) = match self.latest.spike {
            Some(SpikeAtLevel { level, .. }) => (
                format!(
                    "A spike of {level} was {}detected.",
                    not_unless(self.is_met())
                ),
                "Raise the LOD and verify again.".into(),
            ),
            None if self.idle => (
                "This instrument has had no spike in the last year, so its LOD is not verified."
                    .into(),
                format!("{run_one} Otherwise, stop using the instrument."),
            ),
            None => (
                format!("No spike was run at {least} to {most} times the LOD."),
                run_one,
            ),
        };
        sheet.for_set(self.instrument, |sheet| {
            sheet.check(&LOD_SEEN, self, &detail, &remedy);
        });
        make_live(sheet, &LOD_SEEN, self, &self.latest, |result, _| {
            format!("{result}>0")
        });
    }
}

impl WriteToSheet for LoqSpike<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let ([least, most], limits) = (TIMES_LOQ, self.limits);
        let none = format!("No spike was run at {least} to {most} times the LOQ.");
        let (detail, remedy) = match self.latest.spike {
            Some(spike) => {
                let (level, recovery) = (spike.level, brief(spike.recovery()));
                (
                    format!(
                        "A spike of {level} recovered {recovery}%, where {limits}% is allowed."
                    ),
                    "Find the cause, or raise the LOQ.".into(),
                )
            }
            None if self.has_lod => (
                format!("{none} After the first year, a verified LOD may take that spike's place."),
                run_one(&self.latest),
            ),
            None => (none, run_one(&self.latest)),
        };
        sheet.check(&LOQ_RECOVERED, self, &detail, &remedy);
        make_live(
            sheet,
            &LOQ_RECOVERED,
            self,
            &self.latest,
            |result, level| within(&format!("{result}/{level}*100"), limits.low, limits.high),
        );
    }
}

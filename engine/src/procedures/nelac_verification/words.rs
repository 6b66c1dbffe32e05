//! The wording of a NELAC verification.

use super::rules::{Findings, LatestSpike, LodSpike, LoqSpike, SpikeAtLevel, TIMES_LOD, TIMES_LOQ};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Rule};
use crate::procedures::common::words::limits::{adoptable, adoptable_level};
use crate::stats::number::brief;
use crate::words::not_unless;

const SOURCE: &str = "NELAC 2003, Appendix C";
const COUNT: Rule = Rule::new("check-count", "Spikes in the last year", SOURCE);
const DATED: Rule = Rule::new("dates", "Every spike dated", SOURCE);
const LOD_SEEN: Rule = Rule::statistical("lod-verified", "LOD verified on each instrument", SOURCE);
const LOQ_RECOVERED: Rule = Rule::statistical("loq-verified", "LOQ verified", SOURCE);
const ORDER: Rule = Rule::new("loq", "LOQ above the LOD", SOURCE);

impl WriteToSheet for Findings<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.count.write(sheet, &COUNT, "spike");
        if !self.dated.is_met() {
            sheet.check(
                &DATED,
                &self.dated,
                "Verification is yearly.",
                "Enter the date of each spike.",
            );
        }
        let Some(verification) = &self.verification else {
            return sheet.request_entry("Enter the limits to verify.");
        };
        let (lod, loq) = (verification.lod, verification.loq);
        if let Some(order) = verification.order() {
            sheet.stated("lod", "LOD", order.lod).headline();
            let detail = format!("The LOQ is {loq} and the LOD is {}.", order.lod);
            sheet.check(&ORDER, &order, &detail, "The LOQ must be the higher.");
        }
        verification.lod_spikes.write(sheet);
        sheet.stated("loq", "LOQ", loq).headline();
        match lod {
            Some(_) => adoptable(sheet, "", lod, Some(loq)),
            None => adoptable_level(sheet, Some(loq)),
        }
        verification.loq_spike.write(sheet);
        sheet.evaluation.guidance.due.extend(verification.next());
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
                "No spike in the last year, so it is not verified.".into(),
                format!("{run_one} Or stop using it."),
            ),
            None => (
                format!("No spike at {least} to {most} times the LOD."),
                run_one,
            ),
        };
        sheet.for_set(self.instrument, |sheet| {
            sheet.check(&LOD_SEEN, self, &detail, &remedy);
        });
    }
}

impl WriteToSheet for LoqSpike<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let ([least, most], limits) = (TIMES_LOQ, self.limits);
        let none = format!("No spike at {least} to {most} times the LOQ.");
        let (detail, remedy) = match self.latest.spike {
            Some(spike) => {
                let (level, recovery) = (spike.level, brief(spike.recovery()));
                (
                    format!("A spike of {level} recovered {recovery}%; the limits are {limits}%."),
                    "Find the cause, or raise the LOQ.".into(),
                )
            }
            None if self.has_lod => (
                format!("{none} A verified LOD stands in for it after the first year."),
                run_one(&self.latest),
            ),
            None => (none, run_one(&self.latest)),
        };
        sheet.check(&LOQ_RECOVERED, self, &detail, &remedy);
    }
}

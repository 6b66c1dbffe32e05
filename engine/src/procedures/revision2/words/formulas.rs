//! The checks on the spikes and blanks, as conditions that a workbook recalculates.

use super::design::{BLANK_COUNT, MIXED, SPIKE_COUNT};
use super::results::{BLANK_RULE, INITIAL, READINGS};
use super::stage::STAGE;
use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Change, Holds};
use crate::procedures::analysis::{non_detects, numbers};
use crate::procedures::common::words::formulas::{entered, has_spread};
use crate::procedures::revision2::findings::Findings;
use crate::procedures::revision2::rules::blanks::CoarseBlanks;
use crate::procedures::revision2::rules::design::MIXED_TIMES_LOWEST;
use crate::procedures::revision2::rules::spikes::MOST_PERCENT_FAILED;
use crate::procedures::revision2::rules::stage::StudyStage;

const NOT_ABOVE_ZERO: &str = "COUNTIF({spikes},\"<=0\")";

pub(super) fn write(sheet: &mut EvaluationSheet<'_>, findings: &Findings<'_>) {
    let (data, design) = (&findings.data, &findings.design);
    if let Some(spikes) = &design.spikes {
        let count = spikes.batches.count;
        count.make_live(sheet, &SPIKE_COUNT, "{spikes}", non_detects(&data.spikes));
        failed_spikes(sheet, findings);
    }
    let count = design.blanks.batches.count;
    count.make_live(sheet, &BLANK_COUNT, "{blanks}", non_detects(&data.blanks));
    if findings.from_spikes.is_some() {
        has_spread(sheet, "{spikes}");
    }

    let live = &mut sheet.live;
    live.ignores_results(&BLANK_RULE);
    match findings.coarse_blanks {
        Some(CoarseBlanks::AllEqual(_)) => {
            live.recommendation(&READINGS, "MAX({blanks})>MIN({blanks})");
        }
        _ => live.ignores_results(&READINGS),
    }
    let lowest = format!("SMALL({{spikes}},{NOT_ABOVE_ZERO}+1)");
    let condition = format!("ROUND(MAX({{spikes}})/{lowest},9)<={MIXED_TIMES_LOWEST}");
    live.recommendation(&MIXED, &condition);
    if findings.limits.is_some() {
        live.can_pass();
    }
}

/// The initial and the ongoing rule are one check, with one key.
fn failed_spikes(sheet: &mut EvaluationSheet<'_>, findings: &Findings<'_>) {
    let spikes = &findings.data.spikes;
    if findings.stage != StudyStage::Initial {
        // Failed spikes can restart a study that has an MDL, and mending them can undo that.
        let failed = numbers(spikes).into_iter().filter(|spike| *spike <= 0.0);
        let same_stage = Holds::default().and(&format!("{NOT_ABOVE_ZERO}={}", failed.count()));
        if !findings.stage.is_verification() {
            sheet.live.holds(&INITIAL, same_stage.clone());
            sheet.live.holds(&INITIAL, Holds::up_to(Change::Number));
        }
        sheet.figures_hold(&["mdl"], &same_stage);
        sheet.live.holds(&STAGE, same_stage);
    }
    let live = &mut sheet.live;
    if spikes.iter().any(|spike| !spike.identified) {
        return live.holds(&INITIAL, Holds::up_to(Change::Nothing));
    }
    let undetected = non_detects(spikes);
    let (failed, all) = (
        format!("({NOT_ABOVE_ZERO}+{undetected})"),
        entered("{spikes}", undetected),
    );
    let few_enough = format!("{failed}*100<={all}*{MOST_PERCENT_FAILED}");
    match findings.stage {
        StudyStage::Forecast => live.recommendation(&INITIAL, &few_enough),
        StudyStage::Verification => live.requirement(&INITIAL, &few_enough),
        StudyStage::Initial | StudyStage::Restarted(_) => {
            live.requirement(&INITIAL, &format!("{failed}=0"));
        }
    }
}

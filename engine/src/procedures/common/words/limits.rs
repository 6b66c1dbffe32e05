//! Limits as they are reported, and as they are required.

use rust_decimal::Decimal;

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Finding, Holds, Limits, Rule};
use crate::procedures::common::rules::{
    AgainstRequired, LimitOrder, ReportedLimit, ReportedLimits, RequiredLimit, RequiredLimits,
};
use crate::stats::number::{long, show};
use crate::stats::rounding::{Direction, Precision, Rounding};
use crate::words::count;

const REQUIRED: Rule = Rule::statistical("required-limit", "Required MDL or LOQ", "Guidance 4.2.1");
const IN_ORDER: Rule = Rule::statistical("loq", "LOQ above the MDL", "");
const ROUNDED_DOWN: Rule = Rule::statistical("rounding", "Rounding", "Guidance 3.2");

/// Adds the headline figure `{key}-reported`, which rounds the figure `key`.
pub(crate) fn reported(
    sheet: &mut EvaluationSheet<'_>,
    key: &str,
    label: &str,
    limit: Option<ReportedLimit>,
) {
    let Some(ReportedLimit {
        value,
        rounding: Rounding {
            precision,
            direction,
        },
        rounded,
    }) = limit
    else {
        return;
    };
    let (direction, function) = match direction {
        Direction::Up => ("up", "ROUNDUP"),
        Direction::Nearest => ("to the nearest", "ROUND"),
    };
    let (digits, places) = match precision {
        Precision::Digits(digits) => (
            count(digits as usize, "significant figure"),
            format!("{digits}-1-INT(LOG10({{{key}}}))"),
        ),
        Precision::Places(places) => (count(places as usize, "decimal place"), places.to_string()),
    };
    sheet
        .stated(&format!("{key}-reported"), label, rounded)
        .working(&format!("{}, rounded {direction} at {digits}", long(value)))
        .formula(&format!("{function}({{{key}}},{places})"))
        .headline();
}

pub(crate) fn reported_mdl(sheet: &mut EvaluationSheet<'_>, mdl: Option<ReportedLimit>) {
    reported(sheet, "mdl", "Reported MDL", mdl);
    if let Some(mdl) = mdl.filter(|mdl| !mdl.is_met()) {
        let detail = format!(
            "The MDL of {} is rounded down to {}.",
            show(mdl.value),
            mdl.rounded
        );
        let remedy = "Round down only if your lab can routinely reach the lower value.";
        sheet.check(&ROUNDED_DOWN, &mdl, &detail, remedy);
        let condition = "ROUND({mdl-reported}/{mdl},9)>=1";
        sheet.live.recommendation(&ROUNDED_DOWN, condition);
    }
}

/// Makes the order of two reported limits live in the workbook, by the keys given to `reported`.
pub(crate) fn keep_in_order(sheet: &mut EvaluationSheet<'_>, detection: &str, quantitation: &str) {
    let condition = format!("{{{detection}-reported}}<{{{quantitation}-reported}}");
    sheet.live.requirement(&IN_ORDER, &condition);
}

/// Offers limits for adoption: for one instrument or analyst, or for the whole lab if `only_for` is
/// empty.
pub(crate) fn adoptable(
    sheet: &mut EvaluationSheet<'_>,
    only_for: &str,
    detection: Option<Decimal>,
    quantitation: Option<Decimal>,
) {
    let Some(detection) = detection else { return };
    let order = quantitation.map(|quantitation| LimitOrder {
        detection,
        quantitation,
    });
    // A procedure with its own check on the order of the limits has already written it.
    if sheet.evaluation.check(IN_ORDER.key).is_none() {
        order.filter(|order| !order.is_met()).write(sheet);
    }
    offer(sheet, only_for, detection, quantitation);
}

/// Offers one level as both limits, for a procedure that reports nothing below it.
pub(crate) fn adoptable_level(sheet: &mut EvaluationSheet<'_>, level: Option<Decimal>) {
    if let Some(level) = level {
        offer(sheet, "", level, Some(level));
    }
}

fn offer(
    sheet: &mut EvaluationSheet<'_>,
    only_for: &str,
    detection: Decimal,
    loq: Option<Decimal>,
) {
    sheet.evaluation.limits.push(Limits {
        only_for: only_for.into(),
        detection: detection.to_string(),
        quantitation: loq.map(|limit| limit.to_string()).unwrap_or_default(),
        units: sheet.units.into(),
    });
}

impl WriteToSheet for LimitOrder {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!(
            "After rounding, the quantitation limit ({}) is not above the detection limit ({}).",
            self.quantitation, self.detection
        );
        let remedy = "Report more digits, or raise the quantitation limit.";
        sheet.check(&IN_ORDER, self, &detail, remedy);
    }
}

pub(crate) fn rounded(limit: Option<ReportedLimit>) -> Option<Decimal> {
    limit.map(|limit| limit.rounded)
}

impl WriteToSheet for ReportedLimits {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        reported_mdl(sheet, self.mdl);
        reported(sheet, "loq", "Reported LOQ", self.loq);
        adoptable(sheet, "", rounded(self.mdl), rounded(self.loq));
        if self.mdl.is_some() && self.loq.is_some() {
            keep_in_order(sheet, "mdl", "loq");
        }
    }
}

impl WriteToSheet for RequiredLimits {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Self::Given { mdl, loq } = self else {
            sheet.live.ignores_results(&REQUIRED);
            return sheet.skip(&REQUIRED, "No required MDL or LOQ has been entered.");
        };
        for (name, limit) in [("MDL", mdl), ("LOQ", loq)] {
            match limit {
                Some(limit) => required(sheet, name, limit),
                None => sheet.skip(&REQUIRED, ""),
            }
        }
    }
}

fn required(sheet: &mut EvaluationSheet<'_>, name: &str, limit: &RequiredLimit) {
    let most = long(limit.most);
    let (how, remedy) = match limit.outcome() {
        AgainstRequired::Meets => (format!("meets the required {name} of {most}"), ""),
        AgainstRequired::RoundsOver(rounded) => (
            format!("meets the required {name} of {most}, but rounds to {rounded}"),
            "Report one more digit.",
        ),
        AgainstRequired::Above => (
            format!("is above the required {name} of {most}"),
            "Find out why the results vary so much, or use a more sensitive method. Then repeat \
             the study.",
        ),
    };
    let detail = format!("The {name} ({}) {how}.", show(limit.value));
    sheet.check(&REQUIRED, limit, &detail, remedy);

    // One of several sets has no figures of its own for a formula to name.
    if sheet.set().is_some() {
        return sheet.live.holds(&REQUIRED, Holds::up_to(Change::Nothing));
    }
    let key = name.to_lowercase();
    let meets = |figure: &str| format!("ROUND({{{figure}}}/{{required-{key}}},9)<=1");
    sheet.live.requirement(&REQUIRED, &meets(&key));
    let as_reported = meets(&format!("{key}-reported"));
    sheet.live.recommendation(&REQUIRED, &as_reported);
}

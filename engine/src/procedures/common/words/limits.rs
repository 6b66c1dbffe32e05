//! Limits as they are reported, and as they are required.

use rust_decimal::Decimal;

use crate::evaluation::sheet::{Sheet, Written};
use crate::evaluation::{Finding, Limits, Rule};
use crate::procedures::common::rules::{
    AgainstRequired, Reported, ReportedLimits, Required, RequiredLimits,
};
use crate::stats::number::{long, show};
use crate::stats::rounding::{Precision, Rounding};
use crate::words::count;

const REQUIRED: Rule = Rule::statistical("required-limit", "Required limit", "Guidance 4.2.1");
const ROUNDED_DOWN: Rule = Rule::statistical("rounding", "Rounding", "Guidance 3.2");

/// Adds the headline figure `{key}-reported`, which rounds the figure `key`.
pub(crate) fn reported(sheet: &mut Sheet<'_>, key: &str, label: &str, limit: Option<Reported>) {
    let Some(Reported {
        value,
        rounding: Rounding { precision, up },
        rounded,
    }) = limit
    else {
        return;
    };
    let (direction, function) = if up {
        ("up", "ROUNDUP")
    } else {
        ("to the nearest", "ROUND")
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

pub(crate) fn reported_mdl(sheet: &mut Sheet<'_>, mdl: Option<Reported>) {
    reported(sheet, "mdl", "Reported MDL", mdl);
    if let Some(mdl) = mdl.filter(|mdl| !mdl.is_met()) {
        let detail = format!(
            "The MDL of {} is rounded down to {}.",
            show(mdl.value),
            mdl.rounded
        );
        let remedy = "Do that only if the lab can routinely reach the lower value.";
        sheet.check(&ROUNDED_DOWN, &mdl, &detail, remedy);
    }
}

/// The limits to adopt, for one instrument or analyst, or with no name for the whole lab.
pub(crate) fn adoptable(
    sheet: &mut Sheet<'_>,
    only_for: &str,
    detection: Option<Decimal>,
    quantitation: Option<Decimal>,
) {
    sheet.out.limits.extend(detection.map(|detection| {
        Limits {
            only_for: only_for.into(),
            detection: detection.to_string(),
            quantitation: quantitation
                .map(|limit| limit.to_string())
                .unwrap_or_default(),
            units: sheet.units.into(),
        }
    }));
}

pub(crate) fn rounded(limit: Option<Reported>) -> Option<Decimal> {
    limit.map(|limit| limit.rounded)
}

impl Written for ReportedLimits {
    fn write(&self, sheet: &mut Sheet<'_>) {
        reported_mdl(sheet, self.mdl);
        reported(sheet, "loq", "Reported LOQ", self.loq);
        adoptable(sheet, "", rounded(self.mdl), rounded(self.loq));
    }
}

impl Written for RequiredLimits {
    fn write(&self, sheet: &mut Sheet<'_>) {
        let Self::Given { mdl, loq } = self else {
            return sheet.skip(&REQUIRED, "None is given.");
        };
        for (name, limit) in [("MDL", mdl), ("LOQ", loq)] {
            match limit {
                Some(limit) => required(sheet, name, limit),
                None => sheet.skip(&REQUIRED, ""),
            }
        }
    }
}

fn required(sheet: &mut Sheet<'_>, name: &str, limit: &Required) {
    let most = long(limit.most);
    let (how, remedy) = match limit.outcome() {
        AgainstRequired::Meets => (format!("meets the required {most}"), ""),
        AgainstRequired::RoundsOver(rounded) => (
            format!("meets the required {most}, but rounds to {rounded}"),
            "Report one more digit.",
        ),
        AgainstRequired::Above => (
            format!("is above the required {most}"),
            "Find the cause of the scatter, or use a more sensitive method, and repeat the study.",
        ),
    };
    let detail = format!("The {name} of {} {how}.", show(limit.value));
    sheet.check(&REQUIRED, limit, &detail, remedy);
}

//! The MDL from spikes (2(c), 2(d)(ii), 3(c), and the addendum for a specific matrix).

use super::data::Data;
use super::fields::NATIVE_SIGNAL;
use super::stage::Stage;
use crate::procedures::settings::{NATIVE, SAMPLE};
use crate::procedures::sheet::{Entry, Rule, Sheet, summary};
use crate::stats::number::{brief, float, long, within};

const INITIAL: Rule = Rule::new("failed-spikes", "Every spike detected", "Revision 2, 2(c)");
const ONGOING: Rule = Rule::statistical(
    "failed-spikes",
    "At most 5% of spikes failed",
    "Revision 2, 3(c)",
);
const MATRIX: Rule = Rule::statistical(
    "matrix-signal",
    "Signal in the matrix",
    "Revision 2, addendum",
);

pub(super) fn mdl(sheet: &mut Sheet<'_>, data: &Data<'_>) -> Option<f64> {
    let native = check_matrix(sheet);
    if let Some(level) = data.level {
        for spike in &data.spikes {
            sheet.recovered(spike, float(level), native);
        }
    }
    let spikes = summary(&data.spikes)?;
    sheet.describe("", &spikes, "{spikes}");
    if let Some(level) = data.level {
        sheet.stated("spike-level", "Spike level", level);
        let net = if native > 0.0 {
            format!("({} − {})", long(spikes.mean), long(native))
        } else {
            long(spikes.mean)
        };
        sheet
            .percent(
                "recovery",
                "Mean recovery",
                (spikes.mean - native) / float(level) * 100.0,
            )
            .working(format!("mean ÷ spike × 100 = {net} ÷ {level} × 100"))
            .formula(if native > 0.0 {
                "({mean}-{native})/{spike-level}*100"
            } else {
                "{mean}/{spike-level}*100"
            });
    }
    sheet.has_spread(&spikes, "spike").then(|| {
        let t = sheet.t99("t", "t", spikes.df(), "{n}-1");
        sheet
            .figure("mdl-spikes", "MDLs, from spikes", t * spikes.sd)
            .working(format!("t × s = {t:.3} × {}", long(spikes.sd)))
            .formula("{t}*{sd}")
            .value
    })
}

/// Gives the native concentration, which recovery is net of.
fn check_matrix(sheet: &mut Sheet<'_>) -> f64 {
    let spiked = match sheet.get(&SAMPLE) {
        "water" => return 0.0,
        sample => sample == "matrix",
    };
    let native = sheet.number(&NATIVE);
    if spiked && native.is_none() {
        sheet.need(
            &MATRIX,
            false,
            "The matrix must be analyzed before it is spiked.".into(),
            "Enter its native concentration.",
        );
    }
    match sheet.number(&NATIVE_SIGNAL) {
        None => sheet.recommend(
            &MATRIX,
            false,
            "The native signal-to-noise ratio decides whether to spike.".into(),
            "Enter it.",
        ),
        Some(signal) => {
            let (met, remedy) = match signal {
                _ if signal > 20.0 => (
                    false,
                    "Above about 20, the MDL is likely to be biased high.",
                ),
                _ if within(signal, 5.0, 20.0) => {
                    (!spiked, "From 5 to 20, use the matrix without spiking it.")
                }
                _ => (
                    spiked,
                    "Below 5, spike the matrix to a ratio of about 10 to 20.",
                ),
            };
            sheet.recommend(
                &MATRIX,
                met,
                format!("The native signal-to-noise ratio is {}.", long(signal)),
                remedy,
            )
        }
    };
    native.unwrap_or(0.0)
}

pub(super) fn too_many_failed(spikes: &[Entry<'_>]) -> bool {
    spikes.iter().filter(|spike| !spike.is_detected()).count() * 20 > spikes.len()
}

/// False when an initial study has a non-detect among its spikes, and so no MDL.
pub(super) fn check_failures(sheet: &mut Sheet<'_>, data: &Data<'_>, stage: &mut Stage) -> bool {
    if data.blanks_only {
        return true;
    }
    let failed: Vec<_> = data
        .spikes
        .iter()
        .filter(|spike| !spike.is_detected())
        .collect();
    for spike in &failed {
        let why = if spike.value.is_none() {
            "not detected"
        } else if spike.identified {
            "not above zero"
        } else {
            "not identified"
        };
        sheet.flag(spike, format!("Failed spike: {why}"));
    }
    let (failed, all) = (failed.len(), data.spikes.len());
    if !stage.is_verification() {
        let detail = if failed == 0 {
            "Each is above zero and identified.".into()
        } else {
            format!("{failed} of {all} spikes gave no identified result above zero.")
        };
        sheet.require(
            &INITIAL,
            failed == 0,
            detail,
            "Repeat the spikes at a higher concentration.",
        );
        return data.spikes.iter().all(|spike| spike.value.is_some());
    }
    let met = !too_many_failed(&data.spikes);
    let detail = format!(
        "{failed} of {all} spikes failed ({}%).",
        brief(100.0 * failed as f64 / all.max(1) as f64)
    );
    sheet.require(
        &ONGOING,
        met,
        detail,
        "That is over 5%. Raise the spike level and run a new initial study.",
    );
    if !met && all >= 7 {
        stage.restart("over 5% of the spikes failed");
    }
    true
}

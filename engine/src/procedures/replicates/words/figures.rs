//! A set's figures, with their working and workbook formulas.

use crate::evaluation::sheet::EvaluationSheet;
use crate::procedures::common::rules::{SampleMatrix, SpikeValues};
use crate::procedures::common::words::results::{describe, t_times_s};
use crate::procedures::replicates::rules::{ConfidenceLimits, LOQ_TIMES_S, ReplicateSet};
use crate::stats::number::long;

/// `cells` holds the replicates in the workbook.
pub(crate) fn of_set(
    sheet: &mut EvaluationSheet<'_>,
    set: &ReplicateSet<'_>,
    cells: &str,
    spike_in_header: bool,
) {
    let (Some(summary), Some(net_mean)) = (set.summary, set.mean()) else {
        return;
    };
    let (mean, s) = (long(net_mean), long(summary.sd));
    describe(sheet, &summary, cells);
    if let Some(blank) = set.background.subtracted {
        sheet
            .figure("blank-mean", "Mean blank", blank)
            .formula("AVERAGE({blanks})");
        sheet
            .figure("mean", "Mean minus blank", net_mean)
            .working(&format!("{} − {}", long(summary.mean), long(blank)))
            .formula(&format!("AVERAGE({cells})-{{blank-mean}}"));
    }
    if let (Some(loq), Some(signal)) = (set.loq(), set.signal_to_noise()) {
        t_times_s(sheet, "mdl", "MDL", &summary);
        sheet
            .figure("loq", "LOQ", loq)
            .working(&format!("{LOQ_TIMES_S} × std. dev. = {LOQ_TIMES_S} × {s}"))
            .formula(&format!("{LOQ_TIMES_S}*{{sd}}"));
        sheet
            .ratio("signal-to-noise", "S/N", signal.0)
            .working(&format!("mean ÷ std. dev. = {mean} ÷ {s}"))
            .formula("{mean}/{sd}");
    }
    if let (Some(recovery), Some(spike)) = (set.recovery(), set.spike) {
        let cell = if spike_in_header {
            "{spike}".into()
        } else {
            spike.to_string()
        };
        let figure = sheet.percent("recovery", "Mean recovery", recovery);
        match set
            .background
            .native
            .filter(|native| *native > 0.0)
            .map(long)
        {
            Some(native) => figure
                .working(&format!(
                    "(mean − native) ÷ spike × 100 = ({mean} − {native}) ÷ {spike} × 100"
                ))
                .formula(&format!("({{mean}}-{{native}})/{cell}*100")),
            None => figure
                .working(&format!("mean ÷ spike × 100 = {mean} ÷ {spike} × 100"))
                .formula(&format!("{{mean}}/{cell}*100")),
        };
    }
}

/// `df_formula` is the degrees of freedom in the workbook.
pub(crate) fn confidence(
    sheet: &mut EvaluationSheet<'_>,
    confidence: &ConfidenceLimits,
    df_formula: &str,
) {
    let ConfidenceLimits { mdl, factors } = confidence;
    let (limits, mdl) = (confidence.limits(), long(*mdl));
    for (key, label, limit, factor, tail) in [
        ("lcl", "Lowest likely MDL", limits.low, factors.low, "0.025"),
        (
            "ucl",
            "Highest likely MDL",
            limits.high,
            factors.high,
            "0.975",
        ),
    ] {
        sheet
            .figure(key, label, limit)
            .working(&format!(
                "at 95%: chi-square factor × MDL = {factor:.2} × {mdl}"
            ))
            .formula(&format!(
                "ROUND(SQRT(({df_formula})/CHIINV({tail},{df_formula})),2)*{{mdl}}"
            ));
    }
}

pub(crate) fn plot(
    sheet: &mut EvaluationSheet<'_>,
    spike_values: &SpikeValues,
    set: &ReplicateSet<'_>,
    mdl: Option<f64>,
    loq: Option<f64>,
) {
    let level = if set.background.sample == SampleMatrix::Water {
        "Spike"
    } else {
        "Level"
    };
    let plot = spike_values
        .plot(sheet.units)
        .mark("MDL", mdl)
        .mark("LOQ", loq);
    sheet.plot(plot.mark(level, set.level()));
}

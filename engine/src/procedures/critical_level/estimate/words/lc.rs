//! Lc and the limits that follow from it.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Finding, Holds, Plot, Rule, Shape};
use crate::procedures::common::words::limits::{adoptable, reported, rounded};
use crate::procedures::critical_level::estimate::findings::{LcAndQl, LcModel};
use crate::procedures::critical_level::estimate::rules::data::NoLogarithm;
use crate::procedures::critical_level::estimate::rules::lc::{
    BlankCheck, LC_ROUNDING, LD_TIMES, LQ_TIMES, LcParameters, Ld, ZeroMean,
};
use crate::procedures::critical_level::estimate::rules::pooling::InstrumentPooling;
use crate::stats::critical::{K_Z, k_chi_square};
use crate::stats::number::{long, show};

const MEAN: Rule = Rule::statistical("zero-mean", "Blank mean", "Draft 4.1.1.5 and note 4");
const LOGARITHM: Rule = Rule::new("log-transform", "Log transform", "Draft 1.5");
const BLANK_CHECK: Rule = Rule::statistical("blank-check", "Blank check", "Draft 4.1.2.8");

impl WriteToSheet for LcAndQl<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (mut ld, mut separate) = (None, [].as_slice());
        match &self.model {
            LcModel::Blanks {
                zero_mean,
                instruments,
                ld: found,
            } => {
                zero_mean.write(sheet);
                from_blanks(sheet, instruments);
                // A changed blank may change whether the mean counts.
                let holds = match zero_mean {
                    Some(ZeroMean { asked: true, .. }) => Holds::up_to(Change::Nothing),
                    _ if instruments.parameters.mean > 0.0 => Holds::default(),
                    _ => Holds::default().and("{mean}<=0"),
                };
                sheet.figures_hold(&["lc", "lq"], &holds);
                self.search.write(sheet);
                detection_limit(sheet, found, instruments.parameters);
                (ld, separate) = (Some(found.value), instruments.separate());
            }
            LcModel::Logarithms(logs) => {
                from_logarithms(sheet, *logs);
                self.search.write(sheet);
            }
            LcModel::Spikes {
                ignores_logarithms,
                instruments,
                blank_check,
            } => {
                if *ignores_logarithms {
                    sheet.skip(
                        &LOGARITHM,
                        "Logarithms are used only for an uncensored method's blanks.",
                    );
                }
                from_spikes(sheet, instruments);
                blank_check.write(sheet);
                self.search.write(sheet);
                separate = instruments.separate();
            }
        }

        // Only the latest results count, so clearing one may bring in another.
        let statistics = [
            "n",
            "mean",
            "sd",
            "grubbs-high",
            "grubbs-low",
            "grubbs-critical",
        ];
        sheet.figures_hold(&statistics, &Holds::up_to(Change::Number));

        let label = if separate.is_empty() {
            "Reported Lc"
        } else {
            "Highest Lc"
        };
        reported(sheet, "lc", label, self.reported_lc);
        if let Some(ql) = self.search.ql() {
            sheet
                .stated("ql", "QL", ql)
                .working("the lowest spike level that meets every condition");
        }
        reported(sheet, "ql", "Reported QL", self.reported_ql);
        let ql = rounded(self.reported_ql);
        if separate.is_empty() {
            adoptable(sheet, "", rounded(self.reported_lc), ql);
        }
        for one in separate {
            adoptable(sheet, one.name, LC_ROUNDING.apply(one.parameters.lc()), ql);
        }
        let plot = Plot::new(Shape::Ladder, "Lc and QL on one scale", sheet.units, "")
            .mark("Lc", Some(self.lc))
            .mark("Ld", ld)
            .mark("First Lq", self.first_lq)
            .mark("QL", self.search.ql().map(|value| value.as_f64()));
        sheet.first_plot(plot);
    }
}

fn tolerance_factor(sheet: &mut EvaluationSheet<'_>, parameters: LcParameters) -> f64 {
    let (k, df, chi_square) = (
        parameters.k(),
        parameters.df,
        long(k_chi_square(parameters.df)),
    );
    sheet
        .ratio("k", &format!("K ({df} degrees of freedom)"), k)
        .text(format!("{k:.3}"))
        .working(&format!(
            "{K_Z} × √(degrees of freedom ÷ chi-square at 1%) = {K_Z} × √({df} ÷ {chi_square})"
        ))
        .formula(&format!("ROUND({K_Z}*SQRT({df}/CHIINV(0.99,{df})),3)"))
        .holds_up_to(Change::Number);
    k
}

/// The workbook's cells for the mean and the s that Lc rests on.
struct LcCells {
    mean: &'static str,
    sd: &'static str,
}

fn cells(instruments: &InstrumentPooling<'_>) -> LcCells {
    let (mean, sd) = match &instruments.comparison {
        None => ("{mean}", "{sd}"),
        Some(comparison) if comparison.highest.is_none() => ("{mean}", "{sd-pooled}"),
        Some(_) => ("{highest-mean}", "{highest-sd}"),
    };
    LcCells { mean, sd }
}

fn from_blanks(sheet: &mut EvaluationSheet<'_>, instruments: &InstrumentPooling<'_>) {
    instruments.write(sheet);
    let parameters = instruments.parameters;
    let LcCells {
        mean: mean_cell,
        sd: s_cell,
    } = cells(instruments);
    let (mean, s, k) = (
        long(parameters.mean),
        long(parameters.sd),
        tolerance_factor(sheet, parameters),
    );
    let mean_cell = if parameters.mean > 0.0 {
        format!("MAX({mean_cell},0)")
    } else {
        "0".into()
    };
    sheet
        .figure("lc", "Lc", parameters.lc())
        .working(&format!("mean + std. dev. × K = {mean} + {s} × {k:.3}"))
        .formula(&format!("{mean_cell}+{s_cell}*{{k}}"));
    sheet
        .figure("lq", "First Lq", parameters.level(LQ_TIMES))
        .working(&format!(
            "mean + {LQ_TIMES} × std. dev. × K = {mean} + {LQ_TIMES} × {s} × {k:.3}"
        ))
        .formula(&format!("{mean_cell}+{LQ_TIMES}*{s_cell}*{{k}}"));
}

fn detection_limit(sheet: &mut EvaluationSheet<'_>, ld: &Ld, parameters: LcParameters) {
    let (mean, s, k) = (long(parameters.mean), long(parameters.sd), parameters.k());
    let (words, number) = ld.low_recovery.map_or_else(Default::default, |recovery| {
        (" × 100 ÷ recovery", format!(" × 100 ÷ {}", long(recovery)))
    });
    sheet
        .figure("ld", "Detection limit, Ld", ld.value)
        .working(&format!(
            "mean + {LD_TIMES} × std. dev. × K{words} = {mean} + {LD_TIMES} × {s} × \
             {k:.3}{number}"
        ));
}

fn from_logarithms(sheet: &mut EvaluationSheet<'_>, logs: LcParameters) {
    sheet.applied(
        &LOGARITHM,
        "Lc and Lq are worked out from the logarithms of all the blanks together, and then \
         converted back.",
    );
    let (mean, s, k) = (
        long(logs.mean),
        long(logs.sd),
        tolerance_factor(sheet, logs),
    );
    sheet.ratio("log-mean", "Mean of the logarithms", logs.mean);
    sheet.ratio("log-sd", "Std. dev. of the logarithms", logs.sd);
    for (key, label, times) in [("lc", "Lc", 1.0), ("lq", "First Lq", LQ_TIMES)] {
        sheet
            .figure(key, label, logs.level(times).exp())
            .working(&format!("exp({mean} + {times} × {s} × {k:.3})"))
            .formula(&format!("EXP({{log-mean}}+{times}*{{log-sd}}*{{k}})"));
    }
}

fn from_spikes(sheet: &mut EvaluationSheet<'_>, instruments: &InstrumentPooling<'_>) {
    instruments.write(sheet);
    let (parameters, s_cell) = (instruments.parameters, cells(instruments).sd);
    let k = tolerance_factor(sheet, parameters);
    sheet
        .figure("lc", "Lc", parameters.lc())
        .working(&format!("std. dev. × K = {} × {k:.3}", long(parameters.sd)))
        .formula(&format!("{s_cell}*{{k}}"));
}

impl WriteToSheet for NoLogarithm {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!(
            "Blank {} is zero or negative, and has no logarithm.",
            self.0
        );
        sheet.check(
            &LOGARITHM,
            self,
            &detail,
            "Uncheck “Use the blanks' logarithms”.",
        );
    }
}

impl WriteToSheet for ZeroMean {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Self {
            blanks,
            t,
            critical,
            asked,
        } = *self;
        if asked {
            let (mean, s) = (long(blanks.mean.abs()), long(blanks.sd));
            sheet
                .ratio("mean-t", "t of the blank mean", t)
                .working(&format!(
                    "|mean| ÷ (std. dev. ÷ √n) = {mean} ÷ ({s} ÷ √{})",
                    blanks.n
                ))
                .formula("ABS({mean})/({sd}/SQRT({n}))");
        }
        let is = if self.is_met() {
            "is taken as"
        } else {
            "differs from"
        };
        let detail = format!(
            "The blanks' mean {is} zero (t is {}, where up to {critical:.3} counts as zero).",
            show(t)
        );
        let remedy = if blanks.mean < 0.0 {
            "Look for a negative bias in the calibration."
        } else {
            "The mean is included in Lc. Look for contamination."
        };
        sheet.check(&MEAN, self, &detail, remedy);
    }
}

impl WriteToSheet for BlankCheck {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = format!(
            "The blanks gave numbers, and give an Lc of {}.",
            show(self.from_blanks)
        );
        let remedy = "That is higher than the Lc from the spikes. Consider choosing Uncensored \
                      under “Type of method”.";
        sheet.check(&BLANK_CHECK, self, &detail, remedy);
    }
}

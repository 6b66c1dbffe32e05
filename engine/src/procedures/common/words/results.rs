//! A set of results: how many, their statistics and their plot.

use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Plot, Rule, Shape, Style};
use crate::procedures::analysis::Analysis;
use crate::procedures::common::rules::{Count, SpikeValues, Unusable};
use crate::stats::Summary;
use crate::stats::number::{long, show};
use crate::words::{count, more};

pub(super) const NUMERICAL: Rule = Rule::new("non-detect", "Every result is a number", "");
pub(super) const SEEN: Rule = Rule::statistical("spike-seen", "Spike detection", "");
pub(super) const SPREAD: Rule = Rule::statistical("spread", "Spread of the results", "");

/// These results' cells, for a workbook formula.
pub(crate) fn cells(results: &[Analysis<'_>]) -> String {
    let indexes: Vec<_> = results
        .iter()
        .map(|result| result.index.to_string())
        .collect();
    format!("{{rows {}}}", indexes.join(" "))
}

impl Count {
    pub(crate) fn write(self, sheet: &mut EvaluationSheet<'_>, rule: &'static Rule, noun: &str) {
        self.write_with(sheet, rule, noun, "");
    }

    /// `how` ends the sentence that asks for more results.
    pub(crate) fn write_with(
        self,
        sheet: &mut EvaluationSheet<'_>,
        rule: &'static Rule,
        noun: &str,
        how: &str,
    ) {
        let Self { have, least } = self;
        // The list may hold others, such as spikes at an earlier level.
        let detail = match have {
            0 => format!("No {noun} counts toward this study yet, and it needs at least {least}."),
            _ => format!(
                "The study uses {}, and needs at least {least}.",
                count(have, noun)
            ),
        };
        sheet.check(rule, &self, &detail, "");
        if self.missing() == 0 {
            return;
        }
        let wanted = match have {
            0 => format!("at least {}", count(least, noun)),
            _ => more(self.missing(), noun),
        };
        let set = sheet
            .set()
            .map(|name| format!(" for {name}"))
            .unwrap_or_default();
        sheet.request_entry(&format!("Enter {wanted}{set}{how}."));
    }
}

impl Unusable {
    /// Writes the failed check. `remedy` is shown only when the cause is non-detects.
    pub(crate) fn write(self, sheet: &mut EvaluationSheet<'_>, noun: &str, remedy: &str) {
        match self {
            Self::NonDetects(found) => {
                let detail = format!(
                    "No detection limit can be calculated, because the results include {}.",
                    count(found, "non-detect")
                );
                sheet.check(&NUMERICAL, &self, &detail, remedy);
            }
            Self::AllEqual(value) => {
                let value = long(value);
                let detail = format!(
                    "Every {noun} is {value}, so the standard deviation is zero and no detection \
                     limit can be calculated."
                );
                let remedy = "Enter the results with all the digits that the instrument gives.";
                sheet.check(&SPREAD, &self, &detail, remedy);
            }
            Self::NotSeen { mean, sd } => {
                let (mean, sd) = (show(mean), show(sd));
                let detail = format!(
                    "The mean ({mean}) is below the standard deviation ({sd}), so the spike was \
                     not detected and there is no MDL."
                );
                sheet.check(&SEEN, &self, &detail, "Repeat the study at a higher spike.");
            }
        }
    }
}

/// Adds the figures `n`, `mean` and `sd`.
pub(crate) fn describe(sheet: &mut EvaluationSheet<'_>, summary: &Summary, cells: &str) {
    let names = [("n", "Results used"), ("mean", "Mean"), ("sd", "Std. dev.")];
    describe_as(sheet, names, summary, cells);
}

/// `names` are the keys and labels of the count, the mean and the standard deviation.
pub(crate) fn describe_as(
    sheet: &mut EvaluationSheet<'_>,
    names: [(&str, &str); 3],
    summary: &Summary,
    cells: &str,
) {
    let [(n_key, n_label), (mean_key, mean_label), (sd_key, sd_label)] = names;
    let (n, df) = (summary.n, summary.df());
    let (sum, squares) = (
        long(summary.mean * n as f64),
        long(summary.variance() * df as f64),
    );
    sheet
        .counted(n_key, n_label, n)
        .formula(&format!("COUNT({cells})"));
    sheet
        .figure(mean_key, mean_label, summary.mean)
        .working(&format!("sum ÷ n = {sum} ÷ {n}"))
        .formula(&format!("AVERAGE({cells})"));
    sheet
        .figure(sd_key, sd_label, summary.sd)
        .working(&format!(
            "√(Σ(result − mean)² ÷ (n − 1)) = √({squares} ÷ {df})"
        ))
        .formula(&format!("STDEV({cells})"));
}

/// Adds the one-sided 99% t as a figure. `df_formula` is its degrees of freedom in the workbook.
pub(crate) fn t99(
    sheet: &mut EvaluationSheet<'_>,
    key: &str,
    label: &str,
    t: f64,
    df: usize,
    df_formula: &str,
) {
    sheet
        .ratio(key, label, t)
        .with_df(df, df_formula)
        .text(format!("{t:.3}"))
        .working("Student's t, one-sided at 99%")
        .formula(&format!("ROUND(TINV(0.02,{df_formula}),3)"));
}

/// Adds the figure `t`, and then t × s as the figure with this key and label.
pub(crate) fn t_times_s(
    sheet: &mut EvaluationSheet<'_>,
    key: &str,
    label: &str,
    summary: &Summary,
) {
    let t = summary.t99();
    t99(sheet, "t", "t", t, summary.df(), "{n}-1");
    sheet
        .figure(key, label, summary.mdl())
        .working(&format!("t × std. dev. = {t:.3} × {}", long(summary.sd)))
        .formula("{t}*{sd}");
}

/// Points for a plot along one scale.
pub(crate) fn strip_points(values: &[f64]) -> Vec<[f64; 2]> {
    values.iter().map(|value| [*value, 0.0]).collect()
}

impl SpikeValues {
    pub(crate) fn plot(&self, units: &str) -> Plot {
        Plot::new(
            Shape::Strip,
            "Replicates against the spike, the MDL and the LOQ",
            units,
            "",
        )
        .series("Replicates", Style::Dots, strip_points(&self.used))
        .series("Excluded", Style::Crosses, strip_points(&self.excluded))
    }
}

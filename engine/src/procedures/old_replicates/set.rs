//! One set of replicates and its figures (Revision 1.11, steps 4 to 6).

use rust_decimal::Decimal;

use super::SUBTRACT;
use crate::evaluation::{Plot, Shape, Standing, Style};
use crate::procedures::settings::{NATIVE, SAMPLE};
use crate::procedures::sheet::{Entry, Sheet, numbers, summary};
use crate::stats::number::{float, long};
use crate::stats::{Summary, critical};
use crate::study::reading::{Reading, read};
use crate::study::{Column, Kind, field};

/// What the replicates hold besides the spike.
pub(crate) struct Background<'a> {
    pub(crate) spiked: bool,
    /// `None` when a spiked matrix's is not given.
    pub(super) native: Option<f64>,
    pub(super) blanks: Vec<Entry<'a>>,
    /// The mean blank, where it is subtracted.
    pub(super) subtracted: Option<f64>,
}

impl<'a> Background<'a> {
    pub(crate) fn read(sheet: &mut Sheet<'a>) -> Self {
        let blanks = sheet.entries(Kind::Blank);
        let mean = || {
            summary(&blanks)
                .map(|blanks| blanks.mean)
                .or_else(|| numbers(&blanks).first().copied())
        };
        let subtracted = sheet.is_on(&SUBTRACT).then(mean).flatten();
        let native = if sheet.get(&SAMPLE) == "matrix" {
            sheet.number(&NATIVE)
        } else {
            Some(0.0)
        };
        if native.is_some_and(|native| native < 0.0) {
            sheet.field_problem(&NATIVE, "It cannot be negative.");
        }
        Self {
            spiked: sheet.get(&SAMPLE) != "unspiked",
            native,
            blanks,
            subtracted,
        }
    }

    /// What is taken from a result before its recovery.
    pub(super) fn total(&self) -> f64 {
        self.native.unwrap_or(0.0) + self.subtracted.unwrap_or(0.0)
    }
}

pub(crate) struct Set<'a> {
    pub(crate) entries: Vec<Entry<'a>>,
    pub(crate) spike: Option<Decimal>,
    pub(crate) summary: Option<Summary>,
    /// `None` with a non-detect among the replicates, or no spread.
    pub(crate) mdl: Option<f64>,
}

impl<'a> Set<'a> {
    pub(crate) fn new(entries: Vec<Entry<'a>>, spike: Option<Decimal>) -> Self {
        let summary = summary(&entries);
        let usable = summary.filter(|summary| summary.n == entries.len() && summary.has_spread());
        Self {
            entries,
            spike,
            summary,
            mdl: usable.map(|summary| critical::t99(summary.df()) * summary.sd),
        }
    }

    pub(crate) fn loq(&self) -> Option<f64> {
        self.mdl.and(self.summary).map(|summary| 10.0 * summary.sd)
    }

    pub(super) fn mean(&self, background: &Background<'_>) -> Option<f64> {
        Some(self.summary?.mean - background.subtracted.unwrap_or(0.0))
    }

    /// The analyte's level in the replicates. The mean stands in for it where nothing was spiked.
    pub(crate) fn level(&self, background: &Background<'_>) -> Option<f64> {
        if background.spiked {
            Some(float(self.spike?) + background.native?)
        } else {
            self.mean(background)
        }
    }

    pub(super) fn recovery(&self, background: &Background<'_>) -> Option<f64> {
        Some((self.mean(background)? - background.native?) / float(self.spike?) * 100.0)
    }

    pub(crate) fn figures(&self, sheet: &mut Sheet<'_>, background: &Background<'_>, cells: &str) {
        let (Some(summary), Some(mean)) = (self.summary, self.mean(background)) else {
            return;
        };
        sheet.describe("", &summary, cells);
        if let Some(blank) = background.subtracted {
            sheet
                .figure("blank-mean", "Mean blank", blank)
                .formula("AVERAGE({blanks})");
            sheet
                .figure("mean", "Mean, less the blank", mean)
                .working(format!("{} − {}", long(summary.mean), long(blank)))
                .formula(&format!("AVERAGE({cells})-{{blank-mean}}"));
        }
        let s = long(summary.sd);
        if let Some(mdl) = self.mdl {
            let t = sheet.t99("t", "t", summary.df(), "{n}-1");
            sheet
                .figure("mdl", "MDL", mdl)
                .working(format!("t × s = {t:.3} × {s}"))
                .formula("{t}*{sd}");
            sheet
                .figure("loq", "LOQ", 10.0 * summary.sd)
                .working(format!("10 × s = 10 × {s}"))
                .formula("10*{sd}");
            sheet
                .ratio("signal-to-noise", "S/N", mean / summary.sd)
                .working(format!("mean ÷ s = {} ÷ {s}", long(mean)))
                .formula("{mean}/{sd}");
        }
        if let (Some(recovery), Some(spike), Some(native)) =
            (self.recovery(background), self.spike, background.native)
        {
            // A round or an instrument may have a level of its own.
            let cell = if sheet.exact(&field::SPIKE) == Some(spike) {
                "{spike}".into()
            } else {
                spike.to_string()
            };
            let figure = sheet.percent("recovery", "Mean recovery", recovery);
            if native > 0.0 {
                figure.working(format!(
                    "(mean − native) ÷ spike × 100 = ({} − {}) ÷ {spike} × 100",
                    long(mean),
                    long(native)
                ));
                figure.formula(&format!("({{mean}}-{{native}})/{cell}*100"));
            } else {
                figure
                    .working(format!(
                        "mean ÷ spike × 100 = {} ÷ {spike} × 100",
                        long(mean)
                    ))
                    .formula(&format!("{{mean}}/{cell}*100"));
            }
        }
    }
}

/// Steps 6(b) and 7(d).
pub(crate) fn confidence_limits(sheet: &mut Sheet<'_>, mdl: f64, df: usize, df_formula: &str) {
    let (lower, upper) = critical::confidence_factors(df);
    for (key, label, factor, tail) in [
        ("lcl", "Lower 95% limit", lower, "0.025"),
        ("ucl", "Upper 95% limit", upper, "0.975"),
    ] {
        sheet
            .figure(key, label, factor * mdl)
            .working(format!(
                "chi-square factor at {df} df × MDL = {factor:.2} × {}",
                long(mdl)
            ))
            .formula(&format!(
                "ROUND(SQRT(({df_formula})/CHIINV({tail},{df_formula})),2)*{{mdl}}"
            ));
    }
}

/// The replicates along one scale with the limits.
pub(crate) fn strip(
    sheet: &Sheet<'_>,
    mdl: Option<f64>,
    loq: Option<f64>,
    level: Option<f64>,
) -> Plot {
    let points = |wanted: fn(Standing) -> bool| {
        let rows = sheet
            .study
            .of_kind(Kind::Spike)
            .filter(|(index, _)| wanted(sheet.out.rows[*index].standing));
        let value = |text| match read(text, sheet.units, sheet.comma) {
            Ok(Reading::Number(value)) => Some([float(value), 0.0]),
            _ => None,
        };
        rows.filter_map(|(_, row)| value(row.get(Column::Result)))
            .collect()
    };
    Plot::new(
        Shape::Strip,
        "Replicates against the spike and the limits",
        sheet.units,
        "",
    )
    .series("Replicates", Style::Dots, points(Standing::is_used))
    .series(
        "Excluded",
        Style::Crosses,
        points(|standing| standing == Standing::Excluded),
    )
    .mark("MDL", mdl)
    .mark("LOQ", loq)
    .mark(
        if sheet.get(&SAMPLE) == "water" {
            "Spike"
        } else {
            "Level"
        },
        level,
    )
}

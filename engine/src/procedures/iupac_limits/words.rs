//! The wording, working and workbook formulas of the IUPAC limits.

use super::rules::{Findings, IupacLimits, LD_TIMES_LC, LQ_TIMES_S};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Plot, Rule, Shape, Style};
use crate::procedures::common::words::limits::{adoptable, keep_in_order, reported, rounded};
use crate::procedures::common::words::results::{describe, strip_points};
use crate::stats::number::long;

const COUNT: Rule = Rule::new("blank-count", "Number of blanks", "");

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.count.write(sheet, &COUNT, "blank");
        self.count
            .make_set_live(sheet, &COUNT, "{blanks}", self.unusable);
        if let Some(unusable) = self.unusable {
            unusable.write(sheet, "blank", "Enter the instrument's own readings.");
        }
        self.limits.write(sheet);
    }
}

impl WriteToSheet for IupacLimits {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let values = &self.values;
        let (blanks, t, s) = (values.blanks, values.t(), long(values.blanks.sd));
        let both_tails = f64::from(2 * values.risk_percent) / 100.0;
        describe(sheet, &blanks, "{blanks}");
        sheet
            .ratio("t", "t", t)
            .with_df(blanks.df(), "{n}-1")
            .text(format!("{t:.3}"))
            .working(&format!(
                "Student's t, one-sided at {}%",
                values.confidence_percent()
            ))
            .formula(&format!("ROUND(TINV({both_tails},{{n}}-1),3)"));
        sheet
            .figure("lc", "Critical value, Lc", values.lc())
            .working(&format!("t × std. dev. = {t:.3} × {s}"))
            .formula("{t}*{sd}");
        sheet
            .figure("ld", "Detection limit, Ld", values.ld())
            .working(&format!(
                "{LD_TIMES_LC} × Lc = {LD_TIMES_LC} × {}",
                long(values.lc())
            ))
            .formula(&format!("{LD_TIMES_LC}*{{lc}}"));
        sheet
            .figure("lq", "Quantitation limit, Lq", values.lq())
            .working(&format!("{LQ_TIMES_S} × std. dev. = {LQ_TIMES_S} × {s}"))
            .formula(&format!("{LQ_TIMES_S}*{{sd}}"));

        let [lc, ld, lq] = self.reported;
        reported(sheet, "lc", "Reported Lc", lc);
        reported(sheet, "ld", "Reported Ld", ld);
        reported(sheet, "lq", "Reported Lq", lq);
        adoptable(sheet, "", rounded(lc), rounded(lq));
        keep_in_order(sheet, "lc", "lq");
        sheet.live.can_pass();
        let plot = Plot::new(
            Shape::Strip,
            "Blanks against Lc, Ld and Lq",
            sheet.units,
            "",
        )
        .series(
            "Blanks, minus their mean",
            Style::Rings,
            strip_points(&self.net_blanks),
        )
        .mark("Lc", Some(values.lc()))
        .mark("Ld", Some(values.ld()))
        .mark("Lq", Some(values.lq()));
        sheet.plot(plot);
    }
}

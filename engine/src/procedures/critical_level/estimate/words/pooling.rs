//! Whether instruments, or periods, are alike.

use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::procedures::critical_level::estimate::rules::data::MOST_POINTS;
use crate::procedures::critical_level::estimate::rules::lc::{LC_ROUNDING, LcParameters};
use crate::procedures::critical_level::estimate::rules::pooling::{
    InstrumentCount, InstrumentLc, InstrumentPooling, Sensitivity, VarianceAgreement, Variances,
};
use crate::stats::number::{brief, long, show};
use crate::stats::variance::Levene;
use crate::words::{count, more};

const PER_INSTRUMENT: Rule = Rule::new(
    "instruments",
    "Results on each instrument",
    "Draft 4.1.1.7 and 4.2.3",
);
const ALIKE: Rule = Rule::statistical("pooling", "Instruments alike", "Draft 4.1.1.8 and note 5");
const UNCHANGED: Rule = Rule::statistical(
    "sensitivity",
    "Sensitivity unchanged",
    "Draft 4.2.5 and note 10",
);

/// `key` goes before each figure's key, and `of` after its label.
fn figures(sheet: &mut EvaluationSheet<'_>, variances: &Variances, key: &str, of: &str) {
    if let Some(test) = variances.f {
        let (larger, smaller) = (long(test.larger.variance()), long(test.smaller.variance()));
        sheet
            .ratio(
                &format!("{key}f-ratio"),
                &format!("F-ratio, {of}"),
                test.ratio,
            )
            .working(&format!(
                "{larger} ÷ {smaller}, where the critical F is {:.2}",
                test.critical
            ));
    }
    if let Some(Levene { statistic, p }) = variances.levene {
        sheet.ratio(
            &format!("{key}levene"),
            &format!("Levene's statistic, {of}"),
            statistic,
        );
        sheet.ratio(&format!("{key}levene-p"), &format!("Levene's p, {of}"), p);
    }
}

impl WriteToSheet for Sensitivity {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let Self::Tested { variances, .. } = self else {
            let reason = format!(
                "This check needs seven results on each side of the initial demonstration's end, \
                 among the latest {MOST_POINTS}."
            );
            return sheet.skip(&UNCHANGED, &reason);
        };
        figures(sheet, variances, "later-", "later against initial");
        let [by_f, by_levene] = [variances.alike_by_f(), variances.alike_by_levene()]
            .map(|alike| if alike { "no change" } else { "a change" });
        let detail =
            format!("The F test finds {by_f} in sensitivity, and Levene's test finds {by_levene}.");
        let remedy = "Only the later results are used. Adopt the new Lc and QL.";
        sheet.check(&UNCHANGED, self, &detail, remedy);
    }
}

impl WriteToSheet for InstrumentPooling<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let run_more =
            |one: &InstrumentCount<'_>| format!("Run {}.", more(one.count.missing(), "result"));
        for one in &self.counts {
            let (detail, remedy) = match one.name {
                "" => (
                    "Some results name no instrument.".into(),
                    "Enter the instrument that gave each result.".into(),
                ),
                name => (
                    format!("{name} has {}.", count(one.count.have, "result")),
                    run_more(one),
                ),
            };
            sheet.check(&PER_INSTRUMENT, one, &detail, &remedy);
        }
        let Some(comparison) = &self.comparison else {
            return;
        };
        let headings = ["Instrument", "n", "Mean", "Std. dev.", "Lc", "Rounded"];
        sheet.table(
            "Each instrument",
            &headings,
            comparison.each.iter().map(row).collect(),
        );
        figures(sheet, &comparison.variances, "", "instruments");
        comparison.alike.write(sheet);
        for one in &comparison.too_few {
            let detail = format!("{} needs seven results for an Lc of its own.", one.name);
            sheet.check(&PER_INSTRUMENT, one, &detail, &run_more(one));
        }
        if let Some(InstrumentLc { name, summary, .. }) = comparison.highest {
            sheet.figure("highest-mean", &format!("Mean, {name}"), summary.mean);
            sheet.figure("highest-sd", &format!("Std. dev., {name}"), summary.sd);
        } else {
            let LcParameters { sd, df, .. } = self.parameters;
            sheet
                .figure("sd-pooled", "Pooled std. dev.", sd)
                .working(&format!("√(Σ degrees of freedom × std. dev.² ÷ {df})"));
        }
    }
}

fn row(
    InstrumentLc {
        name,
        summary,
        parameters,
    }: &InstrumentLc<'_>,
) -> Vec<String> {
    let rounded = LC_ROUNDING.apply(parameters.lc()).map(|lc| lc.to_string());
    vec![
        (*name).into(),
        summary.n.to_string(),
        show(summary.mean),
        show(summary.sd),
        show(parameters.lc()),
        rounded.unwrap_or_default(),
    ]
}

impl WriteToSheet for VarianceAgreement {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = match *self {
            Self::BySpread { ratio, most } if ratio.is_finite() => format!(
                "The largest standard deviation is {} times the smallest, where up to {most} \
                 times may be pooled.",
                brief(ratio)
            ),
            Self::BySpread { most, .. } => {
                format!(
                    "One instrument's results are all the same. To be pooled, standard deviations \
                     may differ by up to {most} times."
                )
            }
            Self::ByF(true) => "The F test finds that the instruments vary alike.".into(),
            Self::ByF(false) => "The F test finds that the instruments vary differently.".into(),
        };
        sheet.check(
            &ALIKE,
            self,
            &detail,
            "The instruments' results cannot be pooled.",
        );
    }
}

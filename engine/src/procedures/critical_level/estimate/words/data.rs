//! The results that Lc rests on.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Plot, Rule, Shape, Status, Style};
use crate::procedures::common::rules::Unusable;
use crate::procedures::common::words::grubbs;
use crate::procedures::common::words::results::{cells, describe};
use crate::procedures::critical_level::estimate::findings::LcBasis;
use crate::procedures::critical_level::estimate::rules::data::{
    BlankBatches, DeclaredType, LEAST_FOR_NORMALITY, LEAST_FOR_OUTLIER_TEST, LEAST_POINTS,
    LEAST_RESULTS, MOST_PERCENT_REJECTED, MOST_POINTS, MethodType, NormalityCheck, NormalityResult,
    PointCount, RejectedBlanks, UNCENSORED_PERCENT,
};
use crate::stats::normality::NormalityTest;
use crate::stats::number::brief;
use crate::words::{count, is_or_are, out_of, percent};

const TYPE: Rule = Rule::new("method-type", "Type of method", "Draft 4.1.1.1");
const BLANK_COUNT: Rule = Rule::new("blank-count", "Blanks that gave a number", "Draft 4.1.1.2");
const SPIKE_COUNT: Rule = Rule::new("replicate-count", "Spikes at one level", "Draft 4.1.2.4");
const BATCHES: Rule =
    Rule::statistical("blank-batches", "Blanks in seven batches", "Draft 4.1.1.1");
const REJECTED: Rule = Rule::statistical("rejected", "Blanks rejected", "Draft 4.1.1.3");
const LONG_TERM: Rule = Rule::statistical("long-term", "Long-term estimate", "Draft 4.2.3");
const NORMAL: Rule = Rule::statistical("normality", "Normal distribution", "Draft 1.5");

impl WriteToSheet for MethodType {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let remedy = match self.declared {
            DeclaredType::ByTheBlanks => {
                "The method is treated as censored 2D. If it is like GC/MS, choose 3D under “Type \
                 of method”."
            }
            DeclaredType::Uncensored => {
                "Choose a censored type, or enter the instrument's own readings."
            }
            DeclaredType::Censored2D | DeclaredType::Censored3D => return,
        };
        let Self {
            numerical, blanks, ..
        } = self;
        let detail = format!(
            "{} gave a number. An uncensored method gives a number for {UNCENSORED_PERCENT}% of \
             its blanks or more.",
            out_of(*numerical, *blanks, "blank")
        );
        sheet.check(&TYPE, self, &detail, remedy);
    }
}

impl WriteToSheet for LcBasis<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.sensitivity.write(sheet);
        self.points.write(sheet);
        let (noun, cells) = if let Some(checks) = &self.blanks {
            self.count.write(sheet, &BLANK_COUNT, "numerical blank");
            checks.batches.write(sheet);
            checks.rejected.write(sheet);
            if checks.enough_for_outliers {
                grubbs::write(
                    sheet,
                    checks.outliers.as_ref(),
                    &cells(&self.results),
                    LEAST_RESULTS,
                );
            }
            ("blank", "{blanks}".into())
        } else {
            self.count.write(sheet, &SPIKE_COUNT, "detected spike");
            ("spike", cells(&self.results))
        };
        if let Some(unusable) = Unusable::find(0, self.summary) {
            unusable.write(sheet, noun, "");
        } else if let Some(summary) = &self.summary {
            describe(sheet, summary, &cells);
        }
    }
}

impl WriteToSheet for PointCount {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = if self.is_met() {
            format!("The estimate uses {} results.", self.0)
        } else {
            format!("With only {} results, this is an initial estimate.", self.0)
        };
        let remedy = format!(
            "Estimate again once you have {LEAST_POINTS} to {MOST_POINTS} results, or after a \
             year."
        );
        sheet.check(&LONG_TERM, self, &detail, &remedy);
    }
}

impl WriteToSheet for BlankBatches {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = if self.is_met() {
            "The blanks are in at least seven batches.".into()
        } else {
            format!("The blanks are in only {}.", count(self.0, "batch"))
        };
        let remedy = "Estimate again once you have blanks from seven batches.";
        sheet.check(&BATCHES, self, &detail, remedy);
    }
}

impl WriteToSheet for RejectedBlanks {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        if self.status() == Status::Advice {
            let detail = format!(
                "With fewer than {LEAST_FOR_OUTLIER_TEST} blanks, being an outlier is not enough \
                 to exclude a blank."
            );
            return sheet.check(
                &REJECTED,
                self,
                &detail,
                "Record what went wrong with the blank, or restore it.",
            );
        }
        let (rejected, blanks) = (self.count, self.blanks);
        let share = brief(percent(rejected, blanks));
        let detail = format!(
            "{} ({share}%) {} excluded, and up to {MOST_PERCENT_REJECTED}% may be.",
            out_of(rejected, blanks, "blank"),
            is_or_are(rejected)
        );
        sheet.check(
            &REJECTED,
            self,
            &detail,
            "Restore some of the blanks, or run more.",
        );
    }
}

impl WriteToSheet for NormalityCheck {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        match self {
            Self::TooFew => sheet.skip(
                &NORMAL,
                &format!("This check needs {LEAST_FOR_NORMALITY} results."),
            ),
            Self::Untestable => sheet.skip(&NORMAL, ""),
            Self::Tested(normal) => normal.write(sheet),
        }
    }
}

impl WriteToSheet for NormalityResult {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let test = &self.test;
        let name = match test.test {
            NormalityTest::ShapiroWilk => "Shapiro-Wilk",
            NormalityTest::ShapiroFrancia => "Shapiro-Francia",
        };
        sheet.ratio("normality-w", &format!("{name} W"), test.w);
        sheet.ratio("normality-p", &format!("{name} p"), test.p);
        let (what, scale) = if self.of_logarithms {
            ("logarithms", "Logarithm")
        } else {
            ("results", sheet.units)
        };
        let look = if self.is_met() { "look" } else { "do not look" };
        let p = if test.p < 0.0001 {
            "p < 0.0001".into()
        } else {
            format!("p = {}", brief(test.p))
        };
        let remedy = match self.p_of_normal_logarithms.map(brief) {
            Some(p) => {
                format!(
                    "The results' logarithms look normal (p = {p}). Consider checking “Use the \
                     blanks' logarithms”."
                )
            }
            None => "Lc assumes a normal distribution, so treat this Lc with care.".into(),
        };
        sheet.check(
            &NORMAL,
            self,
            &format!(
                "The {what} {look} normally distributed ({p}, where below 0.05 is not normal)."
            ),
            &remedy,
        );

        let ends = [test.points.first(), test.points.last()]
            .into_iter()
            .flatten();
        let line = ends.map(|[z, _]| [*z, self.summary.mean + z * self.summary.sd]);
        let plot = Plot::new(
            Shape::Scatter,
            "Normal probability plot",
            "Normal score",
            scale,
        )
        .series("Results", Style::Dots, test.points.clone())
        .series("Normal", Style::Dashes, line.collect());
        sheet.plot(plot);
    }
}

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
use crate::words::{count, percent};

const TYPE: Rule = Rule::new("method-type", "Type of method", "Draft 4.1.1.1");
const BLANK_COUNT: Rule = Rule::new("blank-count", "Numerical blanks", "Draft 4.1.1.2");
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
                "It is treated as censored 2D. Choose 3D if that is what it is."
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
            "{numerical} of {blanks} blanks are numerical; an uncensored method has \
             {UNCENSORED_PERCENT}% or more."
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
            format!("It rests on {} points.", self.0)
        } else {
            format!("With {} points this is an initial estimate.", self.0)
        };
        let remedy =
            format!("Replace it once there are {LEAST_POINTS} to {MOST_POINTS}, or after a year.");
        sheet.check(&LONG_TERM, self, &detail, &remedy);
    }
}

impl WriteToSheet for BlankBatches {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = if self.is_met() {
            "Seven or more.".into()
        } else {
            format!("The record shows {}.", count(self.0, "batch"))
        };
        let remedy = "Replace this estimate once there are blanks from seven.";
        sheet.check(&BATCHES, self, &detail, remedy);
    }
}

impl WriteToSheet for RejectedBlanks {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        if self.status() == Status::Advice {
            let detail = format!(
                "Under {LEAST_FOR_OUTLIER_TEST} blanks, a statistical test alone is no ground for \
                 rejection."
            );
            return sheet.check(&REJECTED, self, &detail, "Record a physical cause.");
        }
        let (rejected, blanks) = (self.count, self.blanks);
        let share = brief(percent(rejected, blanks));
        let detail =
            format!("{rejected} of {blanks} ({share}%); {MOST_PERCENT_REJECTED}% is the most.");
        sheet.check(
            &REJECTED,
            self,
            &detail,
            "Restore some, or run more blanks.",
        );
    }
}

impl WriteToSheet for NormalityCheck {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        match self {
            Self::TooFew => sheet.skip(&NORMAL, &format!("It needs {LEAST_FOR_NORMALITY} points.")),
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
                format!("Their logarithms look normal (p = {p}): consider the log transform.")
            }
            None => "Lc assumes normal data, so treat it with care.".into(),
        };
        sheet.check(
            &NORMAL,
            self,
            &format!("The {what} {look} normal at 5% ({p})."),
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

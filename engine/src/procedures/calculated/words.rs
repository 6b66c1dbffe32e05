//! The wording, working and workbook formulas of a calculated limit.

use super::rules::{
    CHLORINE_EXPECTED, CalculationBasis, ExpectedLimit, Findings, IsotopeDilution, LEAST_DEPLETION,
    TIMES_NOISE, Titration, Weighing,
};
use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::stats::number::{long, show};
use crate::words::count;

const EXPECTED: Rule =
    Rule::statistical("expected-limit", "Expected detection limit", "Guidance 5.5");
const DROP_COUNT: Rule = Rule::statistical("drop-count", "Drops measured", "Guidance 5.5.4");

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        if let Some(drops) = &self.drops {
            sheet.check(
                &DROP_COUNT,
                drops,
                &format!("You measured {}.", count(drops.0, "drop")),
                "Measure 5 to 10 drops.",
            );
        }
        if let Some(CalculationBasis::Titration(titration)) = &self.basis {
            sheet
                .ratio("drop", "Mean drop", titration.drop_ml)
                .unit("mL");
        }
        self.expected.write(sheet);
        let (Some(basis), Some(limit)) = (&self.basis, &self.limit) else {
            return;
        };
        let Working { words, formula } = working(sheet, basis, limit.shift);
        sheet
            .figure("mdl", "Detection limit", basis.limit(limit.shift))
            .working(&words)
            .formula(&formula);
        limit.reported.write(sheet);
        limit.required.write(sheet);
    }
}

struct Working {
    words: String,
    formula: String,
}

impl Working {
    fn new(words: &str, formula: &str) -> Self {
        Self {
            words: words.into(),
            formula: formula.into(),
        }
    }

    /// Appends the conversion into the study's units.
    fn converted(self, shift: i32) -> Self {
        let factor = long(10_f64.powi(shift));
        match shift {
            0 => self,
            _ => Self {
                words: format!("{}, × {factor}", self.words),
                formula: format!("{}*{factor}", self.formula),
            },
        }
    }
}

fn working(sheet: &mut EvaluationSheet<'_>, basis: &CalculationBasis, shift: i32) -> Working {
    match basis {
        CalculationBasis::Titration(inputs) => titration(inputs).converted(shift),
        CalculationBasis::Weighing(Weighing {
            least_mg,
            sample_ml,
        }) => {
            let (mass, sample) = (long(*least_mg), long(*sample_ml));
            let words = format!("mass × 1000 ÷ sample = {mass} × 1000 ÷ {sample}");
            Working::new(&words, "{least-mass}*1000/{sample-volume}").converted(shift)
        }
        CalculationBasis::Bod { dilution } => {
            let (least, dilution) = (LEAST_DEPLETION, long(*dilution));
            let words = format!("least depletion × dilution = {least} mg/L × {dilution}");
            Working::new(&words, &format!("{least}*{{least-dilution}}")).converted(shift)
        }
        CalculationBasis::ExpectedChlorine => {
            sheet.conclude(
                "This is the detection limit that Wisconsin's guidance expects a lab to reach, \
                 not one that you measured.",
            );
            Working::new(
                &format!("the guidance's expected {CHLORINE_EXPECTED} mg/L"),
                "",
            )
        }
        CalculationBasis::AchievedChlorine(_) => Working::new("as entered", "{achieved-limit}"),
        CalculationBasis::Resolution(_) => Working::new("as the maker states", "{resolution}"),
        CalculationBasis::Isotope(inputs) => {
            let Working { words, formula } = isotope(inputs).converted(shift);
            let estimate = inputs.estimate() * 10_f64.powi(shift);
            sheet
                .figure("edl", "Estimated detection limit", estimate)
                .working(&words)
                .formula(&formula);
            match inputs.ld {
                Some(_) => Working::new(
                    "the higher of the estimate and Ld",
                    "MAX({edl},{stated-ld})",
                ),
                None => Working::new("the estimate", "{edl}"),
            }
        }
    }
}

fn titration(inputs: &Titration) -> Working {
    let top = [inputs.drop_ml, inputs.normality, inputs.equivalent_weight]
        .map(long)
        .join(" × ");
    let sample = long(inputs.sample_ml);
    Working::new(
        &format!("drop × normality × equivalent weight × 1000 ÷ sample = {top} × 1000 ÷ {sample}"),
        "{drop}*{normality}*{equivalent-weight}*1000/{sample-volume}",
    )
}

fn isotope(inputs: &IsotopeDilution) -> Working {
    let top = [inputs.noise, TIMES_NOISE, inputs.standard_ng]
        .map(long)
        .join(" × ");
    let bottom = [
        inputs.standard_height,
        inputs.response_factor,
        inputs.extracted,
        inputs.solids,
    ]
    .map(long)
    .join(" × ");
    let cells = "{standard-height}*{response-factor}*{amount-extracted}*{percent-solids}/100";
    Working::new(
        &format!(
            "noise × {TIMES_NOISE} × standard added ÷ (its peak height × response factor × sample \
             × solids) = {top} ÷ ({bottom})"
        ),
        &format!("{{noise}}*{TIMES_NOISE}*{{internal-standard}}/({cells})"),
    )
}

impl WriteToSheet for ExpectedLimit {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (test, remedy) = match *self {
            Self::Ammonia(_) => (
                "ammonia",
                "To reach that, use a weaker titrant or more sample.".into(),
            ),
            Self::Solids { ml_to_filter, .. } => (
                "solids",
                format!("To reach that, filter {} mL.", long(ml_to_filter)),
            ),
            Self::Chlorine(_) => ("residual chlorine", "Consider the electrode method.".into()),
        };
        let (limit, expected) = (self.lab_limit(), self.guidance_limit());
        let detail = format!(
            "Your detection limit is {} mg/L, and Wisconsin's guidance expects {expected} mg/L \
             for {test}.",
            show(limit)
        );
        sheet.check(&EXPECTED, self, &detail, &remedy);
    }
}

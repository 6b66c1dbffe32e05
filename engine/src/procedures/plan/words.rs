//! The wording, working and workbook formulas of a plan.

use super::rules::{Aliquots, Findings, MdlEstimate, Revision, TIMES_S};
use crate::ProcedureId;
use crate::evaluation::Offer;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, OUT_OF_DATE, Plot, Rule, Shape};
use crate::procedures::spiking::rules::{LEAST_DILUTION, LEAST_ML};
use crate::procedures::spiking::{NoRecipe, Recipe};
use crate::stats::number::{Band, brief, long, show, show_up_to};

const RANGE: Rule = Rule::new(
    "spike-range",
    "Spike level",
    "Revision 2, 2(a); Revision 1.11, step 3",
);
const DILUTION: Rule = Rule::new("dilution", "Dilution", "");
const ALIQUOTS: Rule =
    Rule::statistical("aliquots", "First two aliquots", "Revision 1.11, step 4(b)");

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let rows = self.estimates.iter().map(row).collect();
        sheet.table("Estimates of the MDL", &["From", "Estimate", "How"], rows);
        let Some(estimate) = self.estimate else {
            return sheet.request_entry(
                "Enter something to estimate from, such as the previous MDL or the instrument's \
                 detection limit.",
            );
        };
        let times = self.revision.spike_times_estimate();
        let Band { low, high } = times.times(estimate);
        sheet.figure("estimate", "Estimated MDL", estimate);
        for (key, label, times, spike) in [
            ("spike-low", "Spike at least", times.low, low),
            ("spike-high", "Spike at most", times.high, high),
        ] {
            sheet
                .figure(key, label, spike)
                .text(show_up_to(spike, 4))
                .working(&format!("{times} × {}", long(estimate)))
                .formula(&format!("{times}*{{estimate}}"))
                .headline();
        }
        let range = format!(
            "{} to {}",
            show_up_to(low, 4),
            sheet.amount(show_up_to(high, 4))
        );
        let Some(trial) = &self.trial else {
            return sheet.request_entry(&format!(
                "Choose a spike concentration of {range}, and enter it."
            ));
        };
        let detail = format!(
            "The spike is {} times the estimated MDL.",
            brief(trial.spike.level / estimate)
        );
        sheet.check(
            &RANGE,
            &trial.spike,
            &detail,
            &format!("The usual range is {range}."),
        );
        if let Some(made) = &trial.recipe {
            recipe(sheet, made, trial.spike.level);
        }
        match &trial.aliquots {
            Some(tried) => aliquots(sheet, tried, times.high),
            None => sheet.skip(&ALIQUOTS, "You may run two spikes first, to try the level."),
        }
        let procedure = match self.revision {
            Revision::Two => ProcedureId::Revision2,
            Revision::OneEleven => ProcedureId::Replicates,
        };
        sheet.evaluation.guidance.offer = Some(Offer {
            label: "Start the study",
            procedure,
        });
        let plot = Plot::new(Shape::Ladder, "The estimate and the spike", sheet.units, "")
            .mark("Estimated MDL", Some(estimate))
            .mark("Spike at least", Some(low))
            .mark("Your spike", Some(trial.spike.level))
            .mark("Spike at most", Some(high));
        sheet.plot(plot);
    }
}

fn row(estimate: &MdlEstimate) -> Vec<String> {
    let (from, how) = match *estimate {
        MdlEstimate::Blanks(blanks) => {
            let (mean, s) = (show(blanks.mean), show(blanks.sd));
            (
                "Blanks",
                format!("mean + {TIMES_S} s = {mean} + {TIMES_S} × {s}"),
            )
        }
        MdlEstimate::Signal {
            standard,
            ratio,
            revision,
        } => {
            let Band { low, high } = revision.signal_to_noise();
            (
                "Signal to noise",
                format!(
                    "at S/N {low}; {} at S/N {high}",
                    show(standard * high / ratio)
                ),
            )
        }
        MdlEstimate::Readings(readings) => (
            "Repeat readings",
            format!("{TIMES_S} s = {TIMES_S} × {}", show(readings.sd)),
        ),
        MdlEstimate::SlopeBreak(_) => ("Calibration slope", "as entered".into()),
        MdlEstimate::InstrumentLimit(_) => ("Instrument's limit", "as entered".into()),
        MdlEstimate::PreviousMdl(_) => ("Previous MDL", "as entered".into()),
    };
    vec![from.into(), show(estimate.value()), how]
}

fn recipe(sheet: &mut EvaluationSheet<'_>, made: &Result<Recipe, NoRecipe>, spike: f64) {
    let said = match made {
        Ok(recipe) => {
            stock_volume(sheet, recipe, spike);
            recipe.steps(sheet.units).join(" ")
        }
        Err(why) => why.explanation(sheet.units),
    };
    sheet.conclude_from(&DILUTION, &said);
    sheet.check(&DILUTION, made, &said, "");
}

fn stock_volume(sheet: &mut EvaluationSheet<'_>, recipe: &Recipe, spike: f64) {
    let figure = sheet.ratio("stock-volume", "Stock to take", recipe.volumes_ml[0]);
    figure.unit("mL");
    if recipe.volumes_ml.len() > 1 {
        return;
    }
    let [spike, stock, flask] =
        [spike, recipe.stock.concentration, recipe.stock.flask_ml].map(long);
    let volume = "{spike}*{final-volume}/{stock}";
    // A changed workbook cannot add the intermediate standard that a smaller volume needs.
    let is_one_step = format!("AND({volume}>={LEAST_ML},{{stock}}>={LEAST_DILUTION}*{{spike}})");
    figure
        .working(&format!(
            "spike × volume ÷ stock = {spike} × {flask} ÷ {stock}"
        ))
        .formula(&format!("IF({is_one_step},{volume},\"{OUT_OF_DATE}\")"));
}

fn aliquots(sheet: &mut EvaluationSheet<'_>, aliquots: &Aliquots, most: f64) {
    let detail = match *aliquots {
        Aliquots::NotDetected => "One of the first two spikes was not detected.".into(),
        Aliquots::TooLow(times) | Aliquots::InRange(times) | Aliquots::TooHigh(times) => {
            format!(
                "The first two spikes average {} times the estimated MDL. The aim is 1 to {most} times.",
                brief(times)
            )
        }
    };
    let way = if matches!(aliquots, Aliquots::TooHigh(_)) {
        "lower"
    } else {
        "higher"
    };
    let remedy = format!("Estimate the MDL again, and run two more spikes at a {way} level.");
    sheet.check(&ALIQUOTS, aliquots, &detail, &remedy);
    if aliquots.is_met() {
        sheet.conclude("Run five more spikes at this level, and use all seven in the study.");
    }
}

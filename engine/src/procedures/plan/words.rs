//! The wording, working and workbook formulas of a plan.

use super::rules::{Aliquots, Dilution, Findings, MdlEstimate, Revision, TIMES_S};
use crate::ProcedureId;
use crate::evaluation::Offer;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Plot, Rule, Shape};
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
                 limit.",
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
            "The spike is {} times the estimate.",
            brief(trial.spike.level / estimate)
        );
        sheet.check(
            &RANGE,
            &trial.spike,
            &detail,
            &format!("The usual range is {range}."),
        );
        trial.dilution.write(sheet);
        match &trial.aliquots {
            Some(tried) => aliquots(sheet, tried, times.high),
            None => sheet.skip(&ALIQUOTS, "Optional: run two before the rest."),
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

impl WriteToSheet for Dilution {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let [spike, stock, volume] = [self.spike, self.stock, self.volume].map(long);
        sheet
            .ratio("stock-volume", "Stock to take", self.stock_volume())
            .unit("mL")
            .working(&format!(
                "spike × volume ÷ stock = {spike} × {volume} ÷ {stock}"
            ))
            .formula("{spike}*{final-volume}/{stock}");
        let recipe = format!(
            "Dilute {} mL of stock to {volume} mL.",
            show_up_to(self.stock_volume(), 4)
        );
        let remedy = "So little is hard to pipette: make an intermediate standard.";
        sheet.conclude(&recipe);
        sheet.check(&DILUTION, self, &recipe, remedy);
    }
}

fn aliquots(sheet: &mut EvaluationSheet<'_>, aliquots: &Aliquots, most: f64) {
    let detail = match *aliquots {
        Aliquots::NotDetected => "One was not detected.".into(),
        Aliquots::TooLow(times) | Aliquots::InRange(times) | Aliquots::TooHigh(times) => {
            format!(
                "Their mean is {} times the estimate; 1 to {most} is in range.",
                brief(times)
            )
        }
    };
    let way = if matches!(aliquots, Aliquots::TooHigh(_)) {
        "lower"
    } else {
        "higher"
    };
    let remedy = format!("Estimate again, and try two more at a {way} spike.");
    sheet.check(&ALIQUOTS, aliquots, &detail, &remedy);
    if aliquots.is_met() {
        sheet.conclude("Run five more aliquots, and use all seven.");
    }
}

//! Before a study: estimate the MDL, choose the spike, and try two aliquots.

use super::Procedure;
use super::form::{Form, Grid, RECORD, Section};
use super::settings::PREVIOUS_MDL;
use super::sheet::{Rule, Sheet, numbers, summary};
use crate::evaluation::{Plot, Shape};
use crate::stats::number::{brief, long, show, show_up_to, within};
use crate::study::field::{self, Input};
use crate::study::{Field, Kind};

static REVISION: Field = Field::new(
    "plan-for",
    "Plan for",
    Input::Choice(&[("2", "Revision 2"), ("1.11", "Revision 1.11 (Appendix C)")]),
);
static INSTRUMENT_LIMIT: Field = Field::new(
    "instrument-limit",
    "Instrument's limit",
    Input::Concentration,
)
.hint("Such as the maker's claim.");
static SLOPE_BREAK: Field = Field::new(
    "slope-break",
    "Break in the calibration slope",
    Input::Concentration,
);
static STANDARD: Field = Field::new("low-standard", "A low standard", Input::Concentration);
static STANDARD_SIGNAL: Field = Field::new(
    "standard-signal",
    "Its signal-to-noise ratio",
    Input::Number,
);
static ESTIMATE: Field = Field::new("estimate", "Estimate to use", Input::Concentration)
    .hint("The highest, if left empty.");
static STOCK: Field = Field::new("stock", "Stock standard", Input::Concentration);
static VOLUME: Field = Field::new("final-volume", "Volume to prepare (mL)", Input::Number);

pub(super) static PROCEDURE: Procedure = Procedure {
    name: "plan",
    title: "Plan a study",
    notice: "For choosing the spike before a study. The first steps of both revisions; it gives no MDL to report.",
    source: "Revision 2, sections 1 and 2(a); Revision 1.11, steps 1, 3 and 4(b)",
    headings: Some(crate::evaluation::sheet::Headings {
        met: "Go ahead",
        broken: "Change the spike",
    }),
    form: &Form {
        inputs: &[&REVISION, &PREVIOUS_MDL, &INSTRUMENT_LIMIT, &STOCK, &VOLUME],
        grids: &[
            Grid::new(Kind::Spike, "First two aliquots", "Replicate", 2),
            Grid::new(Kind::Blank, "Method blanks, for an estimate", "Blank", 0),
            Grid::new(
                Kind::Check,
                "Repeat readings of a low standard, for an estimate",
                "Reading",
                0,
            ),
        ],
        sections: &[
            &Section::new(
                "Other estimates",
                &[&STANDARD, &STANDARD_SIGNAL, &SLOPE_BREAK, &ESTIMATE],
            ),
            &RECORD,
        ],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const RANGE: Rule = Rule::new(
    "spike-range",
    "Spike level",
    "Revision 2, 2(a); Revision 1.11, step 3",
);
const DILUTION: Rule = Rule::new("dilution", "Dilution", "");
const ALIQUOTS: Rule =
    Rule::statistical("aliquots", "First two aliquots", "Revision 1.11, step 4(b)");

/// Each way that there is data for: its name, its value and its working.
fn estimates(sheet: &mut Sheet<'_>, current: bool) -> Vec<(&'static str, f64, String)> {
    let mut found = Vec::new();
    if let Some(blanks) = summary(&sheet.entries(Kind::Blank)) {
        found.push((
            "Blanks",
            blanks.mean + 3.0 * blanks.sd,
            format!(
                "mean + 3 s = {} + 3 × {}",
                show(blanks.mean),
                show(blanks.sd)
            ),
        ));
    }
    if let (Some(standard), Some(signal)) =
        (sheet.positive(&STANDARD), sheet.positive(&STANDARD_SIGNAL))
    {
        let least = if current { 3.0 } else { 2.5 };
        let working = format!(
            "at S/N {}; {} at S/N 5",
            long(least),
            show(standard * 5.0 / signal)
        );
        found.push(("Signal to noise", standard * least / signal, working));
    }
    if let Some(readings) = summary(&sheet.entries(Kind::Check)) {
        found.push((
            "Repeat readings",
            3.0 * readings.sd,
            format!("3 s = 3 × {}", show(readings.sd)),
        ));
    }
    for (name, field) in [
        ("Calibration slope", &SLOPE_BREAK),
        ("Instrument's limit", &INSTRUMENT_LIMIT),
        ("Previous MDL", &PREVIOUS_MDL),
    ] {
        found.extend(
            sheet
                .positive(field)
                .map(|value| (name, value, "as entered".into())),
        );
    }
    found.retain(|estimate| estimate.1 > 0.0);
    found
}

fn run(sheet: &mut Sheet<'_>) {
    let current = sheet.get(&REVISION) == "2";
    let found = estimates(sheet, current);
    let rows = found
        .iter()
        .map(|(name, value, working)| vec![(*name).into(), show(*value), working.clone()]);
    sheet.table(
        "Estimates of the MDL",
        &["From", "Estimate", "How"],
        rows.collect(),
    );
    let aliquots = sheet.entries(Kind::Spike);
    let Some(estimate) = sheet
        .positive(&ESTIMATE)
        .or_else(|| found.iter().map(|estimate| estimate.1).reduce(f64::max))
    else {
        return sheet.wanting(
            "Enter something to estimate from, such as the previous MDL or the instrument's limit."
                .into(),
        );
    };
    let (least, most) = if current { (2.0, 10.0) } else { (1.0, 5.0) };
    let (low, high) = (least * estimate, most * estimate);
    sheet.figure("estimate", "Estimated MDL", estimate);
    for (key, label, times) in [
        ("spike-low", "Spike at least", least),
        ("spike-high", "Spike at most", most),
    ] {
        let figure = sheet
            .figure(key, label, times * estimate)
            .text(show_up_to(times * estimate, 4));
        figure
            .working(format!("{} × {}", long(times), long(estimate)))
            .formula(&format!("{}*{{estimate}}", long(times)))
            .headline();
    }
    let range = sheet.amount(&format!(
        "{} to {}",
        show_up_to(low, 4),
        show_up_to(high, 4)
    ));
    let spike = sheet.positive(&field::SPIKE);
    let Some(spike) = spike else {
        return sheet.wanting(format!(
            "Choose a spike concentration of {range}, and enter it."
        ));
    };
    let detail = format!(
        "The spike is {} times the estimate.",
        brief(spike / estimate)
    );
    sheet.recommend(
        &RANGE,
        within(spike, low, high),
        detail,
        &format!("The usual range is {range}."),
    );
    dilute(sheet, spike);

    let values = numbers(&aliquots);
    if aliquots.len() < 2 {
        sheet.skip(&ALIQUOTS, "Optional: run two before the rest.");
    } else {
        let mean = values.iter().sum::<f64>() / values.len().max(1) as f64;
        let detected = aliquots.iter().all(super::sheet::Entry::is_detected);
        let met = detected && within(mean, estimate, high);
        let detail = if detected {
            format!(
                "Their mean is {} times the estimate; 1 to {} is in range.",
                brief(mean / estimate),
                long(most)
            )
        } else {
            "One was not detected.".into()
        };
        let way = if detected && mean > high {
            "lower"
        } else {
            "higher"
        };
        sheet.require(
            &ALIQUOTS,
            met,
            detail,
            &format!("Estimate again, and try two more at a {way} spike."),
        );
        sheet
            .conclusions
            .extend(met.then(|| "Run five more aliquots, and use all seven.".into()));
    }
    sheet.out.guidance.offer = Some((
        "Start the study",
        if current { "revision2" } else { "replicates" },
    ));
    let plot = Plot::new(Shape::Ladder, "The estimate and the spike", sheet.units, "")
        .mark("Estimated MDL", Some(estimate));
    sheet.out.plots.push(
        plot.mark("Spike at least", Some(low))
            .mark("Your spike", Some(spike))
            .mark("Spike at most", Some(high)),
    );
}

fn dilute(sheet: &mut Sheet<'_>, spike: f64) {
    let (Some(stock), Some(volume)) = (sheet.positive(&STOCK), sheet.positive(&VOLUME)) else {
        return;
    };
    if stock < spike {
        return sheet.field_problem(
            &STOCK,
            "It is weaker than the spike. Give it in the study's units.",
        );
    }
    let taken = spike * volume / stock;
    let figure = sheet.ratio("stock-volume", "Stock to take", taken);
    figure.working(format!(
        "spike × volume ÷ stock = {} × {} ÷ {}",
        long(spike),
        long(volume),
        long(stock)
    ));
    figure.formula("{spike}*{final-volume}/{stock}").unit = "mL".into();
    let recipe = format!(
        "Dilute {} mL of stock to {} mL.",
        show_up_to(taken, 4),
        long(volume)
    );
    sheet.conclusions.push(recipe.clone());
    sheet.recommend(
        &DILUTION,
        taken >= 0.1,
        recipe,
        "So little is hard to pipette: make an intermediate standard.",
    );
}

//! Before a study: estimate the MDL, choose the spike, and try two aliquots.

pub(crate) mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::analysis::summary;
use super::common::form::PREVIOUS_MDL;
use super::form::{Form, Grid, RECORD, Section};
use super::problem::FieldProblem;
use super::procedure::Procedure;
use super::reader::StudyReader;
use super::spiking::{NoRecipe, Recipe};
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;
use crate::study::field::{self, Input};
use crate::study::stock::{FLASK, STOCK, Stock};
use crate::study::{Choice, choice};
use crate::study::{Field, Kind};
use rules::{Aliquots, Findings, MdlEstimate, PlannedSpike, Revision, Trial};

static REVISION: Choice<Revision> = choice!(
    "plan-for",
    "Plan for",
    [
        ("2", "Revision 2", Revision::Two),
        ("1.11", "Revision 1.11 (Appendix C)", Revision::OneEleven),
    ],
);
static INSTRUMENT_LIMIT: Field = Field::new(
    "instrument-limit",
    "Instrument's limit",
    Input::Concentration,
)
.hint("The instrument's maker may state its detection limit.");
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
    .hint("Leave it empty to use the highest estimate.");

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Plan,
    title: "Plan a study",
    notice: "Use this to choose a spike level before you run a study. It gives no MDL to report.",
    source: "Revision 2, sections 1 and 2(a); Revision 1.11, steps 1, 3 and 4(b)",
    headings: Some(Headings {
        met: "Go ahead",
        broken: "Change the spike",
    }),
    form: &Form {
        inputs: &[
            &REVISION.field,
            &PREVIOUS_MDL,
            &INSTRUMENT_LIMIT,
            &STOCK,
            &FLASK,
        ],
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
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

pub(crate) fn assess(reader: &mut StudyReader<'_>) -> Findings {
    let revision = reader.chosen(&REVISION);
    let estimates = estimates(reader, revision);
    let aliquots = reader.results(Kind::Spike);
    let highest = estimates.iter().map(MdlEstimate::value).reduce(f64::max);
    let estimate = reader.positive(&ESTIMATE).or(highest);
    let trial = estimate.and_then(|estimate| {
        let level = reader.positive(&field::SPIKE)?;
        Some(Trial {
            spike: PlannedSpike {
                level,
                estimate,
                revision,
            },
            recipe: recipe(reader, level),
            aliquots: Aliquots::judge(&aliquots, estimate, revision),
        })
    });
    Findings {
        revision,
        estimates,
        estimate,
        trial,
    }
}

/// Estimates the MDL in each way that there are data for.
fn estimates(reader: &mut StudyReader<'_>, revision: Revision) -> Vec<MdlEstimate> {
    let estimates = [
        summary(&reader.results(Kind::Blank)).map(MdlEstimate::Blanks),
        reader
            .positive(&STANDARD)
            .zip(reader.positive(&STANDARD_SIGNAL))
            .map(|(standard, ratio)| MdlEstimate::Signal {
                standard,
                ratio,
                revision,
            }),
        summary(&reader.results(Kind::Check)).map(MdlEstimate::Readings),
        reader.positive(&SLOPE_BREAK).map(MdlEstimate::SlopeBreak),
        reader
            .positive(&INSTRUMENT_LIMIT)
            .map(MdlEstimate::InstrumentLimit),
        reader.positive(&PREVIOUS_MDL).map(MdlEstimate::PreviousMdl),
    ];
    estimates
        .into_iter()
        .flatten()
        .filter(|estimate| estimate.value() > 0.0)
        .collect()
}

fn recipe(reader: &mut StudyReader<'_>, spike: f64) -> Option<Result<Recipe, NoRecipe>> {
    let (concentration, flask_ml) = reader.positive(&STOCK).zip(reader.positive(&FLASK))?;
    if concentration < spike {
        reader.reject(&STOCK, FieldProblem::WeakerThanSpike);
        return None;
    }
    let stock = Stock {
        concentration,
        flask_ml,
    };
    Some(Recipe::of(stock, spike))
}

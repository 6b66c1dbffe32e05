//! Appendix C of Wisconsin's guidance: the MDL of 40 CFR 136, Appendix B, Revision 1.11.

mod five_points;
mod outliers;
mod set;

pub(super) use set::{Background, Set, confidence_limits, strip};

use super::Procedure;
use super::form::{Form, Grid, RECORD, Section};
use super::settings::{
    NATIVE, PREVIOUS_MDL, RECOVERY_HIGH, RECOVERY_LOW, REQUIRED_LOQ, REQUIRED_MDL, ROUNDING, SAMPLE,
};
use super::sheet::{Rule, Sheet};
use crate::stats::number::long;
use crate::study::field::{self, Input};
use crate::study::{Column, Field, Kind, Study};
use crate::words::count;

static WATER_MDL: Field = Field::new("water-mdl", "MDL in reagent water", Input::Concentration);
pub(super) static SUBTRACT: Field =
    Field::new("subtract-blanks", "Subtract the mean blank", Input::Tick)
        .hint("Only if the method does so for samples.");

pub(super) static LIMITS: Section = Section::new(
    "Required limits and recovery",
    &[
        &REQUIRED_MDL,
        &REQUIRED_LOQ,
        &RECOVERY_LOW,
        &RECOVERY_HIGH,
        &PREVIOUS_MDL,
    ],
);
pub(super) static MATRIX: Section = Section::new(
    "Matrix and blank subtraction",
    &[&SAMPLE, &NATIVE, &WATER_MDL, &SUBTRACT],
);
pub(super) const BLANKS: Grid = Grid::new(Kind::Blank, "Method blanks", "Blank", 0);

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "replicates",
    title: "Replicates (Appendix C)",
    notice: "This is Revision 1.11 of EPA's procedure, which Revision 2 replaced in 2017.",
    source: "40 CFR 136, Appendix B, Revision 1.11, with Wisconsin DNR's 1996 guidance (PUBL-TS-056-96)",
    form: &Form {
        grids: &[
            Grid::new(Kind::Spike, "Replicates", "Replicate", 8).with(
                &[Column::Result],
                &[Column::Level, Column::Date, Column::SampleId, Column::Units],
            ),
            BLANKS,
        ],
        sections: &[&LIMITS, &MATRIX, &ROUNDING, &RECORD],
        applies,
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const LEVELS: Rule = Rule::new("mixed-levels", "One spike level", "Guidance 3.1.3");

pub(super) fn applies(study: &Study, field: &Field) -> bool {
    match study.get(&SAMPLE) {
        "water" => field != &NATIVE && field != &WATER_MDL,
        "unspiked" => field != &NATIVE && field != &field::SPIKE,
        _ => true,
    }
}

fn run(sheet: &mut Sheet<'_>) {
    sheet.out.guidance.offer = Some(("Continue as a Revision 2 study", "revision2"));
    let background = Background::read(sheet);
    let replicates = sheet.entries(Kind::Spike);
    let set = read_set(sheet, &background, replicates);
    set.figures(sheet, &background, "{spikes}");
    if let (Some(mdl), Some(summary)) = (set.mdl, set.summary) {
        sheet.report_limits(mdl, set.loq());
        confidence_limits(sheet, mdl, summary.df(), "{n}-1");
        if let Some(previous) = sheet.positive(&PREVIOUS_MDL) {
            let ratio = sheet.ratio("previous-ratio", "MDL ÷ previous MDL", mdl / previous);
            ratio
                .working(format!("{} ÷ {}", long(mdl), long(previous)))
                .formula("{mdl}/{previous-mdl}");
        }
    }
    set.check(sheet, &background);
    Set::check_formulas(sheet);
    let plot = strip(sheet, set.mdl, set.loq(), set.level(&background));
    sheet.out.plots.push(plot);
}

/// One set of replicates, at one level.
pub(super) fn read_set<'a>(
    sheet: &mut Sheet<'a>,
    background: &Background<'_>,
    mut entries: Vec<super::sheet::Entry<'a>>,
) -> Set<'a> {
    let before = entries.len();
    let spike = if background.spiked {
        sheet.one_level(&mut entries)
    } else {
        None
    };
    if entries.len() < before {
        let detail = format!(
            "{} at another level left out.",
            count(before - entries.len(), "result")
        );
        sheet.recommend(&LEVELS, false, detail, "Levels are never pooled.");
    }
    Set::new(entries, spike)
}

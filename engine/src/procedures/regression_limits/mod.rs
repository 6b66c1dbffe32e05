//! Limits from spikes at several levels: the LCMRL, and Hubaux and Vos's.

pub(crate) mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::analysis::{Level, numbers, summary};
use super::common::assess::{flag_non_detects, report};
use super::common::form::ROUNDING;
use super::common::rules::Unusable;
use super::form::{Form, Grid, RECORD, UNSPIKED_HEADER};
use super::procedure::Procedure;
use super::reader::StudyReader;
use super::remark::LeftOut;
use crate::ProcedureId;
use crate::study::{Choice, choice};
use crate::study::{Column, Kind};
use rules::Findings;
use rules::hubaux_vos::{HubauxVos, Sides};
use rules::lcmrl::Lcmrl;
use rules::line::{LevelResults, RegressionDesign, RegressionLimit};

static LIMIT: Choice<RegressionLimit> = choice!(
    "regression-limit",
    "Limit to report",
    [
        ("lcmrl", "LCMRL", RegressionLimit::Lcmrl),
        ("hubaux-vos", "Hubaux and Vos", RegressionLimit::HubauxVos),
    ],
);
static SIDES: Choice<Sides> = choice!(
    "band-sides",
    "Hubaux and Vos band",
    [
        ("two", "Two-sided", Sides::Two),
        ("one", "One-sided", Sides::One),
    ],
);

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Calibration,
    title: "LCMRL, and Hubaux and Vos",
    notice: "For drinking-water method work. The LCMRL (lowest concentration minimum reporting \
             level) follows EPA's 2004 regression. EPA's current calculator gives different \
             answers. Neither procedure here is a regulation.",
    source: "EPA's 2004 lowest concentration minimum reporting level; Hubaux and Vos (1970)",
    headings: None,
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&LIMIT.field, &SIDES.field],
        grids: &[
            Grid::new(Kind::Spike, "Spikes", "Spike", 8).with(
                &[Column::Result, Column::Level],
                &[Column::Date, Column::SampleId, Column::Units],
            ),
            Grid::new(Kind::Blank, "Blanks", "Blank", 0),
        ],
        sections: &[&ROUNDING, &RECORD],
        ..Form::USUAL
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

pub(crate) fn assess(reader: &mut StudyReader<'_>) -> Findings {
    let spikes = reader.results(Kind::Spike);
    let mut blanks = reader.results(Kind::Blank);
    reader.leave_out(&mut blanks, |blank| {
        blank.value.is_none().then_some(LeftOut::NotNumerical)
    });
    let read = |level: &Level<'_>| LevelResults {
        spike: level.spike.as_f64(),
        results: numbers(&level.results),
        summary: summary(&level.results),
    };
    let levels: Vec<_> = reader.by_level(&spikes, None).iter().map(read).collect();

    let limit = reader.chosen(&LIMIT);
    let design = RegressionDesign::of(limit, &levels, spikes.len(), blanks.len());
    let mut found = Findings {
        levels,
        design,
        unusable: None,
        lcmrl: None,
        hubaux_vos: None,
        reported: [None; 2],
    };
    if !found.design.is_enough() {
        return found;
    }
    found.unusable = Unusable::find(flag_non_detects(reader, &spikes), None);
    if found.unusable.is_some() {
        return found;
    }
    let sides = reader.chosen(&SIDES);
    found.lcmrl = found
        .design
        .suits_lcmrl()
        .then(|| Lcmrl::find(&found.levels))
        .flatten();
    found.hubaux_vos = HubauxVos::find(&found.levels, &numbers(&blanks), sides);
    found.reported = found.to_report().map(|value| report(reader, value?));
    found
}

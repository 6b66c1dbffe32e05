//! Verifying an MDL with a spike at that level, or a serial dilution (guidance 4.3).

pub(crate) mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::analysis::Level;
use super::common::assess::{LimitsInHand, limits_in_hand};
use super::common::form::{LOQ_IN_HAND, MDL_IN_HAND};
use super::common::rules::Count;
use super::form::{Form, Grid, UNSPIKED_HEADER};
use super::procedure::Procedure;
use super::reader::StudyReader;
use super::remark::Flag;
use super::replicates::form::BLANKS;
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;
use crate::study::{Column, Kind};
use rules::{DilutionSeries, DilutionStep, Findings, is_seen};

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Verification,
    title: "Verify an MDL by spike or dilution",
    notice: "For checking that a spike at your MDL can really be detected. This is Wisconsin's \
             1996 guidance, not a regulation.",
    source: "Wisconsin DNR's 1996 guidance, 4.3",
    headings: Some(Headings {
        met: "Verified",
        broken: "Not verified",
    }),
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&MDL_IN_HAND, &LOQ_IN_HAND],
        grids: &[
            Grid::new(Kind::Check, "Spike or dilutions", "Check", 4).with(
                &[Column::Result, Column::Level, Column::Identified],
                &[Column::Date, Column::SampleId, Column::Units],
            ),
            BLANKS,
        ],
        ..Form::USUAL
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

pub(crate) fn assess(reader: &mut StudyReader<'_>) -> Findings {
    let LimitsInHand {
        detection: mdl,
        quantitation: loq,
    } = limits_in_hand(reader, &MDL_IN_HAND, &LOQ_IN_HAND);
    let checks = reader.results(Kind::Check);
    let highest_blank = reader
        .results(Kind::Blank)
        .iter()
        .filter_map(|blank| blank.value)
        .max();
    let steps = mdl.map_or_else(Vec::new, |mdl| {
        reader.flag(&checks, |check| {
            (!is_seen(check, highest_blank)).then_some(Flag::LikeABlank)
        });
        let step = |level: &Level<'_>| DilutionStep {
            spike: level.spike,
            seen: level
                .results
                .iter()
                .all(|check| is_seen(check, highest_blank)),
            readings: (level.results.iter())
                .map(|check| (check.identified && check.value.is_some()).then_some(check.index))
                .collect(),
        };
        reader
            .by_level(&checks, Some(mdl))
            .iter()
            .map(step)
            .collect()
    });
    Findings {
        count: Count::new(checks.len(), 1),
        mdl,
        loq,
        series: mdl.and_then(|mdl| DilutionSeries::judge(&steps, mdl)),
        steps,
        has_blank: highest_blank.is_some(),
    }
}

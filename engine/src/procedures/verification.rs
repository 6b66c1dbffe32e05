//! Verifying an MDL with a spike at that level, or a serial dilution (guidance 4.3).

use super::Procedure;
use super::form::{Form, Grid, RECORD, UNSPIKED_HEADER};
use super::old_replicates;
use super::settings::{LOQ_IN_HAND, MDL_IN_HAND};
use super::sheet::{Entry, Rule, Sheet};
use crate::stats::number::{at_most, float};
use crate::study::{Column, Kind};

pub(super) static PROCEDURE: Procedure = Procedure {
    name: "verification",
    title: "Verify an MDL by spike or dilution",
    notice: "For checking that an MDL can really be seen. Wisconsin's 1996 guidance, not a regulation.",
    source: "Wisconsin DNR's 1996 guidance, 4.3",
    headings: Some(crate::evaluation::sheet::Headings {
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
            old_replicates::BLANKS,
        ],
        sections: &[&RECORD],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const SOURCE: &str = "Guidance 4.3";
const COUNT: Rule = Rule::new("check-count", "Number of spikes", SOURCE);
const SEEN: Rule = Rule::statistical("detected", "Detected at the MDL", SOURCE);
const LOWER: Rule = Rule::statistical("detected-below", "Dilutions below the MDL", SOURCE);
const START: Rule = Rule::statistical("series-start", "Start of the series", SOURCE);

fn run(sheet: &mut Sheet<'_>) {
    let (mdl, loq) = sheet.limits_in_hand(&MDL_IN_HAND, &LOQ_IN_HAND);
    let checks = sheet.entries(Kind::Check);
    let highest_blank = sheet
        .entries(Kind::Blank)
        .iter()
        .filter_map(|blank| blank.value)
        .max();
    sheet.count(&COUNT, checks.len(), 1, "spike");
    let Some(mdl) = mdl else {
        return sheet.wanting("Enter the MDL to verify.".into());
    };
    sheet.stated("mdl", "MDL", mdl).headline();
    sheet.limits("", Some(mdl), loq);

    let seen = |entry: &Entry<'_>| entry.is_detected() && entry.value > highest_blank;
    for entry in checks.iter().filter(|entry| !seen(entry)) {
        sheet.flag(entry, "Cannot be told from a blank".into());
    }
    let levels: Vec<_> = sheet
        .by_level(&checks, Some(mdl))
        .iter()
        .map(|(level, set)| (*level, set.iter().all(seen)))
        .collect();
    let (Some(bottom), Some(top)) = (levels.first(), levels.last()) else {
        return;
    };
    // A level counts only if every stronger one was seen too.
    let lowest_seen = levels
        .iter()
        .rev()
        .take_while(|level| level.1)
        .last()
        .map(|level| level.0);
    if let Some(lowest) = lowest_seen {
        sheet.stated("lowest-detected", "Lowest level detected", lowest);
    }
    let near = lowest_seen.map_or("at a higher level".into(), |lowest| {
        format!("near {}", sheet.amount(&lowest.to_string()))
    });

    if let Some((missed, _)) = levels
        .iter()
        .rev()
        .find(|(level, seen)| !seen && *level >= mdl)
    {
        let detail = format!(
            "A spike of {missed} cannot be told from a blank, so the MDL of {mdl} is too low."
        );
        sheet.require(
            &SEEN,
            false,
            detail,
            &format!("Run a new study with seven replicates spiked {near}."),
        );
    } else if lowest_seen.is_some_and(|lowest| lowest <= mdl) {
        sheet.require(
            &SEEN,
            true,
            format!("The analyte is detected at {mdl} or lower."),
            "",
        );
    } else {
        sheet.need(
            &SEEN,
            false,
            format!("Nothing was detected at or below {mdl}."),
            "Run a spike at the MDL.",
        );
    }
    if let Some(lowest) = lowest_seen.filter(|lowest| *lowest < mdl && levels.len() > 1) {
        let remedy = if bottom.1 {
            "Keep diluting until it is not detected, then run a new study just above that."
        } else {
            "Run a new study with seven replicates spiked at or just above that."
        };
        let detail =
            format!("The analyte is still detected at {lowest}, so the MDL may be too high.");
        sheet.conclusions.push(format!("{detail} {remedy}"));
        sheet.recommend(&LOWER, false, detail, remedy);
    }
    if levels.len() > 1 {
        let met = at_most(10.0 * float(mdl), float(top.0));
        sheet.recommend(
            &START,
            met,
            format!("The strongest standard is {}.", top.0),
            "Start a series at 10 times the MDL or more.",
        );
    }
}

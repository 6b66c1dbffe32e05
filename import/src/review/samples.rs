//! What only sample results leave open: their flows, their tests, their non-detects and their dilution.

use std::collections::BTreeSet;

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped, locations};
use crate::apply::{FoundResult, FoundStudy, ParsedResult};
use crate::cell_patterns::{is_days_flow, mentions, number};
use crate::layout::{Role, Skip, Then};
use mdl_engine::reporting::form::{FLOW_UNITS, INCLUDED};
use mdl_engine::study::{Column, Kind, field};
use mdl_engine::text::same_name;
use mdl_engine::words::{count, quoted};

/// With more of the lab's tests, or of the file's unknown ones, a question for each is no help.
const MOST_TESTS: usize = 30;

pub(super) fn samples<'a>(
    context: &ReviewContext<'a>,
) -> impl Iterator<Item = &'a FoundResult> + use<'a> {
    let all = context.studies().flat_map(|found| &found.results);
    all.filter(|result| result.kind() == Kind::Sample)
}

fn has_only_samples(found: &FoundStudy) -> bool {
    !found.results.is_empty()
        && found
            .results
            .iter()
            .all(|result| result.kind() == Kind::Sample)
}

/// A flow that is listed as one more test belongs to the other results of its point and day.
pub(super) fn flows(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let (flows, tests): (Vec<_>, Vec<_>) = context
        .studies()
        .filter(|found| has_only_samples(found))
        .partition(|found| is_days_flow(found.study.name()));
    let ([flow], [_, ..]) = (&flows[..], &tests[..]) else {
        return vec![];
    };
    let units = Some(flow.study.get(&field::UNITS)).filter(|units| !same_name(units, FLOW_UNITS));
    let results = flow.in_use().map(|result| (true, result));
    let others = tests
        .iter()
        .flat_map(|found| &found.results)
        .map(|result| (false, result));
    let days = grouped(results.chain(others), |(_, result)| {
        (result.get(Column::Point), result.measurement.date())
    });
    let mut changes = Vec::new();
    for (_, day) in days {
        if let [(true, own), rest @ ..] = &day[..]
            && rest.iter().all(|other| !other.0)
        {
            let said = format!("{} {}", own.get(Column::Result), units.unwrap_or_default());
            changes.push(LayoutChange::Results(
                locations(rest.iter().map(|other| other.1)),
                Then::Flow(said.trim().into()),
            ));
        }
    }
    changes.push(LayoutChange::Results(
        locations(&flow.results),
        Then::LeaveOut(Skip::Flow),
    ));
    let text = format!(
        "{} is listed with the tests. What is it?",
        quoted(flow.study.name())
    );
    let doubt = Doubt::new(
        context.layout_key(flow.results[0].location, "flows".into()),
        text,
    );
    vec![
        doubt
            .answer("flow", "The flow at its point on its day", changes)
            .or_keep("A test")
            .safe_if(true),
    ]
}

/// Another lab has its own names for the tests. A new test has no limit, so its results are held.
pub(super) fn tests(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let known: BTreeSet<_> = context
        .tests
        .iter()
        .filter(|name| !name.is_empty())
        .collect();

    let is_unknown = |found: &&FoundStudy| {
        let name = found.study.get(&field::ANALYTE);
        !name.is_empty() && !known.iter().any(|known| same_name(known, name))
    };
    let unknown: Vec<_> = context
        .studies()
        .filter(|found| has_only_samples(found))
        .filter(is_unknown)
        .collect();
    if known.is_empty() || known.len().max(unknown.len()) > MOST_TESTS {
        return vec![];
    }
    let doubt = |found: &FoundStudy| {
        let (name, locations) = (found.study.name(), locations(&found.results));
        let text = format!(
            "None of your tests is called {}. Which is it?",
            quoted(name)
        );
        let mut doubt = Doubt::new(
            context.layout_key(locations[0], format!("test:{name}")),
            text,
        )
        .or_keep("A new test");
        for test in &known {
            let change = LayoutChange::Results(locations.clone(), Then::Test((*test).clone()));
            doubt = doubt.answer(&format!("is {test}"), test, [change]);
        }
        doubt
            .or_leave_out("None: leave it out", &locations, Skip::Answer)
            .safe_if(true)
    };
    unknown.into_iter().map(doubt).collect()
}

/// A bare `ND` is below the file's own limit, which may be above the lab's MDL.
pub(super) fn non_detects(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (table, block) in context.tables().filter(|table| table.1.sources.len() == 1) {
        let is_bare = |result: &&FoundResult| {
            result.location.block == table
                && result.value == ParsedResult::NonDetect
                && !result
                    .get(Column::Result)
                    .contains(|c: char| c.is_ascii_digit())
        };
        let bare: Vec<_> = samples(context).filter(is_bare).collect();
        let headed = |words| {
            (0..block.roles.len()).find(|column| {
                matches!(block.roles[*column], Role::Ignored | Role::ExistingMdl)
                    && mentions(&block.headings[*column], words)
                    && bare
                        .iter()
                        .any(|result| number(context.row(result.location).get(*column)).is_some())
            })
        };
        let mdl = headed("mdl lod dl detection");
        let Some(column) = mdl.or_else(|| headed("rl mrl pql loq reporting quantitation")) else {
            continue;
        };
        let limits = grouped(bare.iter().copied(), |result| {
            context.row(result.location).get(column)
        });
        let changes = limits
            .into_iter()
            .filter(|(limit, _)| number(limit).is_some())
            .map(|(limit, results)| {
                LayoutChange::Results(locations(results), Then::Below(limit.into()))
            });
        let text = format!("Not detected: {}. Below what?", count(bare.len(), "sample"));
        let doubt = Doubt::new(context.layout_key(bare[0].location, "below".into()), text)
            .answer(
                "limit",
                &format!("The limit under {}", block.column_name(column)),
                changes,
            )
            .or_keep("Our own MDL");
        doubts.push(doubt.safe_if(mdl.is_some()));
    }
    doubts
}

/// A lab's report usually has the dilution multiplied in, and a bench sheet usually has not.
pub(super) fn dilutions(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_diluted = |result: &&FoundResult| {
        let factor = result.get(Column::Dilution);
        !factor.is_empty() && !factor.ends_with(INCLUDED) && number(factor) != Some(1.0)
    };
    let diluted: Vec<_> = samples(context).filter(is_diluted).collect();
    let Some(first) = diluted.first() else {
        return vec![];
    };
    let text = format!(
        "Diluted: {}, such as {} with a dilution of {}. Do the results already include the dilution?",
        count(diluted.len(), "sample"),
        quoted(first.get(Column::Result)),
        quoted(first.get(Column::Dilution)),
    );
    let included =
        LayoutChange::Results(locations(diluted.iter().copied()), Then::DilutionIncluded);
    let doubt = Doubt::new(context.layout_key(first.location, "dilution".into()), text);
    vec![
        doubt
            .answer("included", "Yes: they are final results", [included])
            .answer("readings", "No: multiply them by it", [])
            .likeliest("readings"),
    ]
}

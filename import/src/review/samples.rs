//! What only sample results leave open: their flows, their tests, their non-detects and their dilution.

use std::collections::BTreeSet;

use super::doubt::{Change, Doubt, ReviewContext, grouped, spots};
use crate::apply::{Found, Taken, Value};
use crate::cell_patterns::{is_days_flow, mentions, number};
use crate::layout::{Role, Skip, Then};
use mdl_engine::reporting::form::{FLOW_UNITS, INCLUDED};
use mdl_engine::study::{Column, Kind, field};
use mdl_engine::text::same_name;
use mdl_engine::words::{count, quoted};

/// With more of the lab's tests, or of the file's unknown ones, a question for each is no help.
const MOST_TESTS: usize = 30;

pub(super) fn samples<'a>(seen: &ReviewContext<'a>) -> impl Iterator<Item = &'a Taken> + use<'a> {
    let all = seen.studies().flat_map(|found| &found.results);
    all.filter(|taken| taken.kind() == Kind::Sample)
}

fn has_only_samples(found: &Found) -> bool {
    !found.results.is_empty()
        && found
            .results
            .iter()
            .all(|taken| taken.kind() == Kind::Sample)
}

/// A flow that is listed as one more test belongs to the other results of its point and day.
pub(super) fn flows(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let (flows, tests): (Vec<_>, Vec<_>) = seen
        .studies()
        .filter(|found| has_only_samples(found))
        .partition(|found| is_days_flow(found.study.name()));
    let ([flow], [_, ..]) = (&flows[..], &tests[..]) else {
        return vec![];
    };
    let units = Some(flow.study.get(&field::UNITS)).filter(|units| !same_name(units, FLOW_UNITS));
    let results = flow.in_use().map(|taken| (true, taken));
    let others = tests
        .iter()
        .flat_map(|found| &found.results)
        .map(|taken| (false, taken));
    let days = grouped(results.chain(others), |(_, taken)| {
        (taken.get(Column::Point), taken.measurement.date())
    });
    let mut changes = Vec::new();
    for (_, day) in days {
        if let [(true, own), rest @ ..] = &day[..]
            && rest.iter().all(|other| !other.0)
        {
            let said = format!("{} {}", own.get(Column::Result), units.unwrap_or_default());
            changes.push(Change::Results(
                spots(rest.iter().map(|other| other.1)),
                Then::Flow(said.trim().into()),
            ));
        }
    }
    changes.push(Change::Results(
        spots(&flow.results),
        Then::LeaveOut(Skip::Flow),
    ));
    let text = format!(
        "{} is listed with the tests. What is it?",
        quoted(flow.study.name())
    );
    let doubt = Doubt::new(seen.lasting(flow.results[0].spot, "flows".into()), text);
    vec![
        doubt
            .answer("flow", "The flow at its point on its day", changes)
            .or_keep("A test")
            .safe_if(true),
    ]
}

/// Another lab has its own names for the tests. A new test has no limit, so its results are held.
pub(super) fn tests(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let known: BTreeSet<_> = seen.tests.iter().filter(|name| !name.is_empty()).collect();

    let is_unknown = |found: &&Found| {
        let name = found.study.get(&field::ANALYTE);
        !name.is_empty() && !known.iter().any(|known| same_name(known, name))
    };
    let unknown: Vec<_> = seen
        .studies()
        .filter(|found| has_only_samples(found))
        .filter(is_unknown)
        .collect();
    if known.is_empty() || known.len().max(unknown.len()) > MOST_TESTS {
        return vec![];
    }
    let doubt = |found: &Found| {
        let (name, spots) = (found.study.name(), spots(&found.results));
        let text = format!(
            "None of your tests is called {}. Which is it?",
            quoted(name)
        );
        let mut doubt =
            Doubt::new(seen.lasting(spots[0], format!("test:{name}")), text).or_keep("A new test");
        for test in &known {
            let change = Change::Results(spots.clone(), Then::Test((*test).clone()));
            doubt = doubt.answer(&format!("is {test}"), test, [change]);
        }
        doubt
            .or_leave_out("None: leave it out", &spots, Skip::Answer)
            .safe_if(true)
    };
    unknown.into_iter().map(doubt).collect()
}

/// A bare `ND` is below the file's own limit, which may be above the lab's MDL.
pub(super) fn non_detects(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (table, block) in seen.tables().filter(|table| table.1.sources.len() == 1) {
        let is_bare = |taken: &&Taken| {
            taken.spot.block == table
                && taken.value == Value::NonDetect
                && !taken
                    .get(Column::Result)
                    .contains(|c: char| c.is_ascii_digit())
        };
        let bare: Vec<_> = samples(seen).filter(is_bare).collect();
        let headed = |words| {
            (0..block.roles.len()).find(|column| {
                matches!(block.roles[*column], Role::Ignored | Role::ExistingMdl)
                    && mentions(&block.headings[*column], words)
                    && bare
                        .iter()
                        .any(|taken| number(seen.row(taken.spot).get(*column)).is_some())
            })
        };
        let mdl = headed("mdl lod dl detection");
        let Some(column) = mdl.or_else(|| headed("rl mrl pql loq reporting quantitation")) else {
            continue;
        };
        let limits = grouped(bare.iter().copied(), |taken| {
            seen.row(taken.spot).get(column)
        });
        let changes = limits
            .into_iter()
            .filter(|(limit, _)| number(limit).is_some())
            .map(|(limit, results)| Change::Results(spots(results), Then::Below(limit.into())));
        let text = format!("Not detected: {}. Below what?", count(bare.len(), "sample"));
        let doubt = Doubt::new(seen.lasting(bare[0].spot, "below".into()), text)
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

/// A lab's report usually has it multiplied in, and a bench sheet usually has not.
pub(super) fn dilutions(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_diluted = |taken: &&Taken| {
        let factor = taken.get(Column::Dilution);
        !factor.is_empty() && !factor.ends_with(INCLUDED) && number(factor) != Some(1.0)
    };
    let diluted: Vec<_> = samples(seen).filter(is_diluted).collect();
    let Some(first) = diluted.first() else {
        return vec![];
    };
    let text = format!(
        "Diluted: {}, such as {} with a dilution of {}. Do the results already include the dilution?",
        count(diluted.len(), "sample"),
        quoted(first.get(Column::Result)),
        quoted(first.get(Column::Dilution)),
    );
    let included = Change::Results(spots(diluted.iter().copied()), Then::DilutionIncluded);
    let doubt = Doubt::new(seen.lasting(first.spot, "dilution".into()), text);
    vec![
        doubt
            .answer("included", "Yes: they are final results", [included])
            .answer("readings", "No: multiply them by it", [])
            .likeliest("readings"),
    ]
}

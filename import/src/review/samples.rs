//! What only sample results leave open: their flows, their non-detects and their dilution.

use rust_decimal::Decimal;

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped, locations};
use crate::apply::{FoundResult, FoundStudy, ParsedResult};
use crate::cell_patterns::{is_days_flow, mentions, number};
use crate::incoming::{has_own_limits, is_yet_to_be_multiplied};
use crate::layout::{Block, LOQ, Lookup, Role, Skip, Then, is_our_results_csv};
use crate::printed_limits::Likeness;
use mdl_engine::reporting::form::FLOW_UNITS;
use mdl_engine::study::{Column, Kind, Study, field};
use mdl_engine::text::same_name;
use mdl_engine::words::{count, quoted};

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

/// A bare `ND` is below the file's own limit, which may be above the lab's MDL.
pub(super) fn non_detects(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    let has_limits =
        |block: &Block| block.sources.len() == 1 && !is_our_results_csv(&block.headings);
    for (table, block) in context.tables().filter(|table| has_limits(table.1)) {
        let is_bare = |result: &&FoundResult| {
            result.location.block == table
                && result.value == ParsedResult::NonDetect
                && !has_own_limits(&result.measurement)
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

/// Whether the file shows what a sample's dilution means. Limits of its own include the dilution,
/// and so does the result. But a plant's own export prints our limits, and a column that is only headed
/// "Reporting limit" may be that too.
fn shows_dilution(context: &ReviewContext<'_>, table: &Study, result: &FoundResult) -> bool {
    let (block, row) = (&context.blocks[result.location.block], &result.measurement);
    let source = &block.sources[result.location.source];
    let differ = |ours| Likeness::of(table, row, ours, Decimal::ONE) == Likeness::Different;
    let has_limits = match source.lookup(LOQ) {
        _ if row.has(Column::Mdl) => true,
        Lookup::Column(column) if row.has(Column::Loq) => {
            mentions(&block.headings[*column], "loq rl")
        }
        _ => false,
    };
    is_our_results_csv(&block.headings) || (has_limits && context.our_limits.iter().all(differ))
}

/// A lab's report usually has the dilution multiplied in, and a bench sheet usually has not.
pub(super) fn dilutions(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let open = context.studies().flat_map(|found| {
        found.results.iter().filter(|result| {
            result.kind() == Kind::Sample
                && is_yet_to_be_multiplied(&result.measurement)
                && !shows_dilution(context, &found.study, result)
        })
    });
    let diluted: Vec<_> = open.collect();
    let Some(first) = diluted.first() else {
        return vec![];
    };
    let text = format!(
        "Diluted: {}, such as {} with a dilution of {}. Do the results already include the dilution?",
        count(diluted.len(), "sample"),
        quoted(first.get(Column::Result)),
        quoted(first.get(Column::Dilution)),
    );
    let change = |then| LayoutChange::Results(locations(diluted.iter().copied()), then);
    let doubt = Doubt::new(context.layout_key(first.location, "dilution".into()), text)
        .answer(
            "included",
            "Yes: they are final results",
            [Then::DilutionIncluded, Then::WithoutLimits].map(change),
        )
        .answer(
            "readings",
            "No: multiply them by it",
            [change(Then::WithoutLimits)],
        )
        .likeliest("readings");
    vec![if diluted
        .iter()
        .any(|result| has_own_limits(&result.measurement))
    {
        let wording = "They are another lab's: use the limits in the file";
        doubt.answer("own-limits", wording, [change(Then::DilutionIncluded)])
    } else {
        doubt
    }]
}

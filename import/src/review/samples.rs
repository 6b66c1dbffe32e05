//! What only sample results leave open: their flows and their dilution.

use rust_decimal::Decimal;

use super::doubt::{Change, Doubt, ReviewContext, grouped, locations};
use crate::apply::{FoundResult, FoundStudy, cells};
use crate::incoming::{has_own_limits, is_yet_to_be_multiplied};
use crate::layout::{Conventions, Exception, Skip, is_our_results_csv};
use crate::printed_limits::Likeness;
use crate::question::{Answer, Need, Topic};
use crate::role::{FLOW, LOQ};
use crate::vocabulary::LABS_LIMIT;
use mdl_engine::study::{Column, Kind, Study, field};
use mdl_engine::words::quoted;

/// A flow that is listed as one more test belongs to the other results of its point and day.
pub(super) fn flows(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let has_only_samples = |it: &&FoundStudy| it.results.iter().all(|it| it.kind() == Kind::Sample);
    let is_flow = |it: &&FoundStudy| crate::guess::role_of_heading(it.study.name()) == Some(FLOW);
    let (flows, tests): (Vec<_>, Vec<_>) = context
        .studies()
        .filter(has_only_samples)
        .partition(is_flow);
    let ([flow], [_, ..]) = (&flows[..], &tests[..]) else {
        return vec![];
    };
    let results = flow.in_use().map(|it| (true, it)).chain(
        tests
            .iter()
            .flat_map(|it| &it.results)
            .map(|it| (false, it)),
    );
    let mut changes = vec![Change::Except(
        locations(&flow.results),
        Exception::LeaveOut(Skip::Flow),
    )];
    for (_, day) in grouped(results, |(_, it)| {
        (it.get(Column::Point), it.measurement.date())
    }) {
        if let [(true, own), rest @ ..] = &day[..]
            && rest.iter().all(|other| !other.0)
        {
            let mgd = cells::flow(
                own.get(Column::Result),
                flow.study.get(&field::UNITS),
                Conventions::default(),
            );
            changes.push(Change::Except(
                locations(rest.iter().map(|it| it.1)),
                Exception::Flow(mgd.into()),
            ));
        }
    }
    let doubt = context.doubt(Topic::FlowAsTest, locations(&flow.results), |_| {
        format!(
            "{} is listed with the tests. What is it?",
            quoted(flow.study.name())
        )
    });
    Vec::from_iter(doubt.map(|it| {
        it.answer(Answer::Flow, "The flow at its point on its day", changes)
            .or_keep("A test")
            .needing(Need::Nothing)
    }))
}

/// Whether the file shows what a sample's dilution means. Limits of its own include the dilution,
/// and so does the result. But a plant's own export prints our limits, and a column that is only headed
/// "Reporting limit" may be that too.
fn shows_dilution(context: &ReviewContext<'_>, study: &Study, result: &FoundResult) -> bool {
    let (table, row) = (&context.tables[result.location.table], &result.measurement);
    let column = table.sources[result.location.source].column_of(LOQ);
    let differ = |ours| Likeness::of(study, row, ours, Decimal::ONE) == Likeness::Different;
    let has_limits = row.has(Column::Mdl)
        || (row.has(Column::Loq) && column.is_some_and(|it| LABS_LIMIT.is_in(&table.headings[it])));
    is_our_results_csv(&table.headings)
        || (has_limits && context.request.our_limits.iter().all(differ))
}

/// A lab's report usually has the dilution multiplied in, and a bench sheet usually has not.
pub(super) fn dilutions(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let open = context.studies().flat_map(|found| {
        found.results.iter().filter(|it| {
            it.kind() == Kind::Sample
                && is_yet_to_be_multiplied(&it.measurement)
                && !shows_dilution(context, &found.study, it)
        })
    });
    let diluted: Vec<_> = open.collect();
    let change = |exception| Change::Except(locations(diluted.iter().copied()), exception);
    let doubt = context.doubt(Topic::Dilution, locations(diluted.iter().copied()), |rows| {
        let [result, factor] = [Column::Result, Column::Dilution].map(|it| quoted(diluted[0].get(it)));
        format!("A sample was diluted in {rows}, such as {result} with a dilution of {factor}. Do the results already include the dilution?")
    });
    Vec::from_iter(doubt.map(|it| {
        let it = it
            .answer(
                Answer::Included,
                "Yes: they are final results",
                [Exception::DilutionIncluded, Exception::WithoutLimits].map(change),
            )
            .or(
                Answer::Multiply,
                "No: multiply them by it",
                Exception::WithoutLimits,
            )
            .likeliest(Answer::Multiply);
        if diluted.iter().any(|it| has_own_limits(&it.measurement)) {
            it.or(
                Answer::OwnLimits,
                "They are another lab's: use the limits in the file",
                Exception::DilutionIncluded,
            )
        } else {
            it
        }
    }))
}

//! What only sample results leave open: their flows and their dilution.

use rust_decimal::Decimal;

use std::collections::HashMap;

use super::context::{ReviewContext, grouped};
use super::doubt::{Change, Doubt};
use crate::apply::{FoundResult, FoundStudy, cells};
use crate::layout::{Conventions, Exception, Skip, is_our_results_csv};
use crate::printed_limits::Likeness;
use crate::question::{Answer, Need, Topic};
use crate::role::{FLOW, LOQ};
use crate::vocabulary::LABS_LIMIT;
use mdl_engine::reporting::form::is_yet_to_be_multiplied;
use mdl_engine::study::{Column, Kind, Study, field};
use mdl_engine::words::quoted;

/// A flow that is listed as one more test belongs to the other results of its point and day.
pub(super) fn flows(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_flow = |it: &&FoundStudy| crate::guess::role_of_heading(it.study.name()) == Some(FLOW);
    let (flows, tests): (Vec<_>, Vec<_>) = context.studies().partition(is_flow);
    let ([flow], [_, ..]) = (&flows[..], &tests[..]) else {
        return vec![];
    };
    let day = |it: &FoundResult| [it.get(Column::Point), it.measurement.date()].map(String::from);
    let others = tests.iter().flat_map(|it| it.of_kind(Kind::Sample));
    let mut others: HashMap<_, _> = grouped(others, |it| day(it)).into_iter().collect();
    let mut changes = vec![Change::of(&flow.results, Exception::LeaveOut(Skip::Flow))];
    for (day, own) in grouped(flow.in_use(), |it| day(it)) {
        if let ([own], Some(results)) = (&own[..], others.remove(&day)) {
            let units = flow.study.get(&field::UNITS);
            let mgd = cells::flow(own.get(Column::Result), units, Conventions::default());
            changes.push(Change::of(results, Exception::Flow(mgd.into())));
        }
    }
    let name = quoted(flow.study.name());
    let doubt = Doubt::new(
        context,
        Topic::FlowAsTest,
        flow.of_kind(Kind::Sample),
        |_| format!("{name} is listed with the tests. What is it?"),
    )
    .answer(Answer::Flow, "The flow at its point on its day", changes)
    .or_keep("A test");
    vec![doubt.likeliest(Answer::Flow, Need::Nothing)]
}

/// Whether the file shows what a sample's dilution means. Limits of its own include the dilution,
/// and so does the result. But a plant's own export prints our limits, and a column that is only headed
/// "Reporting limit" may be that too.
fn shows_dilution(context: &ReviewContext<'_>, study: &Study, result: &FoundResult) -> bool {
    let (table, row) = (context.table(result), &result.measurement);
    let column = context.source(result).column_of(LOQ);
    let differ = |ours| Likeness::of(study, row, ours, Decimal::ONE) == Likeness::Different;
    let has_limits = row.has(Column::Mdl)
        || (row.has(Column::Loq) && column.is_some_and(|it| LABS_LIMIT.is_in(&table.headings[it])));
    is_our_results_csv(&table.headings)
        || (has_limits && context.request.our_limits.iter().all(differ))
}

/// A lab's report usually has the dilution multiplied in, and a bench sheet usually has not.
pub(super) fn dilutions(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut diluted = Vec::new();
    for found in context.studies() {
        let open = found
            .results
            .iter()
            .filter(|it| it.kind() == Kind::Sample && is_yet_to_be_multiplied(&it.measurement));
        diluted.extend(open.filter(|it| !shows_dilution(context, &found.study, it)));
    }
    let included = [Exception::DilutionIncluded, Exception::WithoutLimits];
    let included = included.map(|it| Change::of(diluted.clone(), it));
    let multiply = "No: multiply them by it";
    let mut doubt = Doubt::new(context, Topic::Dilution, diluted.clone(), |rows| {
        let [result, factor] = [Column::Result, Column::Dilution].map(|it| quoted(diluted[0].get(it)));
        format!("A sample was diluted in {rows}, such as {result} with a dilution of {factor}. Do the results already include the dilution?")
    })
    .answer(Answer::Included, "Yes: they are final results", included)
    .or(Answer::Multiply, multiply, Exception::WithoutLimits);
    if diluted.iter().any(|it| it.measurement.has_own_limits()) {
        let wording = "They are another lab's: use the limits in the file";
        doubt = doubt.or(Answer::OwnLimits, wording, Exception::DilutionIncluded);
    }
    vec![doubt.likeliest(Answer::Multiply, Need::Answer)]
}

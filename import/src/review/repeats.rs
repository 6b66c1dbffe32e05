//! Several rows that may be one result. Counting a result several times makes an MDL too low.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::context::{ReviewContext, grouped};
use super::doubt::{Change, Doubt};
use crate::apply::{FoundResult, FoundStudy};
use crate::cell_patterns::unnumbered;
use crate::layout::Skip;
use crate::question::{Answer, Need, Topic};
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::{count, quoted};

/// This many results in the same order do not come twice by chance.
const RUN: usize = 5;

/// Asks about several rows that have one sample's ID, day and batch.
pub(super) fn one_sample(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let with_ids = context.studies().flat_map(|found| {
        let results = found.in_use().filter(|it| it.sample().is_some());
        grouped(results, |it| (it.location.table, it.sample()))
    });
    let is_copied = |all: &[&FoundResult]| {
        all.iter()
            .all(|it| it.get(Column::Result) == all[0].get(Column::Result))
    };
    // A sampling point may well be sampled twice in a day, and `chk 0.5` is a name and no ID.
    let is_repeated = |it: &Vec<&FoundResult>| {
        let id = it[0].get(Column::SampleId);
        it.len() > 1 && (it[0].kind() != Kind::Sample || is_copied(it)) && unnumbered(id) != id
    };
    let mut doubts = Vec::new();
    for (table, mut samples) in grouped(with_ids.map(|it| it.1), |it| it[0].location.table) {
        let all = samples.len();
        samples.retain(is_repeated);
        let are_most = samples.len() >= 4 && samples.len() * 2 > all;
        let (topic, likeliest) = if are_most || samples.iter().all(|it| is_copied(it)) {
            (Topic::OneSample, Answer::Join)
        } else {
            (Topic::SharedId, Answer::Keep)
        };
        let join = "One sample each: use its result once, or the mean of its readings";
        let doubt = Doubt::new(context, topic, samples.concat(), |rows| {
            let id = quoted(samples[0][0].get(Column::SampleId));
            let results = count(samples[0].len(), "result");
            format!("Some results in {rows} share an ID: {id} has {results}. What are they?")
        })
        .answer(Answer::Join, join, [Change::JoinRepeats(table)])
        .or_keep("Separate samples that share a name");
        doubts.push(doubt.likeliest(likeliest, Need::Answer));
    }
    doubts
}

/// Finds the results that repeat a run before them.
fn second_runs(found: &FoundStudy, kind: Kind) -> Vec<&FoundResult> {
    let results: Vec<_> = found
        .of_kind(kind)
        .filter(|it| it.number().is_some())
        .collect();
    // A copy may have every result twice running.
    let runs = results.chunk_by(|a, b| a.measurement == b.measurement);
    if runs.clone().all(|run| run.len() > 1) && runs.clone().count() >= RUN {
        return runs.flat_map(|run| &run[1..]).copied().collect();
    }
    let bits: Vec<_> = found.numbers(kind).into_iter().map(f64::to_bits).collect();
    let distinct = |all: &[u64]| all.iter().collect::<HashSet<_>>().len();
    let is_varied = bits.len() <= 60 && distinct(&bits) * 3 >= bits.len();
    let (mut first_at, mut seconds) = (HashMap::new(), BTreeSet::new());
    for (start, run) in bits.windows(RUN).enumerate() {
        let first = *first_at.entry(run).or_insert(start);
        let dates = |start: usize| {
            results[start..][..RUN]
                .iter()
                .map(|it| it.measurement.date())
        };
        let has_same_dates = || dates(first).eq(dates(start)) && !dates(first).any(str::is_empty);
        if first + RUN <= start && distinct(run) >= 4 && (is_varied || has_same_dates()) {
            seconds.extend(start..start + RUN);
        }
    }
    seconds.into_iter().map(|it| results[it]).collect()
}

pub(super) fn twice(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let again = |found| [Kind::Spike, Kind::Blank].map(|kind| second_runs(found, kind));
    let again = context.studies().flat_map(again).flatten();
    let doubt = Doubt::new(context, Topic::Twice, again, |rows| {
        format!(
            "The same run of results comes again in {rows}. Counting it twice makes an MDL too low. Is it a copy?"
        )
    });
    let doubt = doubt.or_leave_out("Yes: use it once", Skip::Repeat);
    vec![doubt.or_keep("No: they were measured again")]
}

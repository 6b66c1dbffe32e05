//! Several rows that may be one result. Counting a result several times makes an MDL too low.

use std::collections::{HashMap, HashSet};

use super::doubt::{Change, Doubt, ReviewContext, grouped, locations};
use crate::apply::{FoundResult, FoundStudy};
use crate::cell_patterns::unnumbered;
use crate::layout::Skip;
use crate::question::{Answer, Topic};
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::{count, quoted};

/// This many results in the same order do not come twice by chance.
const RUN: usize = 5;

/// Asks about several rows that have one sample's ID, day and batch.
pub(super) fn one_sample(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let samples = context.studies().flat_map(|found| {
        let results = found.in_use().filter(|it| it.sample().is_some());
        grouped(results, |it| (it.location.table, it.sample()))
            .into_iter()
            .map(|group| group.1)
    });
    let is_copied = |results: &&Vec<&FoundResult>| {
        results
            .iter()
            .all(|it| it.get(Column::Result) == results[0].get(Column::Result))
    };
    let doubt = |(table, samples): (usize, Vec<Vec<&FoundResult>>)| {
        // A sampling point may well be sampled twice in a day, and `chk 0.5` is a name and no ID.
        let is_repeated = |it: &&Vec<&FoundResult>| {
            let id = it[0].get(Column::SampleId);
            it.len() > 1 && (it[0].kind() != Kind::Sample || is_copied(it)) && unnumbered(id) != id
        };
        let repeated: Vec<_> = samples.iter().filter(is_repeated).collect();
        let is_one = repeated.iter().all(is_copied)
            || (repeated.len() >= 4 && repeated.len() * 2 > samples.len());
        let topic = if is_one {
            Topic::OneSample
        } else {
            Topic::SharedId
        };
        let doubt = context.doubt(
            topic,
            locations(repeated.iter().copied().flatten().copied()),
            |rows| {
                let first = repeated[0];
                format!(
                    "Some results in {rows} share an ID: {} has {}. What are they?",
                    quoted(first[0].get(Column::SampleId)),
                    count(first.len(), "result")
                )
            },
        );
        let doubt = doubt?.answer(
            Answer::Join,
            "One sample each: use its result once, or the mean of its readings",
            [Change::JoinRepeats(table)],
        );
        Some(
            doubt
                .or_keep("Separate samples that share a name")
                .likeliest(if is_one { Answer::Join } else { Answer::Keep }),
        )
    };
    grouped(samples, |it| it[0].location.table)
        .into_iter()
        .filter_map(doubt)
        .collect()
}

/// Finds the results that repeat a run before them.
fn second_runs(found: &FoundStudy, kind: Kind) -> Vec<&FoundResult> {
    let results: Vec<_> = found.of_kind(kind).collect();
    // A copy may have every result twice running.
    let runs: Vec<_> = results
        .chunk_by(|a, b| a.measurement == b.measurement)
        .take_while(|run| run.len() > 1)
        .collect();
    if runs.len() >= RUN
        && runs
            .iter()
            .all(|run| run.len() * runs.len() == results.len())
    {
        return runs.iter().flat_map(|run| &run[1..]).copied().collect();
    }
    let bits: Vec<_> = found.numbers(kind).into_iter().map(f64::to_bits).collect();
    let is_varied = bits.len() <= 60 && bits.iter().collect::<HashSet<_>>().len() * 3 >= bits.len();
    let (mut first_at, mut is_second) = (
        HashMap::with_capacity(bits.len()),
        vec![false; results.len()],
    );
    for (start, run) in bits.windows(RUN).enumerate() {
        let first = *first_at.entry(run).or_insert(start);
        let date = |place: usize| results[place].measurement.date();
        let has_same_dates = || {
            (0..RUN).all(|step| {
                !date(first + step).is_empty() && date(first + step) == date(start + step)
            })
        };
        if first + RUN <= start
            && run.iter().collect::<HashSet<_>>().len() >= 4
            && (is_varied || has_same_dates())
        {
            is_second[start..start + RUN].fill(true);
        }
    }
    results
        .into_iter()
        .zip(is_second)
        .filter(|it| it.1)
        .map(|it| it.0)
        .collect()
}

pub(super) fn twice(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let again = context
        .studies()
        .flat_map(|found| [Kind::Spike, Kind::Blank].map(|kind| second_runs(found, kind)));
    let doubt = context.doubt(Topic::Twice, locations(again.flatten()), |rows| {
        format!("The same run of results comes again in {rows}. Counting it twice makes an MDL too low. Is it a copy?")
    });
    Vec::from_iter(doubt.map(|it| {
        it.or_leave_out("Yes: use it once", Skip::Repeat)
            .or_keep("No: they were measured again")
    }))
}

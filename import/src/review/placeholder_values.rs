//! Results that may stand for something else: a word, a code such as -88, a limit, or zero.

use super::doubt::{Doubt, ReviewContext, grouped, locations, named};
use crate::apply::{FoundResult, FoundStudy, ParsedResult};
use crate::cell_patterns::number;
use crate::layout::Skip;
use crate::question::{Answer, Need, Topic};
use crate::role::{LOQ, MDL, Role};
use crate::vocabulary::LIMIT;
use mdl_engine::stats::median;
use mdl_engine::stats::number::{at_most, show_up_to};
use mdl_engine::study::reading::NumberParts;
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::quoted;

/// What is less likely than this is no coincidence.
const BY_CHANCE: f64 = 2e-4;

fn nearly_equal(a: f64, b: f64) -> bool {
    at_most(a, b) && at_most(b, a)
}

/// Gives the last digit that any of the results is written to.
fn step<'a>(results: impl Iterator<Item = &'a FoundResult>) -> f64 {
    let places = |it: &FoundResult| {
        NumberParts::of(it.get(Column::Result))
            .digits
            .split_once('.')
            .map_or(0, |it| it.1.len())
    };
    10_f64.powi(-(results.take(100).map(places).max().unwrap_or(0).min(20) as i32))
}

/// Finds the codes such as -1, -88 or 9999, far from every real result.
fn codes(found: &FoundStudy) -> impl Iterator<Item = &FoundResult> {
    let is_code = |value: f64| {
        let digits = || (value.abs() as u32).to_string();
        let is_one_digit = |digit: &&str| digits() == digit.repeat(digits().len());
        value.fract() == 0.0
            && value.abs() < 1e9
            && (value <= -1.0 || value >= 99.0)
            && (digits() == "1" || ["7", "8", "9"].iter().any(is_one_digit))
    };
    let usual = found
        .in_use()
        .filter_map(FoundResult::number)
        .filter(|it| !is_code(*it));
    let most = usual.map(f64::abs).fold(0.0, f64::max);
    let is_far = move |value: f64| value.abs() > most * if value < 0.0 { 1.5 } else { 5.0 };
    found
        .in_use()
        .filter(move |it| it.number().is_some_and(|it| is_code(it) && is_far(it)))
}

pub(super) fn words_and_codes(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_word = |it: &&FoundResult| {
        it.value == ParsedResult::Unreadable
            && !it
                .get(Column::Result)
                .contains(|c: char| c.is_ascii_digit() || c == '#')
    };
    // Leaving a word is safe, because the worksheet marks it.
    let of_word = |(text, results): (&str, Vec<&FoundResult>)| {
        let doubt = context.doubt(Topic::Word(text.into()), locations(results), |rows| {
            format!("What does the result {} mean, in {rows}?", quoted(text))
        });
        let doubt = doubt?
            .or_keep("I do not know: mark it to be corrected")
            .or_non_detects("A non-detect");
        Some(
            doubt
                .or_leave_out("No result: leave it out", Skip::Answer)
                .needing(Need::Look),
        )
    };
    let of_code = |(code, results): (String, Vec<&FoundResult>)| {
        // Nines are the usual code for a missing value.
        let is_missing = code.contains('9') || results.iter().any(|it| it.kind() == Kind::Spike);
        let doubt = context.doubt(Topic::Code(code.clone()), locations(results), |rows| {
            format!("The result {code}, in {rows}, looks like a code. What does it mean?")
        });
        let doubt = doubt?
            .or_non_detects("A non-detect")
            .or_leave_out("No result: leave it out", Skip::Answer)
            .or_keep("A measured value");
        Some(doubt.likeliest(if is_missing {
            Answer::LeaveOut
        } else {
            Answer::NonDetect
        }))
    };
    let words = grouped(context.results().filter(is_word), |it| {
        it.get(Column::Result)
    });
    let codes = grouped(context.studies().flat_map(codes), |it| {
        show_up_to(it.number().unwrap_or_default(), 12)
    });
    words
        .into_iter()
        .take(3)
        .filter_map(of_word)
        .chain(codes.into_iter().filter_map(of_code))
        .collect()
}

/// Finds a study's blanks or samples that are exactly a limit in their row, or this share of it,
/// more often than readings would be.
fn at_limit<'a>(
    context: &ReviewContext<'_>,
    found: &'a FoundStudy,
    [table, column]: [usize; 2],
    share: f64,
) -> Vec<&'a FoundResult> {
    let unspiked: Vec<_> = found
        .in_use()
        .filter(|it| it.location.table == table && it.kind() != Kind::Spike)
        .filter_map(|it| Some((it, it.number()?)))
        .collect();
    let is_share = |it: &&(&FoundResult, f64)| {
        it.1 > 0.0
            && number(context.row(it.0.location).get(column))
                .is_some_and(|limit| nearly_equal(it.1, limit * share))
    };
    let found_at: Vec<_> = unspiked.iter().filter(is_share).collect();
    // Readings that happen to be there have others below them.
    let least = found_at.iter().map(|it| it.1).fold(f64::MAX, f64::min);
    let is_common = found_at.len() >= 2;
    let is_far_above =
        found_at.len() >= 3 && median(unspiked.iter().map(|it| it.1.abs())) < Some(least / 4.0);
    let is_suspect = (is_common && unspiked.iter().all(|it| it.1 >= least))
        || ((is_common || is_far_above) && least >= 8.0 * step(found.in_use()));
    found_at
        .iter()
        .filter(|_| is_suspect)
        .map(|it| it.0)
        .collect()
}

pub(super) fn limits(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (table, layout) in context.read_tables() {
        let is_limit = |it: &usize| {
            matches!(layout.roles[*it], MDL | LOQ)
                || (matches!(layout.roles[*it], Role::Ignored | Role::ExistingMdl)
                    && LIMIT.is_in(&layout.headings[*it]))
        };
        for (column, is_half) in (0..layout.roles.len())
            .filter(is_limit)
            .flat_map(|it| [(it, false), (it, true)])
        {
            let (share, what) = if is_half {
                (0.5, "half the limit")
            } else {
                (1.0, "the limit")
            };
            let results = context
                .studies()
                .flat_map(|found| at_limit(context, found, [table, column], share));
            let doubt = context.doubt(
                Topic::AtLimit { column, is_half },
                locations(results),
                |rows| {
                    format!(
                        "The result is exactly {what} under {} in {rows}. What is it?",
                        context.column_name(table, column)
                    )
                },
            );
            doubts.extend(doubt.map(|it| {
                it.or_non_detects("A non-detect, written so")
                    .or_keep("A measured value")
            }));
        }
    }
    doubts
}

/// Finds the blanks that are one number far more often than their last digit allows.
fn too_often(found: &FoundStudy) -> Option<Vec<&FoundResult>> {
    found
        .in_use()
        .all(|it| it.value != ParsedResult::NonDetect)
        .then_some(())?;
    let mut numbers = found.numbers(Kind::Blank);
    numbers.sort_unstable_by(f64::total_cmp);
    let same = numbers
        .chunk_by(|a, b| at_most(*b, *a))
        .max_by_key(|run| run.len())
        .filter(|run| run.len() >= 3)?;
    let (value, count) = (same[0], same.len());
    let distances: Vec<_> = numbers
        .iter()
        .filter(|it| !nearly_equal(**it, value))
        .map(|it| (it - value).abs())
        .collect();
    let step = step(found.of_kind(Kind::Blank));
    let neighbors = distances
        .iter()
        .filter(|distance| **distance < 2.5 * step)
        .count();
    // This is roughly the chance of so many ties, were they all to spread as the others do.
    let is_no_chance = median(distances).is_none_or(|distance| {
        let ways: f64 = (0..count)
            .map(|it| ((numbers.len() - it) as f64 / (it + 1) as f64).ln())
            .sum();
        ways + (count - 1) as f64 * (step / (3.5 * distance)).min(1.0).ln() < BY_CHANCE.ln()
    });
    let is_it = |it: &&FoundResult| it.number().is_some_and(|it| nearly_equal(it, value));
    (at_most(5.0 * step, value) && neighbors * 2 < count && is_no_chance)
        .then(|| found.of_kind(Kind::Blank).filter(is_it).collect())
}

pub(super) fn repeated(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let found: Vec<_> = context
        .studies()
        .filter_map(|found| Some((found, too_often(found)?)))
        .collect();
    let doubt = found.first().and_then(|(study, same)| {
        let (value, blanks) = (same[0].number()?, study.numbers(Kind::Blank));
        let is_an_end = blanks.iter().all(|it| *it <= value) || blanks.iter().all(|it| *it >= value);
        let (results, text) = (locations(found.iter().flat_map(|it| it.1.iter().copied())), same[0].get(Column::Result));
        let doubt = context.doubt(Topic::Repeated(text.into()), results, |rows| {
            format!("Many blanks are one and the same number, such as {text}, in {rows}. Is that a limit, written in place of a non-detect?")
        });
        let doubt = doubt?.or_non_detects("Yes: they are non-detects").or_keep("No: they are measured values");
        Some(doubt.likeliest(if is_an_end { Answer::NonDetect } else { Answer::Keep }))
    });
    Vec::from_iter(doubt)
}

/// Some systems write 0 for a non-detect, and some plants for a day with no sample. Chlorine and
/// bacteria can really be zero, so nothing is suggested for samples.
pub(super) fn zeros(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_zero = |it: &&FoundResult| it.number() == Some(0.0);
    let of_kind = |kind: Kind| {
        let has_many = |it: &&FoundStudy| {
            let zeros = it.of_kind(kind).filter(is_zero).count();
            // Even two days with no sample lower a month's average.
            zeros * 5 > it.of_kind(kind).count() || (kind == Kind::Sample && zeros > 1)
        };
        let studies: Vec<_> = context.studies().filter(has_many).collect();
        let results = studies
            .iter()
            .flat_map(|it| it.of_kind(kind))
            .filter(is_zero);
        let doubt = context.doubt(Topic::Zeros(kind), locations(results), |_| {
            format!(
                "Some {}s of {} are exactly 0. What is a zero here?",
                kind.name(),
                named(studies.iter().copied())
            )
        });
        let doubt = doubt?
            .answer(Answer::Measured, "A measured value", [])
            .or_non_detects("A non-detect");
        Some(match kind {
            Kind::Sample => doubt.or_leave_out("No sample was taken: leave it out", Skip::Answer),
            _ => doubt.needing(Need::Look),
        })
    };
    [Kind::Blank, Kind::Sample]
        .into_iter()
        .filter_map(of_kind)
        .collect()
}

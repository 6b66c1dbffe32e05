//! Results that may stand for something else: a word, a code such as -88, a limit, or zero.

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped, locations, named};
use super::summary_stats::{SummaryStats, step};
use crate::apply::{FoundResult, FoundStudy, ParsedResult};
use crate::cell_patterns::{mentions, number};
use crate::layout::{LOQ, MDL, Role, Skip, Then};
use mdl_engine::stats::median;
use mdl_engine::stats::number::{at_most, show_up_to};
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::{count, quoted};

/// What is less likely than this is no coincidence.
const BY_CHANCE: f64 = 2e-4;

fn nearly_equal(a: f64, b: f64) -> bool {
    at_most(a, b) && at_most(b, a)
}

/// Asks about a word such as `N/A` or `--`. Leaving it is safe, because the worksheet marks it.
pub(super) fn words(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_word = |result: &&FoundResult| {
        result.value == ParsedResult::Unreadable
            && !result
                .get(Column::Result)
                .contains(|c: char| c.is_ascii_digit() || c == '#')
    };
    let doubt = |(text, results): (&str, Vec<&FoundResult>)| {
        let locations = locations(results);
        Doubt::new(
            context.layout_key(locations[0], format!("word:{text}")),
            format!(
                "What does the result {} mean, in {}?",
                quoted(text),
                context.rows(&locations)
            ),
        )
        .safe_if(true)
        .or_keep("I do not know: mark it on the worksheet")
        .or_non_detects("A non-detect", &locations)
        .or_leave_out("No result: leave it out", &locations, Skip::Answer)
    };
    grouped(context.results().filter(is_word), |result| {
        result.get(Column::Result)
    })
    .into_iter()
    .take(3)
    .map(doubt)
    .collect()
}

/// Asks about a code such as -1, -88 or 9999, far from every real result.
pub(super) fn codes(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_code = |value: f64| {
        value.fract() == 0.0 && value.abs() < 1e9 && (value <= -1.0 || value >= 99.0) && {
            let digits = (value.abs() as u32).to_string();
            digits == "1"
                || ["7", "8", "9"]
                    .iter()
                    .any(|digit| digits == digit.repeat(digits.len()))
        }
    };
    let mut coded = Vec::new();
    for found in context
        .studies()
        .filter(|found| found.in_use().filter_map(FoundResult::number).any(is_code))
    {
        let usual = found
            .in_use()
            .filter_map(FoundResult::number)
            .filter(|value| !is_code(*value))
            .map(f64::abs);
        let most = usual.fold(0.0, f64::max);
        let is_far = |value: f64| value.abs() > most * if value < 0.0 { 1.5 } else { 5.0 };
        coded.extend(found.in_use().filter(|result| {
            result
                .number()
                .is_some_and(|value| is_code(value) && is_far(value))
        }));
    }
    let doubt = |(code, results): (String, Vec<&FoundResult>)| {
        let is_of_blanks = results.iter().all(|result| result.kind() != Kind::Spike);
        let locations = locations(results);
        Doubt::new(
            context.layout_key(locations[0], format!("code:{code}")),
            format!(
                "The result {code}, in {}, looks like a code. What does it mean?",
                context.rows(&locations)
            ),
        )
        .or_non_detects("A non-detect", &locations)
        .or_leave_out("No result: leave it out", &locations, Skip::Answer)
        .or_keep("A measured value")
        .likeliest(if is_of_blanks && code.starts_with('-') {
            "non-detect"
        } else {
            "out"
        })
    };
    grouped(coded, |result| {
        show_up_to(result.number().unwrap_or_default(), 12)
    })
    .into_iter()
    .map(doubt)
    .collect()
}

/// Asks about blanks or samples that are exactly an unused column's limit, or half of it.
pub(super) fn limits(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (table, block) in context.tables() {
        let is_limit = |column: &usize| {
            matches!(
                block.roles[*column],
                Role::Ignored | Role::ExistingMdl | MDL | LOQ
            ) && mentions(
                &block.headings[*column],
                "limit mdl idl dl rl mrl lod loq lor pql ql",
            )
        };
        for (column, (share, what)) in (0..block.roles.len()).filter(is_limit).flat_map(|column| {
            [(1.0, "the limit"), (0.5, "half the limit")].map(|share| (column, share))
        }) {
            let mut all = Vec::new();
            for found in context.studies() {
                let unspiked: Vec<_> = found
                    .in_use()
                    .filter(|result| result.location.block == table && result.kind() != Kind::Spike)
                    .filter_map(|result| Some((result, result.number()?)))
                    .collect();
                let is_share = |found: &&(&FoundResult, f64)| {
                    found.1 > 0.0
                        && number(context.row(found.0.location).get(column))
                            .is_some_and(|limit| nearly_equal(found.1, limit * share))
                };
                let at_limit: Vec<_> = unspiked.iter().filter(is_share).collect();
                // Readings that happen to be there have others below them.
                let least = at_limit
                    .iter()
                    .map(|found| found.1)
                    .fold(f64::MAX, f64::min);
                let below = unspiked.iter().filter(|found| found.1 < least).count();
                let step = step(unspiked.iter().map(|found| found.0))
                    .min(step(found.of_kind(Kind::Spike)));
                let is_common = at_limit.len() >= 2 && at_limit.len() * 5 >= unspiked.len();
                let is_far_above = at_limit.len() >= 3
                    && median(unspiked.iter().map(|found| found.1.abs())) < Some(least / 4.0);
                if (is_common && below == 0) || ((is_common || is_far_above) && least >= 8.0 * step)
                {
                    all.extend(at_limit.iter().map(|found| found.0.location));
                }
            }
            if let Some(first) = all.first() {
                let text = format!(
                    "The result is exactly {what} under {} in {}. What is it?",
                    block.column_name(column),
                    context.rows(&all)
                );
                let doubt = Doubt::new(
                    context.layout_key(*first, format!("limit:{column}:{share}")),
                    text,
                );
                doubts.push(
                    doubt
                        .or_non_detects("A non-detect, written so", &all)
                        .or_keep("A measured value"),
                );
            }
        }
    }
    doubts
}

/// The blanks that are one number far more often than their last digit allows.
fn too_often(found: &FoundStudy) -> Option<Vec<&FoundResult>> {
    found
        .in_use()
        .all(|result| result.value != ParsedResult::NonDetect)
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
        .filter(|other| !nearly_equal(**other, value))
        .map(|other| (other - value).abs())
        .collect();
    let step = if distances.is_empty() {
        step(found.in_use())
    } else {
        step(found.of_kind(Kind::Blank))
    };
    let neighbours = distances
        .iter()
        .filter(|distance| **distance < 2.5 * step)
        .count();
    // Roughly the chance of so many ties, were they all to spread as the others do.
    let is_no_chance = || {
        median(distances).is_none_or(|distance| {
            let tie = (step / (3.5 * distance)).min(1.0);
            let ways: f64 = (0..count)
                .map(|place| ((numbers.len() - place) as f64 / (place + 1) as f64).ln())
                .sum();
            ways + (count - 1) as f64 * tie.ln() < BY_CHANCE.ln()
        })
    };
    let is_it = |result: &&FoundResult| {
        result
            .number()
            .is_some_and(|number| nearly_equal(number, value))
    };
    (at_most(5.0 * step, value) && neighbours * 2 < count && is_no_chance())
        .then(|| found.of_kind(Kind::Blank).filter(is_it).collect())
}

pub(super) fn repeated(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let found: Vec<_> = context
        .studies()
        .filter_map(|found| Some((found, too_often(found)?)))
        .collect();
    let Some((first, same)) = found.first() else {
        return vec![];
    };
    let locations = locations(found.iter().flat_map(|found| found.1.iter().copied()));
    let text = format!(
        "Many blanks are one and the same number: {} of {} are {}{}. Is that a limit, written in place of a non-detect?",
        count(same.len(), "blank"),
        first.study.name(),
        same[0].get(Column::Result),
        if found.len() > 1 {
            format!(
                ", and so on for {}",
                named(found[1..].iter().map(|found| found.0))
            )
        } else {
            String::new()
        },
    );
    let is_likely = SummaryStats::of(&first.numbers(Kind::Blank))
        .is_some_and(|blanks| [Some(blanks.least), Some(blanks.most)].contains(&same[0].number()));
    let doubt = Doubt::new(
        context.layout_key(
            locations[0],
            format!("repeated@{}", same[0].get(Column::Result)),
        ),
        text,
    )
    .or_non_detects("Yes: they are non-detects", &locations);
    vec![
        doubt
            .or_keep("No: they are measured values")
            .likeliest(if is_likely { "non-detect" } else { "keep" }),
    ]
}

/// Some systems write 0 for a non-detect, which would change the blank rule.
pub(super) fn zeros(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_zero = |result: &&FoundResult| result.number() == Some(0.0);
    let has_many = |found: &&FoundStudy| {
        found.of_kind(Kind::Blank).filter(is_zero).count() * 5 > found.of_kind(Kind::Blank).count()
    };
    let studies: Vec<_> = context.studies().filter(has_many).collect();
    if studies.is_empty() {
        return vec![];
    }
    // A zero means the same throughout a table.
    let tables: Vec<_> = studies
        .iter()
        .filter_map(|found| found.results.first())
        .map(|result| result.location.block)
        .collect();
    let blanks = context
        .studies()
        .flat_map(|found| found.of_kind(Kind::Blank));
    let mut locations = locations(
        blanks
            .filter(is_zero)
            .filter(|result| tables.contains(&result.location.block)),
    );
    locations.extend(super::doubt::locations(
        studies
            .iter()
            .flat_map(|found| found.of_kind(Kind::Blank).filter(is_zero)),
    ));
    let text = format!(
        "Many blanks of {} are exactly 0. What is a zero here?",
        named(studies)
    );
    let doubt = Doubt::new(context.layout_key(locations[0], "zeros".into()), text)
        .safe_if(true)
        .answer("measured", "A measured value", []);
    vec![doubt.answer(
        "non-detect",
        "A non-detect",
        [LayoutChange::Results(locations, Then::NonDetect)],
    )]
}

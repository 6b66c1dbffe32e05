//! Results that may stand for something else: a word, a code such as -88, a limit, or zero.

use std::cmp::Ordering;

use super::context::{ReviewContext, grouped, named};
use super::doubt::Doubt;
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
const BY_CHANCE: f64 = 2e-5;

fn nearly_equal(a: f64, b: f64) -> bool {
    at_most(a, b) && at_most(b, a)
}

/// Gives the last digit that any of the results is written to.
fn step<'a>(results: impl Iterator<Item = &'a FoundResult>) -> f64 {
    let digits = results
        .take(100)
        .map(|it| NumberParts::of(it.get(Column::Result)).digits);
    let places = digits
        .filter_map(|it| Some(it.split_once('.')?.1.len()))
        .max();
    10_f64.powi(-(places.unwrap_or(0).min(20) as i32))
}

/// Finds the codes such as -1, -88 or 9999, far from every real result.
fn codes(found: &FoundStudy) -> impl Iterator<Item = &FoundResult> {
    let is_code = |value: f64| {
        let is_one_digit = |digits: String| {
            digits == "1"
                || ['7', '8', '9']
                    .iter()
                    .any(|it| digits.chars().all(|c| c == *it))
        };
        value.fract() == 0.0
            && (value <= -1.0 || value >= 99.0)
            && is_one_digit(value.abs().to_string())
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
    let (mut doubts, is_digit) = (Vec::new(), |c: char| c.is_ascii_digit() || c == '#');
    let unreadable = context
        .results()
        .filter(|it| it.value == ParsedResult::Unreadable);
    let words = grouped(unreadable, |it| it.get(Column::Result)).into_iter();
    for (text, results) in words.filter(|it| !it.0.contains(is_digit)).take(3) {
        // Leaving a word is safe, because the worksheet marks it.
        let doubt = Doubt::new(context, Topic::Word(text.into()), results, |rows| {
            format!("What does the result {} mean, in {rows}?", quoted(text))
        })
        .or_keep("I do not know: mark it to be corrected")
        .or_non_detects("A non-detect")
        .or_leave_out("No result: leave it out", Skip::Answer);
        doubts.push(doubt.preselected());
    }
    let shown = |it: &&FoundResult| show_up_to(it.number().unwrap_or_default(), 12);
    for (code, results) in grouped(context.studies().flat_map(codes), shown) {
        // Nines are the usual code for a missing value.
        let is_missing = code.contains('9') || results.iter().any(|it| it.kind() == Kind::Spike);
        let likeliest = if is_missing {
            Answer::LeaveOut
        } else {
            Answer::NonDetect
        };
        let doubt = Doubt::new(context, Topic::Code(code.clone()), results, |rows| {
            format!("The result {code}, in {rows}, looks like a code. What does it mean?")
        })
        .or_non_detects("A non-detect")
        .or_leave_out("No result: leave it out", Skip::Answer)
        .or_keep("A measured value");
        doubts.push(doubt.likeliest(likeliest, Need::Answer));
    }
    doubts
}

/// Finds a study's blanks or samples that are exactly a limit in their row, or this share of it,
/// more often than readings would be.
fn at_limit(found: &FoundStudy, limit: impl Fn(&FoundResult) -> Option<f64>) -> Vec<&FoundResult> {
    let unspiked = found.in_use().filter(|it| it.kind() != Kind::Spike);
    let is_at = |it: &&FoundResult| {
        it.number()
            .zip(limit(it))
            .is_some_and(|(own, limit)| own > 0.0 && nearly_equal(own, limit))
    };
    let mut found_at: Vec<_> = unspiked.clone().filter(is_at).collect();
    let least = found_at
        .iter()
        .filter_map(|it| it.number())
        .fold(f64::MAX, f64::min);
    // Readings that happen to be there have others below them, and few digits.
    let are_lowest = unspiked
        .filter_map(FoundResult::number)
        .all(|it| it >= least);
    if found_at.len() < 2 || !(are_lowest || least >= 8.0 * step(found.in_use())) {
        found_at.clear();
    }
    found_at
}

pub(super) fn limits(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (table, layout) in context.tables.iter().enumerate() {
        let is_limit = |it: &usize| match layout.roles[*it] {
            Role::Ignored | Role::ExistingMdl => LIMIT.is_in(&layout.headings[*it]),
            role => matches!(role, MDL | LOQ),
        };
        let columns = (0..layout.roles.len()).filter(is_limit);
        for (column, is_half) in columns.flat_map(|it| [(it, false), (it, true)]) {
            let (share, what) = if is_half {
                (0.5, "half the")
            } else {
                (1.0, "the")
            };
            let limit = |it: &FoundResult| {
                let text = (it.location.table == table).then(|| context.row(it).get(column))?;
                Some(number(text)? * share)
            };
            let results = context.studies().flat_map(|it| at_limit(it, limit));
            let (topic, under) = (
                Topic::AtLimit { column, is_half },
                context.column_name(table, column),
            );
            let doubt = Doubt::new(context, topic, results, |rows| {
                format!("The result is exactly {what} limit under {under} in {rows}. What is it?")
            });
            let doubt = doubt.or_non_detects("A non-detect, written so");
            doubts.push(doubt.or_keep("A measured value"));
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
    let found = context
        .studies()
        .filter_map(|it| Some((it, too_often(it)?)));
    let found: Vec<_> = found.collect();
    let Some((study, same)) = found.first() else {
        return vec![];
    };
    let (text, others) = (same[0].get(Column::Result), study.numbers(Kind::Blank));
    let has_side = |side| {
        others
            .iter()
            .any(|it| Some(*it).partial_cmp(&same[0].number()) == Some(side))
    };
    let is_inside = has_side(Ordering::Less) && has_side(Ordering::Greater);
    let likeliest = if is_inside {
        Answer::Keep
    } else {
        Answer::NonDetect
    };
    let results = found.iter().flat_map(|it| it.1.iter().copied());
    let doubt = Doubt::new(context, Topic::Repeated(text.into()), results, |rows| {
        format!("Many blanks are one and the same number, such as {text}, in {rows}. Is that a limit, written in place of a non-detect?")
    })
    .or_non_detects("Yes: they are non-detects")
    .or_keep("No: they are measured values");
    vec![doubt.likeliest(likeliest, Need::Answer)]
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
        let (noun, names) = (kind.name(), named(&studies));
        let doubt = Doubt::new(context, Topic::Zeros(kind), results, |_| {
            format!("Some {noun}s of {names} are exactly 0. What is a zero here?")
        })
        .answer(Answer::Measured, "A measured value", [])
        .or_non_detects("A non-detect");
        match kind {
            Kind::Sample => doubt.or_leave_out("No sample was taken: leave it out", Skip::Answer),
            _ => doubt.preselected(),
        }
    };
    [Kind::Blank, Kind::Sample].map(of_kind).into()
}

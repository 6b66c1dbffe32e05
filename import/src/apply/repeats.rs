//! Making one result of several rows of one sample.

use std::collections::HashMap;

use rust_decimal::Decimal;

use super::outcome::{FoundResult, FoundStudy, ParsedResult};
use crate::layout::TableLayout;
use mdl_engine::study::reading::{Comma, read_number};
use mdl_engine::study::{Column, Measurement};

/// Gives the mean, with up to two more decimal places than its results, or `None` unless all are
/// numbers.
fn mean(results: &[&FoundResult]) -> Option<String> {
    let numbers = results
        .iter()
        .map(|result| read_number(result.get(Column::Result), "", Comma::Open).ok()?);
    let numbers: Vec<_> = numbers.collect::<Option<_>>()?;
    let places = numbers.iter().map(Decimal::scale).max()?;
    let sum = numbers
        .iter()
        .try_fold(Decimal::ZERO, |sum, number| sum.checked_add(*number))?;
    let mut mean = sum
        .checked_div(numbers.len().into())?
        .round_dp(places + 2)
        .normalize();
    mean.rescale(mean.scale().max(places));
    Some(mean.to_string())
}

/// The first row of a sample stands for them all. A mix of numbers and non-detects has no mean, so
/// it is kept as text, which the worksheet marks.
fn joined(results: &[&FoundResult]) -> Measurement {
    let distinct = |column| {
        let mut texts = Vec::new();
        for text in results
            .iter()
            .take(50)
            .map(|result| result.get(column))
            .filter(|text| !text.is_empty())
        {
            texts.extend((!texts.contains(&text)).then_some(text));
        }
        texts
    };
    let texts = distinct(Column::Result);
    let is_none_detected = results
        .iter()
        .all(|result| result.value == ParsedResult::NonDetect);
    let result = match texts[..] {
        [first, ..] if texts.len() == 1 || is_none_detected => first.into(),
        _ => mean(results).unwrap_or_else(|| format!("Mean of {}", texts.join("; "))),
    };
    results[0]
        .measurement
        .clone()
        .with(Column::Result, &result)
        .with(Column::Comment, &distinct(Column::Comment).join("; "))
}

pub(super) fn join(found: &mut FoundStudy, tables: &[TableLayout]) {
    let (mut places, mut groups) = (HashMap::new(), Vec::<Vec<&FoundResult>>::new());
    for result in &found.results {
        let sample = result
            .sample()
            .filter(|_| tables[result.location.table].joins_repeats);
        let place = sample.map_or(groups.len(), |sample| {
            *places
                .entry((result.location.table, sample))
                .or_insert(groups.len())
        });
        groups.resize(groups.len().max(place + 1), vec![]);
        groups[place].push(result);
    }
    let results = groups
        .iter()
        .map(|group| FoundResult::new(joined(group), group[0].location))
        .collect();
    found.results = results;
}

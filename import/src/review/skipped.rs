//! Rows that were left out, and look as if they should not have been.

use std::collections::HashMap;

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped};
use super::summary_stats::SummaryStats;
use crate::apply::{ParsedResult, ResultLocation};
use crate::asking::stored_label;
use crate::asking::{Key, TABLE_KINDS};
use crate::cell_patterns::{is_total, is_value, number};
use crate::guess::kinds::Says;
use crate::layout::{Block, Classification, Role, Skip, SkippedRow};
use crate::names;
use mdl_engine::stats::median;
use mdl_engine::study::{Kind, field};
use mdl_engine::words::quoted;

/// Replicates spread less than this share of their mean, nearly always.
const MOST_SPREAD: f64 = 0.4;

/// With nothing in a table to go by, the user says what all of it holds.
pub(super) fn unknown_kind(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let doubt =
        |(number, block): (usize, &Block)| {
            let Classification::All(guess) = block.classification else {
                return None;
            };
            let is_like_replicates = context.studies().all(|found| {
                let results: Vec<_> = found
                    .in_use()
                    .filter(|result| result.location.block == number)
                    .collect();
                let numbers: Vec<_> = results
                    .iter()
                    .filter_map(|result| result.number())
                    .collect();
                results
                    .iter()
                    .all(|result| result.value != ParsedResult::NonDetect)
                    && SummaryStats::of(&numbers).is_none_or(|spread| {
                        spread.n >= 3 && spread.least > 0.0 && spread.sd < MOST_SPREAD * spread.mean
                    })
            });
            let text = match block.name(context.file) {
                name if context.tables().count() > 1 => {
                    format!("What are the results in {}?", quoted(&name))
                }
                _ => "What are these results?".into(),
            };
            let doubt = Doubt::new(Key::kind(block), text)
                .safe_if(guess == Kind::Blank || is_like_replicates)
                .likeliest(guess.name());
            Some(TABLE_KINDS.iter().zip(Kind::ALL).fold(
                doubt,
                |doubt, ((value, wording), kind)| {
                    doubt.answer(
                        value,
                        wording,
                        (kind != guess).then_some(LayoutChange::WholeKind(number, kind)),
                    )
                },
            ))
        };
    let has_results = |number: usize| {
        context
            .results()
            .any(|result| result.location.block == number)
    };
    context
        .tables()
        .filter(|table| context.remarks[table.0].is_kind_unknown && has_results(table.0))
        .filter_map(doubt)
        .collect()
}

/// Asks about rows of an ignored type whose results are like the blanks' or the spikes'.
pub(super) fn like_results(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (table, block) in context
        .tables()
        .filter(|table| !context.remarks[table.0].left_out.is_empty())
    {
        let spiked = context.studies().filter_map(|found| {
            let usual = median(found.numbers(Kind::Spike)).filter(|usual| *usual > 0.0)?;
            Some((
                names::key(found.study.get(&field::ANALYTE)),
                (usual, found.of_kind(Kind::Blank).next().is_some()),
            ))
        });
        let spiked: HashMap<_, _> = spiked.collect();
        let ignored = context.outcome.skipped[table].iter().filter_map(
            |SkippedRow { place, why }| match why {
                Skip::Type(label) => Some((label.to_lowercase(), *place)),
                _ => None,
            },
        );
        let places: HashMap<_, _> = grouped(ignored, |found| found.0.clone())
            .into_iter()
            .collect();
        for label in &context.remarks[table].left_out {
            let Some(places) = places.get(&label.text.to_lowercase()) else {
                continue;
            };
            // Each result as a share of its analyte's spikes, and whether that has blanks.
            let share = |(_, place): &(String, usize)| {
                let (source, row) = (&block.sources[0], block.table(context.file).row(*place));
                let (usual, has_blanks) =
                    spiked.get(&names::key(source.get(&row, Role::Analyte)))?;
                let text = source.reading(&row).text;
                Some((
                    number(text).or(is_value(text).then_some(0.0))? / usual,
                    *has_blanks,
                ))
            };
            let shares: Vec<_> = places.iter().take(100).filter_map(share).collect();
            let mostly = |test: fn(f64) -> bool| {
                !shares.is_empty()
                    && shares.iter().filter(|found| test(found.0)).count() * 5 >= shares.len() * 4
            };
            let is_like_spikes = mostly(|share| (0.5..=1.5).contains(&share));
            let is_by_type = matches!(block.classification, Classification::By(label_parts, _) if !label_parts.by_id);
            let (kind, is_safe) = match label.says {
                Says::Kind(Kind::Blank, _) | Says::BlankOrOtherQc => (Kind::Blank, false),
                Says::Kind(..) if is_like_spikes => (Kind::Spike, false),
                Says::Nothing if shares.len() >= 3 && is_like_spikes => (Kind::Spike, false),
                Says::Nothing
                    if shares.len() >= 3
                        && mostly(|share| share < 0.5)
                        && (is_by_type || !shares[0].1) =>
                {
                    (Kind::Blank, shares[0].1)
                }
                _ => continue,
            };
            let what = if kind == Kind::Blank {
                "method blanks"
            } else {
                "MDL spikes"
            };
            let locations: Vec<_> = places
                .iter()
                .map(|(_, place)| ResultLocation {
                    block: table,
                    source: 0,
                    place: *place,
                })
                .collect();
            let named = if label.text.starts_with('(') {
                String::new()
            } else {
                format!(", named {},", quoted(&label.text))
            };
            let text = format!(
                "The results in {}{named} are left out, but may be {what}. Are they?",
                context.rows(&locations)
            );
            let doubt = Doubt::new(
                Key::of_layout(
                    &block.signature,
                    format!("like:{}", stored_label(&label.text)),
                ),
                text,
            );
            let take = LayoutChange::LabelKind(table, label.text.clone(), kind);
            let are_the_only_blanks =
                label.says == Says::BlankOrOtherQc && !shares.iter().any(|found| found.1);
            doubts.push(
                doubt
                    .safe_if(is_safe)
                    .likeliest(if are_the_only_blanks { "take" } else { "keep" })
                    .or_keep("No: leave those rows out")
                    .answer("take", &format!("Yes: they are {what}"), [take]),
            );
        }
    }
    doubts
}

/// Asks about rows that could not be placed, and yet have a result.
pub(super) fn misplaced(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (number, block) in context.tables().filter(|table| !table.1.sources.is_empty()) {
        let locations = |wanted: &Skip| -> Vec<_> {
            let rows = block.not_data.iter().filter(|row| row.why == *wanted);
            rows.map(|row| ResultLocation {
                block: number,
                source: 0,
                place: row.place,
            })
            .collect()
        };
        let wide = locations(&Skip::TooWide);
        if !wide.is_empty() {
            let text = format!(
                "There are more cells than headings in {}. A name or number with a comma in it needs quotation marks: \
                 correct the file, and import it again.",
                context.rows(&wide)
            );
            doubts.push(
                Doubt::new(Key::of_file(format!("wide@{number}")), text)
                    .or_keep("Import it now, without those rows"),
            );
        }
        let usual = block.data.first().map_or(0, |place| {
            block.table(context.file).row(*place).filled().len()
        });
        let mut above = locations(&Skip::Above);
        above.retain(|location| {
            let (row, label) = (context.row(*location), context.row(*location).get(0));
            is_value(row.get(context.column(*location)))
                && row.filled().len() == usual
                && is_total(label).is_none()
                && (usual > 2 || is_value(label))
        });
        if above.len() >= 2 {
            let text = format!(
                "Above the headings, {} look like results. Are they?",
                context.rows(&above)
            );
            let take = LayoutChange::Data(
                number,
                above.iter().map(|location| location.place).collect(),
            );
            doubts.push(
                Doubt::new(Key::of_file(format!("above@{number}")), text)
                    .or_keep("No: leave them out")
                    .answer("take", "Yes: read them", [take]),
            );
        }
    }
    doubts
}

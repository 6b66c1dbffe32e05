//! A column that the layout does not use, with the results that stand beside each of its texts.

use super::doubt::{ReviewContext, grouped};
use crate::apply::{FoundResult, ResultLocation};
use crate::asking::Key;
use crate::cell_patterns::{is_date, is_value};
use crate::layout::{Block, Role};

pub(super) struct TextGroup<'a> {
    pub(super) text: &'a str,
    /// Each result comes with the index of its study.
    pub(super) results: Vec<(usize, &'a FoundResult)>,
}

pub(super) struct UnusedColumn<'a> {
    pub(super) context: &'a ReviewContext<'a>,
    pub(super) block: &'a Block,
    pub(super) column: usize,
    pub(super) groups: Vec<TextGroup<'a>>,
}

impl TextGroup<'_> {
    pub(super) fn locations(&self) -> Vec<ResultLocation> {
        self.results
            .iter()
            .map(|(_, result)| result.location)
            .collect()
    }
}

/// A column of measurements or dates does not group results. A small whole number may be a code,
/// which does.
fn is_measured(text: &str) -> bool {
    (is_value(text) && text.contains(|c: char| c.is_ascii_digit()) && text.parse::<i8>().is_err())
        || is_date(text)
}

impl<'a> UnusedColumn<'a> {
    /// The columns of words and codes whose roles are `wanted`.
    pub(super) fn each(
        context: &'a ReviewContext<'a>,
        wanted: fn(Role) -> bool,
    ) -> impl Iterator<Item = Self> {
        context
            .tables()
            .filter(|table| !table.1.is_transposed)
            .flat_map(move |(number, block)| {
                let columns: Vec<_> = (0..block.roles.len())
                    .filter(|column| wanted(block.roles[*column]))
                    .collect();
                let mut results = Vec::new();
                for (study, found) in context
                    .studies()
                    .enumerate()
                    .take_while(|_| !columns.is_empty())
                {
                    let own = found
                        .in_use()
                        .filter(|result| result.location.block == number);
                    results.extend(own.map(|result| (study, result)));
                }
                columns.into_iter().filter_map(move |column| {
                    let text = |(_, result): &(usize, &FoundResult)| {
                        context.row(result.location).get(column)
                    };
                    let filled: Vec<_> = results
                        .iter()
                        .map(text)
                        .filter(|text| !text.is_empty())
                        .take(20)
                        .collect();
                    (filled.iter().filter(|text| is_measured(text)).count() * 2 < filled.len())
                        .then_some(())?;
                    let groups = grouped(results.iter().copied(), text).into_iter();
                    let groups = groups
                        .map(|(text, results)| TextGroup { text, results })
                        .collect();
                    Some(Self {
                        context,
                        block,
                        column,
                        groups,
                    })
                })
            })
    }

    pub(super) fn key(&self, what: &str) -> Key {
        Key::of_layout(&self.block.signature, format!("{what}:{}", self.column))
    }
}

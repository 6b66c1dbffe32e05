//! A column that the layout does not use, with the results that stand beside each of its texts.

use super::context::{ReviewContext, grouped};
use crate::apply::{FoundResult, FoundStudy};
use crate::cell_patterns::{is_date, is_value};
use crate::role::Role;

pub(super) struct TextGroup<'a> {
    pub(super) text: &'a str,
    /// Each result comes with the index of its study.
    pub(super) results: Vec<(usize, &'a FoundResult)>,
}

impl<'a> TextGroup<'a> {
    pub(super) fn results(&self) -> impl Iterator<Item = &'a FoundResult> + Clone {
        self.results.iter().map(|it| it.1)
    }
}

pub(super) struct UnusedColumn<'a> {
    pub(super) table: usize,
    pub(super) column: usize,
    pub(super) role: Role,
    pub(super) heading: &'a str,
    /// This names it for the user.
    pub(super) name: String,
    pub(super) groups: Vec<TextGroup<'a>>,
}

/// A column of measurements or dates does not group results. A small whole number may be a code, which does.
fn is_measured(text: &str) -> bool {
    (is_value(text) && text.contains(|c: char| c.is_ascii_digit()) && text.parse::<i8>().is_err())
        || is_date(text)
}

/// Gives the columns of words and codes that have one of these roles.
pub(super) fn each<'a>(
    context: &'a ReviewContext<'a>,
    roles: &'a [Role],
) -> impl Iterator<Item = UnusedColumn<'a>> {
    let numbered = |(study, it): (usize, &'a FoundStudy)| it.in_use().map(move |it| (study, it));
    let results = context.studies().enumerate().flat_map(numbered);
    let by_table = grouped(results, |it| it.1.location.table);
    by_table.into_iter().flat_map(move |(table, results)| {
        let layout = &context.tables[table];
        let columns = layout.area.columns.start..layout.roles.len();
        columns.filter_map(move |column| {
            let role = *roles.iter().find(|it| **it == layout.roles[column])?;
            let text = |it: &(usize, &FoundResult)| context.row(it.1).get(column);
            let filled = results.iter().map(text).filter(|it| !it.is_empty());
            let (measured, words): (Vec<_>, Vec<_>) =
                filled.take(20).partition(|it| is_measured(it));
            (measured.len() < words.len()).then(|| {
                let groups = grouped(results.iter().copied(), text).into_iter();
                UnusedColumn {
                    table,
                    column,
                    role,
                    heading: &layout.headings[column],
                    name: context.column_name(table, column),
                    groups: groups
                        .map(|(text, results)| TextGroup { text, results })
                        .collect(),
                }
            })
        })
    })
}

//! A column that the layout does not use, with the results that stand beside each of its texts.

use super::doubt::{ReviewContext, grouped};
use crate::apply::FoundResult;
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
    let by_table = grouped(
        context
            .studies()
            .enumerate()
            .flat_map(|(study, found)| found.in_use().map(move |it| (study, it))),
        |it| it.1.location.table,
    );
    by_table.into_iter().flat_map(move |(table, results)| {
        let layout = &context.tables[table];
        let columns = (layout.area.columns.start..layout.roles.len())
            .filter(|it| roles.contains(&layout.roles[*it]));
        columns.filter_map(move |column| {
            let text = |it: &(usize, &FoundResult)| context.row(it.1.location).get(column);
            let filled: Vec<_> = results
                .iter()
                .map(text)
                .filter(|it| !it.is_empty())
                .take(20)
                .collect();
            (filled.iter().filter(|it| is_measured(it)).count() * 2 < filled.len()).then_some(())?;
            let groups = grouped(results.iter().copied(), text).into_iter();
            Some(UnusedColumn {
                table,
                column,
                role: layout.roles[column],
                heading: &layout.headings[column],
                groups: groups
                    .map(|(text, results)| TextGroup { text, results })
                    .collect(),
            })
        })
    })
}

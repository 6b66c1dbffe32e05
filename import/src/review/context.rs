//! All that a check may look at, and how it names what it finds.

use std::collections::HashMap;
use std::hash::Hash;

use crate::apply::{FoundResult, FoundStudy, Outcome, ResultLocation};
use crate::area::Area;
use crate::layout::{Source, TableLayout, column_name};
use crate::read::{Row, SourceFile};
use crate::request::Request;
use crate::role::Role;
use mdl_engine::study::Kind;
use mdl_engine::words::{a_few, list};

pub(super) struct ReviewContext<'a> {
    pub(super) file: &'a SourceFile,
    pub(super) tables: &'a [TableLayout],
    pub(super) outcome: &'a Outcome,
    pub(super) request: &'a Request,
}

impl<'a> ReviewContext<'a> {
    pub(super) fn studies(&self) -> impl Iterator<Item = &'a FoundStudy> + Clone + use<'a> {
        self.outcome.studies.iter()
    }

    pub(super) fn results(&self) -> impl Iterator<Item = &'a FoundResult> + Clone + use<'a> {
        self.studies().flat_map(FoundStudy::in_use)
    }

    pub(super) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &'a FoundResult> + use<'a> {
        self.results().filter(move |it| it.kind() == kind)
    }

    pub(super) fn table(&self, result: &FoundResult) -> &'a TableLayout {
        &self.tables[result.location.table]
    }

    pub(super) fn source(&self, result: &FoundResult) -> &'a Source {
        &self.table(result).sources[result.location.source]
    }

    pub(super) fn row(&self, result: &FoundResult) -> Row<'a> {
        self.table(result)
            .cells(self.file)
            .row(result.location.place)
    }

    /// Gives one of a result's details, as the file writes it.
    pub(super) fn detail(&self, result: &FoundResult, role: Role) -> &'a str {
        self.source(result).get(&self.row(result), role)
    }

    pub(super) fn column_name(&self, table: usize, column: usize) -> String {
        column_name(&self.tables[table].headings, column)
    }

    pub(super) fn cell(&self, at: ResultLocation) -> Area {
        let table = &self.tables[at.table];
        let row = table.cells(self.file).row(at.place).number;
        Area::cell(table.area.sheet, row, table.sources[at.source].column)
    }

    /// Names rows for the user, as in `row 5`, `rows 5, 6 and 9`, or `rows 5, 6, 9 and 20 more of Blanks`.
    pub(super) fn rows(&self, locations: &[ResultLocation]) -> String {
        let cells = locations.iter().map(|it| self.cell(*it));
        let mut rows: Vec<_> = cells.map(|it| (it.sheet, it.rows.start)).collect();
        rows.sort_unstable();
        rows.dedup();
        let first = rows.iter().take(3).filter(|row| row.0 == rows[0].0);
        let mut named: Vec<_> = first.map(|row| row.1.to_string()).collect();
        let more = rows.len() - named.len();
        named.extend((more > 0).then(|| format!("{more} more")));
        let noun = if rows.len() == 1 { "row" } else { "rows" };
        match self.file.sheets.as_slice() {
            [_] => format!("{noun} {}", list(&named)),
            sheets => format!("{noun} {} of {}", list(&named), sheets[rows[0].0].name),
        }
    }
}

/// Groups the items by key, in the order that the keys first come.
pub(super) fn grouped<T, K: Eq + Hash + Clone>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(K, Vec<T>)>::new());
    for item in items {
        let key = key(&item);
        let place = *places.entry(key.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| (key, vec![])));
        groups[place].1.push(item);
    }
    groups
}

/// Names studies for the user, as in `Lead`, or `Lead, Zinc and 3 more`.
pub(super) fn named(studies: &[&FoundStudy]) -> String {
    let mut all: Vec<_> = studies.iter().map(|found| found.study.name()).collect();
    all.dedup();
    list(&a_few(all.iter().map(|it| it.chars().take(40).collect())))
}

//! Which of a table's rows hold results, and which are captions, repeated headings or totals.

use std::ops::Range;

use super::blocks::{describes_a_study, has_value, repeats};
use super::captions::{self, Caption};
use super::columns::Columns;
use super::headings::listed;
use super::kinds;
use super::non_results::statistics_in;
use crate::cell_patterns::{is_date, is_total, is_value};
use crate::layout::{COLLECTED, DATE, ID, LEVEL, POINT, Role, Skip, SkippedRow, name};
use crate::read::{Row, Table};
use mdl_engine::study::Column;
use mdl_engine::text::{among, folded};

#[derive(Default)]
pub(super) struct Rows<'a> {
    pub(super) data: Vec<usize>,
    pub(super) not_data: Vec<SkippedRow>,
    pub(super) captions: Vec<Caption<'a>>,
}

struct RowSorter<'a, 'c> {
    table: &'a Table,
    columns: &'c Columns<'c>,
    /// These columns hold results.
    results: Vec<usize>,
    rows: Rows<'a>,
    in_totals: bool,
}

/// Sorts a table's rows. `is_data` tells whether the user has said that the row of that number is
/// data.
pub(super) fn sort<'a>(
    table: &'a Table,
    span: Range<usize>,
    columns: &Columns<'_>,
    is_data: &dyn Fn(usize) -> bool,
) -> Rows<'a> {
    let results = (0..columns.roles.len())
        .filter(|column| columns.roles[*column].holds_results())
        .collect();
    let mut sorter = RowSorter {
        table,
        columns,
        results,
        rows: Rows::default(),
        in_totals: false,
    };
    for place in span.filter(|place| !columns.header.rows.contains(place)) {
        let row = table.row(place);
        if let Some(reason) = (!is_data(row.number))
            .then(|| sorter.reason_to_skip(place, row))
            .flatten()
        {
            sorter.rows.not_data.push(SkippedRow { place, why: reason });
        } else {
            sorter.in_totals = false;
            sorter.rows.data.push(place);
        }
    }
    sorter.rows
}

impl<'a> RowSorter<'a, '_> {
    fn role_of(&self, column: usize) -> Role {
        self.columns
            .roles
            .get(column)
            .copied()
            .unwrap_or(Role::Ignored)
    }

    fn has_result(&self, row: Row<'_>) -> bool {
        self.results.iter().any(|column| is_value(row.get(*column)))
    }

    fn reason_to_skip(&mut self, place: usize, row: Row<'a>) -> Option<Skip> {
        let (table, header) = (self.table, self.columns.header);
        let below = || table.rows_from(place + 1).next();
        if place < header.rows.start {
            self.rows.captions.extend(captions::of(row, below()));
            return Some(Skip::Above);
        }
        let fields = table
            .delimited
            .as_ref()
            .zip(header.rows.clone().next())
            .and_then(|(delimited, _)| {
                delimited
                    .field_counts
                    .get(header.rows.clone())?
                    .iter()
                    .max()
            });
        if fields.is_some_and(|fields| {
            *fields > 1 && row.width() > *fields + usize::from(header.is_shifted)
        }) {
            return Some(Skip::TooWide);
        }
        let ((column, label), filled) = (row.filled().next()?, row.filled().len());
        let last = self.rows.data.last().map(|place| table.row(*place));
        // Most rows are like the one before, and need no second look.
        if !self.in_totals
            && filled > 6
            && last.is_some_and(|last| last.filled().len().abs_diff(filled) <= 1)
            && self.has_result(row)
        {
            return None;
        }
        if table
            .rows(header.rows.clone())
            .any(|headings| repeats(row, headings))
        {
            self.in_totals = false;
            return Some(Skip::HeadingsAgain);
        }
        if self.is_caption(row, label) {
            self.rows.captions.extend(captions::of(row, None));
            return Some(Skip::Caption);
        }
        let names_a_kind = filled == 1 && kinds::of_title(label).is_some();
        self.in_totals &= !names_a_kind;
        let is_beside_a_result = || {
            let (statistics, has_result) = statistics_in(row, &self.results);
            !statistics.is_empty() && has_result
        };
        if !names_a_kind && self.is_total(row, last, below()) && !is_beside_a_result() {
            self.in_totals = true;
            return Some(Skip::Total);
        }
        let is_named = filled == 2 && label.eq_ignore_ascii_case("name");
        if !has_value(row) && (is_named || (filled == 1 && self.is_title(column, label, last))) {
            self.rows.captions.extend(captions::of(row, None));
            return Some(Skip::Title);
        }
        let identifies = |cell: (usize, &str)| {
            cell.0 != column
                && matches!(
                    self.role_of(cell.0),
                    Role::Type | DATE | COLLECTED | POINT | ID | Role::Cell(Column::Batch)
                )
        };
        let is_identified = |place: &&usize| table.row(**place).filled().any(identifies);
        let is_alone = filled == 1 && self.results.len() == 1 && is_value(label);
        (is_alone
            && self
                .rows
                .data
                .iter()
                .rev()
                .take(2)
                .filter(is_identified)
                .count()
                == 2)
            .then_some(Skip::Alone)
    }

    fn is_title(&self, column: usize, text: &str, last: Option<Row<'a>>) -> bool {
        match self.role_of(column) {
            Role::Analyte | Role::Type | Role::Qualifier | Role::Detected => false,
            // A word among the results may be a slip of the finger, and is marked there.
            role if role.holds_results() => {
                self.columns.analytes.knows(text) || kinds::of_title(text).is_some()
            }
            // An ID with nothing beside it is a row that was never filled in.
            _ => {
                text.contains(char::is_alphabetic)
                    && !is_date(text)
                    && last.is_none_or(|last| name(last.get(column)) != name(text))
            }
        }
    }

    /// `Analyte: Lead` is a caption. A result of `Analyte 1`, or from the instrument `Meter`, is
    /// not.
    fn is_caption(&self, row: Row<'a>, label: &str) -> bool {
        let meaning = match label.split_once([':', '=']) {
            Some((label, _)) => captions::labelled(label),
            None => listed(label),
        };
        let Some((role, _)) = meaning else {
            return false;
        };
        let column = row.filled().next().map_or(0, |cell| cell.0);
        if label.contains([':', '=']) {
            return captions::can_be_one(role);
        }
        let is_named_so = role != LEVEL && describes_a_study(self.role_of(column));
        // `Spike` alone may well be a row's type or its ID.
        describes_a_study(role)
            && !among(&folded(label), "spike spiked")
            && !(self.has_result(row) && (is_named_so || (row.filled().len() > 3 && role != LEVEL)))
    }

    fn is_total(&self, row: Row<'a>, last: Option<Row<'a>>, below: Option<Row<'a>>) -> bool {
        let filled = row.filled().len();
        let is_full = last.is_none_or(|last| filled >= last.filled().len().max(3));
        // A label that its neighbours share is a name, such as the fraction "Total".
        let names = |column: usize, text: &str| {
            self.role_of(column) == Role::Fraction
                || [last, below]
                    .iter()
                    .flatten()
                    .any(|other| other.get(column) == text)
        };
        let says_so = |(order, (column, text)): (usize, (usize, &str))| {
            let could_name = match self.role_of(column) {
                Role::Type => true,
                DATE => false,
                Role::Analyte => is_full,
                // Under a column for each analyte, a statistic's row is as full as any.
                _ => is_full && !(self.in_totals && self.results.len() > 1),
            };
            is_total(text).is_some_and(|certain| {
                if order == 0 {
                    certain || !could_name
                } else {
                    certain && !could_name
                }
            }) && !names(column, text)
        };
        let goes_on = || {
            let is_word = |cell: (usize, &str)| {
                cell.1.contains(char::is_alphabetic) && !cell.1.ends_with(char::is_numeric)
            };
            last.is_some_and(|last| filled < last.filled().len())
                || row.filled().next().is_some_and(is_word)
        };
        let is_dated = || row.filled().any(|cell| self.dates(cell));
        row.filled().take(2).enumerate().any(says_so)
            || (self.in_totals && !is_full && has_value(row) && goes_on() && !is_dated())
    }

    /// A statistic has no date of its own.
    fn dates(&self, (column, text): (usize, &str)) -> bool {
        matches!(self.role_of(column), DATE | COLLECTED) && is_date(text)
    }
}

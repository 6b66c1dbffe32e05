//! Finding a sheet's tables, and the rows that head them.

use std::ops::Range;

use super::headings::{listed, meaning, signature};
use crate::cell_patterns::{is_date, is_total, is_unit, is_value};
use crate::layout::{DATE, ID, LEVEL, RESULT, Role, UNITS};
use crate::names::Analytes;
use crate::read::{Row, Table};
use mdl_engine::text::same_name;

/// How far down the first headings are looked for.
pub(super) const TOP: usize = 100;
/// Further headings are taken for rows of the last table.
const MOST_TABLES: usize = 200;

/// The places of one table's rows, and of its headings.
pub(super) struct TableSpan {
    pub(super) span: Range<usize>,
    pub(super) heading: Option<usize>,
}

pub(super) struct TableFinder<'a> {
    pub(super) table: &'a Table,
    pub(super) analytes: &'a Analytes<'a>,
    /// Whether the lab has confirmed a layout with this signature.
    pub(super) is_kept: &'a dyn Fn(&str) -> bool,
    /// What the user has said of the row of this number: that it is headings, or that it is not.
    pub(super) is_said: &'a dyn Fn(usize) -> Option<bool>,
}

pub(super) fn has_value(row: Row<'_>) -> bool {
    let starts_right = |text: &str| text.as_bytes()[0].is_ascii_digit();
    row.filled()
        .any(|cell| starts_right(cell.1) && is_value(cell.1))
        || (row.filled().any(|cell| is_value(cell.1)) && !is_units_or_none(row))
}

/// In a row of units, `n.a.` is a column that has none, and no non-detect.
fn is_units_or_none(row: Row<'_>) -> bool {
    row.get(0).is_empty()
        && row.filled().any(|cell| is_unit(cell.1))
        && row.filled().all(|cell| is_unit(cell.1) || cell.1 == "n.a.")
}

pub(super) fn signature_of(row: Row<'_>) -> String {
    signature((0..row.width()).map(|column| row.get(column)))
}

pub(super) fn is_units_row(row: Row<'_>) -> bool {
    let labelled = |text| listed(text).is_some_and(|found| found.0 == UNITS);
    let units = row.filled().filter(|cell| is_unit(cell.1)).count();
    let is_heading = |text| listed(text).is_some() && !labelled(text);
    units > 0
        && !has_value(row)
        && !row.filled().any(|cell| is_heading(cell.1))
        && units * 2
            >= row
                .filled()
                .filter(|cell| !labelled(cell.1) && cell.1 != "n.a.")
                .count()
}

/// Whether a row has the label `Date`, and then a date for each column.
pub(super) fn is_dates_row(row: Row<'_>) -> bool {
    let mut cells = row.filled().map(|cell| cell.1);
    cells
        .next()
        .and_then(meaning)
        .is_some_and(|label| label.role == DATE)
        && cells.len() >= 3
        && cells.all(is_date)
}

/// Whether a row alternates labels and values, as in `Method: | 365.1 | Units: | mg/L`.
fn is_of_captions(row: Row<'_>) -> bool {
    let mut cells = row.filled().map(|cell| cell.1.ends_with(':'));
    cells.len() >= 4 && cells.by_ref().take(4).eq([true, false, true, false])
}

/// Whether a row has a label at the left and, far from it, a text over some of the table's columns,
/// as in `UNIT,,,,mg/L,,ug/L`.
pub(super) fn is_of_channels(row: Row<'_>, headings: Row<'_>) -> bool {
    let mut columns = row.columns();
    columns.next() == Some(0)
        && columns.next().is_some_and(|column| column > 2)
        && row.filled().len() * 2 <= headings.filled().len()
        && row.columns().all(|column| !headings.get(column).is_empty())
}

/// Whether a row says nothing but what the headings do.
pub(super) fn repeats(row: Row<'_>, headings: Row<'_>) -> bool {
    row.filled()
        .all(|(column, text)| same_name(headings.get(column), text))
}

impl TableFinder<'_> {
    /// Gives the next few rows that hold numbers.
    fn below(&self, place: usize) -> Vec<Row<'_>> {
        let rows = self.table.rows(place + 1..place + 8);
        rows.filter(|row| has_value(*row)).take(3).collect()
    }

    /// Scores how much a row is like headings, or gives `None` if it cannot be.
    fn score(&self, place: usize) -> Option<usize> {
        let row = self.table.row(place);
        let (_, first) = row.filled().next()?;
        let numbers: Vec<_> = row.filled().filter(|cell| is_value(cell.1)).collect();
        let whole = || numbers.iter().map(|cell| cell.1.parse::<u8>().ok());
        let counts_up =
            whole()
                .zip([Some(0)].into_iter().chain(whole()))
                .all(|(number, before)| {
                    number == Some(1)
                        || (number.is_some()
                            && number == before.and_then(|before| before.checked_add(1)))
                });
        let may_be_numbered = match row.filled().find_map(|cell| listed(cell.1)) {
            Some((Role::Analyte | ID, _)) => numbers.len() >= 3,
            _ => listed(first).is_some_and(|found| found.0 == RESULT),
        };
        let dates = row.filled().filter(|cell| is_date(cell.1)).count();
        if !(numbers.is_empty() || (counts_up && may_be_numbered))
            || (1..3).contains(&dates)
            || is_units_row(row)
            || is_dates_row(row)
            || is_of_captions(row)
        {
            return None;
        }
        if (self.is_kept)(&signature_of(row)) {
            return Some(usize::MAX);
        }
        let below = self.below(place);
        let above = self
            .table
            .rows(place.saturating_sub(1)..place)
            .filter(|row| has_value(*row));
        let is_data = |(column, text): (usize, &str)| {
            !is_value(text)
                && below
                    .iter()
                    .copied()
                    .chain(above.clone())
                    .any(|other| other.get(column) == text)
        };
        let roles: Vec<_> = row
            .filled()
            .filter_map(|cell| meaning(cell.1))
            .map(|found| found.role)
            .collect();
        let width = below
            .iter()
            .map(|row| row.filled().len())
            .max()
            .unwrap_or(0);
        // A row that says what the next one does is data, unless it has several known headings.
        if (row.filled().any(is_data) && roles.len() < 3)
            || (roles.len() < 2
                && (row.filled().len() * 2 <= width || (below.is_empty() && place > 0)))
            || (row.filled().len() <= 2
                && row
                    .filled()
                    .any(|cell| cell.1.trim_end_matches(':').contains(": ")))
        {
            return None;
        }
        let heads_numbers = |cell: &(usize, &str)| {
            below
                .iter()
                .any(|row| is_value(row.get(cell.0)) || is_date(row.get(cell.0)))
        };
        let says_results = roles.iter().any(|role| role.holds_results()) || numbers.len() >= 3;
        Some(
            roles.len()
                + 10 * usize::from(says_results)
                + 2 * row.filled().filter(heads_numbers).count().min(10),
        )
    }

    /// Whether it is among an instrument's settings for each channel, which end at the headings.
    fn is_over_headings(&self, place: usize) -> bool {
        (place + 1..self.table.len().min(place + 8)).any(|below| {
            let mut rows = self.table.rows(place..below);
            rows.all(|row| is_of_channels(row, self.table.row(below)))
                && self.score(below).is_some()
        })
    }

    fn first_heading(&self) -> Option<usize> {
        let (mut best, mut values_since) = (None::<(usize, usize)>, 0);
        for (place, row) in self.table.rows(0..TOP).enumerate() {
            let score = match (self.is_said)(row.number) {
                Some(true) => return Some(place),
                Some(false) => None,
                None => self.score(place),
            };
            match (score, best) {
                (Some(score), Some((_, best)))
                    if score < best || (score == best && values_since > 0) => {}
                (Some(score), _) => (best, values_since) = (Some((place, score)), 0),
                (None, _) => values_since += usize::from(has_value(row)),
            }
            // Headings that have rows of their own are a table's, whatever comes later.
            if best.is_some_and(|(place, score)| {
                values_since >= 3 && (score >= 10 || self.table.row(place).filled().len() >= 3)
            }) && !self.is_over_headings(place)
            {
                break;
            }
        }
        best.map(|best| best.0)
    }

    /// Whether a row starts another table, under one that has these `headings`.
    fn starts_another(&self, place: usize, headings: Option<Row<'_>>) -> bool {
        let (row, before) = (self.table.row(place), self.table.row(place - 1));
        if let Some(is_said) = (self.is_said)(row.number) {
            return is_said;
        }
        if row.filled().len() < 2
            || has_value(row)
            || headings.is_some_and(|headings| repeats(row, headings))
        {
            return false;
        }
        let below = self.below(place);
        if below
            .first()
            .is_none_or(|first| first.number > row.number + 3)
            || self.score(place).is_none()
        {
            return false;
        }
        let over_numbers: Vec<_> = row
            .filled()
            .filter(|cell| is_value(below[0].get(cell.0)))
            .map(|cell| cell.1)
            .collect();
        let shares = headings.is_some_and(|headings| {
            row.filled()
                .any(|(column, text)| headings.get(column) == text)
        });
        let is_caption = row.filled().len() == 2
            && row
                .filled()
                .next()
                .and_then(|cell| listed(cell.1))
                .is_some_and(|found| describes_a_study(found.0))
            && !shares;
        let says_what = |text: &&str| {
            self.analytes.knows(text) || meaning(text).is_some_and(|found| found.role == RESULT)
        };
        let has_own_words = over_numbers.len() >= 2 && over_numbers[0] != over_numbers[1];
        !over_numbers.is_empty()
            && !is_caption
            && self
                .table
                .rows(place + 1..place + 2)
                .all(|next| has_value(next) || self.score(place + 1) < self.score(place))
            && (shares
                || has_own_words
                || over_numbers.iter().any(says_what)
                || before.number + 1 < row.number)
    }

    pub(super) fn tables(&self) -> Vec<TableSpan> {
        let end = self.table.len();
        let mut found = vec![TableSpan {
            span: 0..end,
            heading: self.first_heading(),
        }];
        let mut has_rows = false;
        for place in found[0].heading.map_or(1, |place| place + 1)..end {
            let count = found.len();
            let last = &mut found[count - 1];
            let headings = last.heading.map(|place| self.table.row(place));
            let may_start = has_rows || (self.is_said)(self.table.row(place).number).is_some();
            if may_start && count < MOST_TABLES && self.starts_another(place, headings) {
                // A table starts at the titles and captions over its headings.
                let is_over = |above: &usize| {
                    let row = self.table.row(*above);
                    let label = row.filled().next().map_or("", |cell| cell.1);
                    let is_caption = row.filled().len() <= 3
                        && listed(label).is_some_and(|found| describes_a_study(found.0))
                        && self.table.row(*above + 1).number == row.number + 1
                        && self.table.row(*above - 1).get(0) != label;
                    !has_value(row) || (is_caption && is_total(label).is_none())
                };
                let least = last.heading.unwrap_or(last.span.start) + 1;
                let start = (least..place)
                    .rev()
                    .take(8)
                    .take_while(is_over)
                    .last()
                    .unwrap_or(place);
                last.span.end = start;
                found.push(TableSpan {
                    span: start..end,
                    heading: Some(place),
                });
                has_rows = false;
            } else {
                has_rows = has_rows || has_value(self.table.row(place));
            }
        }
        found
    }
}

/// Whether a role can be given once, in a caption, for all the rows below.
pub(super) fn describes_a_study(role: Role) -> bool {
    use mdl_engine::study::Column::{Analyst, Instrument};
    matches!(
        role,
        Role::Analyte
            | Role::Method
            | Role::Matrix
            | Role::ExistingMdl
            | UNITS
            | LEVEL
            | Role::Cell(Instrument | Analyst)
    )
}

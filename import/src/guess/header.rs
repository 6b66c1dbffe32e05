//! A table's headings, with the rows around them that finish what they say.

use std::collections::HashSet;
use std::ops::Range;

use super::headings::{listed, meaning};
use super::labelled;
use super::tables::{FoundTable, counts_up};
use crate::cell_patterns::{bare_unit, has_value, is_date, is_unit, is_value, split_units};
use crate::kept::signature;
use crate::read::Row;

/// Rows under the headings may give the units, a detector and the analyte.
const MOST_ROWS_UNDER: usize = 4;

/// The lists are indexed by the sheet's columns.
#[derive(Default)]
pub(super) struct Header {
    /// These are places. With no headings, the range is empty and at the table's start.
    pub(super) rows: Range<usize>,
    pub(super) headings: Vec<String>,
    pub(super) units: Vec<String>,
    /// A column's label is the most telling other text just over or under its heading.
    pub(super) labels: Vec<String>,
    /// These are all of a column's other texts.
    pub(super) others: Vec<String>,
    /// The rows have one cell more than the headings, which are moved to the right.
    pub(super) is_shifted: bool,
    pub(super) signature: String,
}

fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Header {
    pub(super) fn of(table: &FoundTable<'_>) -> Self {
        let (band, first) = (&table.band, table.heading.unwrap_or(table.places.start));
        let width = band.rows(table.places.clone()).map(|row| row.width()).max();
        let empty = vec![String::new(); width.unwrap_or(0)];
        let mut header = Self {
            rows: first..first,
            headings: empty.clone(),
            units: empty.clone(),
            labels: empty.clone(),
            others: empty,
            ..Self::default()
        };
        if table.heading.is_none() {
            header.signature = shape(band.rows(table.places.clone()));
            return header;
        }
        header.is_shifted = is_one_short(table, first);
        for (column, text) in band.row(first).filled() {
            header.headings[column + usize::from(header.is_shifted)] = tidy(text);
        }
        header.signature = signature(header.headings.iter().map(String::as_str));
        let under = (first + 1..table.places.end).take(MOST_ROWS_UNDER);
        let under = under
            .take_while(|place| is_under_headings(table, *place))
            .count();
        let has_one_over =
            first > table.places.start && is_over_headings(band.row(first - 1), band.row(first));
        header.rows = first - usize::from(has_one_over)..first + 1 + under;

        let mut others: Vec<_> = header
            .rows
            .clone()
            .filter(|it| *it != first)
            .map(|it| band.row(it))
            .collect();
        // A detector's code and a repeated word say less than an analyte's name does.
        others.sort_by_cached_key(|row| {
            let texts: HashSet<_> = row.filled().map(|cell| cell.1).collect();
            let length: usize = texts.iter().map(|text| text.len()).sum();
            std::cmp::Reverse((texts.iter().all(|text| !text.contains('_')), length))
        });
        for row in others {
            header.take(row, row.number < band.row(first).number);
        }
        for (heading, units) in header.headings.iter().zip(&mut header.units) {
            if units.is_empty() {
                *units = bare_unit(split_units(heading).1).into();
            }
        }
        header
    }

    fn take(&mut self, row: Row<'_>, is_over: bool) {
        let are_counters = row.filled().len() >= 3 && row.filled().all(|it| it.1.len() == 1);
        let (mut group, mut count) = (String::new(), 0);
        for (column, text) in row.filled() {
            let heading = &mut self.headings[column];
            let joined = if is_over {
                format!("{text} {heading}")
            } else {
                format!("{heading} {text}")
            };
            if are_counters {
                // `A`, `B`, `C` under one heading of results number its replicates.
                if !heading.is_empty() {
                    (group, count) = (heading.clone(), 0);
                }
                count += 1;
                *heading = format!("{} {count}", split_units(&group).0);
                self.units[column] = split_units(&group).1.into();
            } else if is_unit(text) {
                self.units[column] = bare_unit(text).into();
            } else if is_unit(heading) && !is_value(text) {
                self.units[column] = bare_unit(&std::mem::replace(heading, tidy(text))).into();
            } else if heading.is_empty() && (!is_over || listed(text).is_some())
                || (listed(&joined).is_some() && heading != "#")
            {
                *heading = tidy(&joined);
            } else if !is_value(text) {
                self.others[column].extend([" ", text]);
                if self.labels[column].is_empty() {
                    self.labels[column] = tidy(text);
                }
            }
        }
    }

    /// Gives the label over a column, or over the group of columns that it is in.
    pub(super) fn label_over(&self, column: usize) -> &str {
        let mut labels = self.labels[..=column].iter();
        labels
            .rfind(|label| !label.is_empty())
            .map_or("", String::as_str)
    }
}

fn is_over_headings(row: Row<'_>, headings: Row<'_>) -> bool {
    row.number + 1 == headings.number
        && row.width() > headings.columns().next().unwrap_or(0) + 1
        && !has_value(row)
        && (labelled::leading(row).is_none())
}

/// A row under the headings is theirs if it has words over the numbers, and is not like the rows of data.
fn is_under_headings(table: &FoundTable<'_>, place: usize) -> bool {
    let (row, mut below) = (
        table.band.row(place),
        table
            .band
            .rows(place + 1..table.places.end)
            .take(MOST_ROWS_UNDER),
    );
    let Some(next) = below.find(|row| has_value(*row)) else {
        return false;
    };
    let is_indented = row.columns().next() > next.columns().next();
    if has_value(row) {
        return is_indented
            && row.filled().len() >= 3
            && counts_up(row.filled().map(|cell| cell.1));
    }
    let over_numbers: Vec<_> = row
        .filled()
        .filter(|cell| is_value(next.get(cell.0)))
        .collect();
    let says_what = |cell: &(usize, &str)| is_unit(cell.1) || meaning(cell.1).is_some();
    !over_numbers.is_empty()
        && !row.filled().any(|it| is_date(it.1))
        && (is_indented || (over_numbers.iter().any(says_what)))
}

/// R and some LIMS write no heading over their row numbers.
fn is_one_short(table: &FoundTable<'_>, place: usize) -> bool {
    let counts = table
        .band
        .cells
        .delimited
        .as_ref()
        .map(|it| &it.field_counts[..]);
    let Some([headings, below @ ..]) = counts.and_then(|counts| counts.get(place..)) else {
        return false;
    };
    let rows = || table.band.rows(place + 1..table.places.end).take(20);
    let firsts: Vec<_> = rows().map(|row| row.get(0).parse::<u32>().ok()).collect();
    below.len() >= 2
        && below.iter().take(20).all(|fields| *fields == headings + 1)
        && firsts.is_sorted_by(|a, b| a.is_some() && a < b)
}

/// With no headings, a wide table is known by which of its columns hold numbers, dates and words.
fn shape<'a>(rows: impl Iterator<Item = Row<'a>>) -> String {
    let fullest = rows.take(20).max_by_key(|row| row.filled().len());
    let Some(row) = fullest.filter(|row| row.filled().len() >= 5) else {
        return String::new();
    };
    let letter = |column| match row.get(column) {
        text if is_value(text) => '#',
        text if is_date(text) => '/',
        _ => '_',
    };
    Some((0..row.width()).map(letter).collect::<String>())
        .filter(|shape| shape.matches('_').count() >= 2)
        .unwrap_or_default()
}

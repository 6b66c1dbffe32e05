//! A table's headings, with the rows around them that finish what they say.

use std::collections::HashSet;
use std::ops::Range;

use super::headings::{listed, meaning};
use super::labelled;
use super::tables::{FoundTable, counts_up};
use crate::cell_patterns::{bare_unit, has_value, is_date, is_unit, is_value, split_units};
use crate::kept::signature;
use crate::read::Row;
use crate::vocabulary::SPELLED_UNITS;

/// Rows under the headings may give the units, a detector and the analyte.
const MOST_ROWS_UNDER: usize = 4;

/// What is written over one column.
#[derive(Clone, Default)]
pub(super) struct Heading {
    pub(super) text: String,
    pub(super) units: String,
    /// The label is the most telling other text just over or under the heading.
    pub(super) label: String,
    /// These are all of the column's other texts.
    pub(super) others: String,
}

#[derive(Default)]
pub(super) struct Header {
    /// These are places. With no headings, the range is empty and at the table's start.
    pub(super) rows: Range<usize>,
    /// They are indexed by the sheet's columns.
    pub(super) columns: Vec<Heading>,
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
        let mut header = Self {
            rows: first..first,
            columns: vec![Heading::default(); width.unwrap_or(0)],
            ..Self::default()
        };
        if table.heading.is_none() {
            header.signature = shape(band.rows(table.places.clone()));
            return header;
        }
        header.is_shifted = is_one_short(table, first);
        for (column, text) in band.row(first).filled() {
            header.columns[column + usize::from(header.is_shifted)].text = tidy(text);
        }
        header.signature = signature(header.columns.iter().map(|it| it.text.as_str()));
        let under = (first + 1..table.places.end).take(MOST_ROWS_UNDER);
        let under = under.take_while(|place| is_under_headings(table, *place));
        let has_one_over =
            first > table.places.start && is_over_headings(band.row(first - 1), band.row(first));
        header.rows = first - usize::from(has_one_over)..first + 1 + under.count();

        let mut others: Vec<_> = header.rows.clone().filter(|it| *it != first).collect();
        // A detector's code and a repeated word say less than an analyte's name does.
        others.sort_by_cached_key(|place| {
            let texts: HashSet<_> = band.row(*place).texts().collect();
            let length: usize = texts.iter().map(|text| text.len()).sum();
            std::cmp::Reverse((texts.iter().all(|text| !text.contains('_')), length))
        });
        for place in others {
            header.take(band.row(place), place < first);
        }
        for own in header.columns.iter_mut().filter(|it| it.units.is_empty()) {
            let spelled = own.text.match_indices('_').find_map(|(at, _)| {
                let (_, units) = SPELLED_UNITS.iter().find(|it| it.0.is(&own.text[at..]))?;
                Some(format!("{} ({units})", &own.text[..at]))
            });
            own.text = spelled.unwrap_or_else(|| own.text.clone());
            own.units = bare_unit(split_units(&own.text).1).into();
        }
        header
    }

    fn take(&mut self, row: Row<'_>, is_over: bool) {
        let are_counters = row.count() >= 3 && row.texts().all(|it| it.len() == 1);
        let (mut group, mut count) = (String::new(), 0);
        for (column, text) in row.filled() {
            let own = &mut self.columns[column];
            let pair = if is_over {
                [text, &own.text]
            } else {
                [&own.text, text]
            };
            let joined = tidy(&pair.join(" "));
            if are_counters {
                // `A`, `B`, `C` under one heading of results number its replicates.
                if !own.text.is_empty() {
                    (group, count) = (own.text.clone(), 0);
                }
                count += 1;
                own.text = format!("{} {count}", split_units(&group).0);
                own.units = split_units(&group).1.into();
            } else if is_unit(text) {
                own.units = bare_unit(text).into();
            } else if is_unit(&own.text) && !is_value(text) {
                own.units = bare_unit(&std::mem::replace(&mut own.text, tidy(text))).into();
            } else if (own.text.is_empty() && !is_over) || listed(&joined).is_some() {
                own.text = joined;
            } else if !is_value(text) {
                own.others.extend([" ", text]);
                if own.label.is_empty() {
                    own.label = tidy(text);
                }
            }
        }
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
    let (row, below) = (table.band.row(place), place + 1..table.places.end);
    let mut below = table.band.rows(below).take(MOST_ROWS_UNDER);
    let Some(next) = below.find(|row| has_value(*row)) else {
        return false;
    };
    let is_indented = row.columns().next() > next.columns().next();
    if has_value(row) {
        return is_indented && row.count() >= 3 && counts_up(row.texts());
    }
    let mut over_numbers = row.filled().filter(|cell| is_value(next.get(cell.0)));
    let is_ours = |(_, text)| is_indented || is_unit(text) || meaning(text).is_some();
    over_numbers.any(is_ours) && !row.texts().any(is_date)
}

/// R and some LIMS write no heading over their row numbers.
fn is_one_short(table: &FoundTable<'_>, place: usize) -> bool {
    let delimited = table.band.cells.delimited.as_ref();
    let Some([headings, below @ ..]) = delimited.and_then(|it| it.field_counts.get(place..)) else {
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
    let fullest = rows.take(20).max_by_key(|row| row.count());
    let Some(row) = fullest.filter(|row| row.count() >= 5) else {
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

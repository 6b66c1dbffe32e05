//! A table's headings, with the rows around them that finish what they say.

use std::collections::HashSet;
use std::ops::Range;

use super::blocks::{
    TableSpan, describes_a_study, has_value, is_dates_row, is_of_channels, is_units_row,
};
use super::headings::{listed, meaning, signature, split_units};
use super::kinds;
use crate::cell_patterns::{bare_unit, is_date, is_unit, is_value};
use crate::layout::{Role, UNITS};
use crate::names::Analytes;
use crate::read::{Row, Table};
use mdl_engine::text::folded;

/// Rows under the headings may give the units, a detector and the analyte.
const MOST_ROWS_UNDER: usize = 4;

#[derive(Default)]
pub(super) struct Header {
    /// The header takes up these places. With no headings, the range is empty and at the table's
    /// start.
    pub(super) rows: Range<usize>,
    pub(super) headings: Vec<String>,
    /// Each column has its units, and a label of any other words just above or below its heading.
    pub(super) units: Vec<String>,
    pub(super) labels: Vec<String>,
    /// A column may have a date, which is its heading or stands under it.
    pub(super) dates: Vec<String>,
    /// The rows have one cell more than the headings, which are moved to the right.
    pub(super) is_shifted: bool,
    pub(super) signature: String,
}

impl Header {
    pub(super) fn of(
        table: &Table,
        found: &TableSpan,
        is_transposed: bool,
        analytes: &Analytes<'_>,
    ) -> Self {
        let first = found.heading.unwrap_or(found.span.start);
        let end = if is_transposed {
            table.len()
        } else {
            found.span.end
        };
        let width = table
            .rows(first..end)
            .map(|row| row.width())
            .max()
            .unwrap_or(0);
        let mut header = Self {
            rows: first..first,
            headings: vec![String::new(); width],
            units: vec![String::new(); width],
            labels: vec![String::new(); width],
            dates: vec![String::new(); width],
            ..Self::default()
        };
        let Some(place) = found.heading else {
            header.signature = shape(table.rows(first..end));
            return header;
        };
        let row = table.row(place);
        header.rows.end += 1;
        header.is_shifted = is_one_short(table, place, end);
        for (column, text) in row.filled() {
            header.headings[column + usize::from(header.is_shifted)] =
                text.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        header.signature = signature(header.headings.iter().map(String::as_str));
        if !is_transposed {
            header.take_neighbours(table, found.span.start..end, analytes);
        }
        for (heading, date) in header
            .headings
            .iter()
            .zip(&mut header.dates)
            .filter(|found| is_date(found.0))
        {
            date.clone_from(heading);
        }
        for (heading, units) in header.headings.iter().zip(&mut header.units) {
            if units.is_empty() {
                *units = split_units(heading).1.into();
            }
        }
        header
    }

    fn take_neighbours(&mut self, table: &Table, span: Range<usize>, analytes: &Analytes<'_>) {
        let heading = table.row(self.rows.start);
        let is_words = |row: &Row<'_>| {
            !has_value(*row)
                && !row
                    .filled()
                    .any(|cell| is_date(cell.1) || cell.1.contains(':'))
        };
        // A row of words under the headings is theirs if it stands over numbers, and is not data.
        for place in (self.rows.end..span.end.saturating_sub(1)).take(MOST_ROWS_UNDER) {
            let (row, next) = (
                table.row(place),
                table
                    .rows(place + 1..span.end)
                    .take(MOST_ROWS_UNDER)
                    .find(|row| has_value(*row)),
            );
            if self.number_runs(row) {
                self.rows.end += 1;
                continue;
            }
            if is_dates_row(row) {
                for (column, date) in row.filled().skip(1) {
                    self.dates[column] = date.into();
                }
                self.rows.end += 1;
                continue;
            }
            let is_part = next.is_some_and(|next| {
                row.filled().any(|cell| is_value(next.get(cell.0)))
                    && (is_units_row(row)
                        || (row.get(0).is_empty()
                            || row
                                .filled()
                                .all(|cell| meaning(&self.joined(cell.0, "", cell.1)).is_some())))
                    && !row.filled().any(|cell| {
                        next.get(cell.0) == cell.1 && !is_unit(cell.1) && !is_value(cell.1)
                    })
            });
            if !is_words(&row) || !is_part {
                break;
            }
            // Of several rows of words, the analytes' is the first, unless a later one names more, or the
            // first has detectors' codes or repeats itself.
            let telling = |texts: HashSet<&str>| {
                let known = texts.iter().filter(|text| analytes.knows(text));
                (
                    known.count(),
                    texts.iter().all(|text| !text.contains('_')),
                    texts.len(),
                )
            };
            let before = self.labels.iter().filter(|label| !label.is_empty());
            if !is_units_row(row)
                && telling(row.filled().map(|cell| cell.1).collect())
                    > telling(before.map(String::as_str).collect())
            {
                for column in row.columns() {
                    self.labels[column].clear();
                }
            }
            self.take(row, false);
            self.rows.end += 1;
        }
        let channels = table.rows(span.start..self.rows.start).rev();
        let channels: Vec<_> = channels
            .take_while(|row| is_of_channels(*row, heading))
            .collect();
        // Fewer than three such rows are captions, which hold for every column.
        let has_channels = channels.len() >= 3;
        for row in channels.into_iter().filter(|_| has_channels) {
            self.take_channels(row);
        }
        let above = table.rows(span.start..self.rows.start).next_back();
        let above = above
            .filter(|row| is_words(row) && row.number + 1 == heading.number && row.width() > 1);
        let is_caption = |row: &Row<'_>| {
            row.filled().len() == 2
                && row
                    .filled()
                    .next()
                    .and_then(|cell| listed(cell.1))
                    .is_some_and(|found| describes_a_study(found.0))
                || row.get(0) == "Name" && row.filled().len() == 2
        };
        if let Some(row) = above.filter(|row| !is_caption(row) && !has_channels) {
            self.take(row, true);
            self.rows.start -= 1;
        }
    }

    /// Reads a row that has 1, 2, 3 under `Spikes`, and again under `Blanks`. Returns false for any
    /// other row.
    fn number_runs(&mut self, row: Row<'_>) -> bool {
        let (mut kind, mut last, mut named) = (None, 0, Vec::new());
        for (column, text) in row.filled() {
            if !self.headings[column].is_empty() {
                (kind, last) = (kinds::of_title(&self.headings[column]), 0);
            }
            last += 1;
            match kind {
                Some(kind) if text.parse() == Ok(last) => named.push((column, kind, last)),
                _ => return false,
            }
        }
        named.retain(|_| last >= 3);
        for (column, kind, number) in &named {
            self.headings[*column] = format!("{} {number}", kind.name());
        }
        !named.is_empty()
    }

    /// A flow analyzer names each channel by its method, which is its analyte.
    fn take_channels(&mut self, row: Row<'_>) {
        let texts = match listed(row.get(0)) {
            Some((UNITS, _)) => &mut self.units,
            Some((Role::Analyte, _)) => &mut self.labels,
            _ if folded(row.get(0)) == "meth" => &mut self.labels,
            _ => return,
        };
        for (column, text) in row.filled().skip(1) {
            texts[column] = text.into();
        }
    }

    fn joined(&self, column: usize, above: &str, below: &str) -> String {
        let heading = self.headings.get(column).map_or("", String::as_str);
        format!("{above} {heading} {below}").trim().into()
    }

    fn take(&mut self, row: Row<'_>, is_above: bool) {
        for (column, text) in row
            .filled()
            .filter(|cell| cell.0 < self.headings.len())
            .collect::<Vec<_>>()
        {
            let joined = if is_above {
                self.joined(column, text, "")
            } else {
                self.joined(column, "", text)
            };
            // `#` under `Spikes` numbers them.
            let is_one_heading = listed(&joined).is_some() && self.headings[column] != "#";
            if is_unit(text) {
                self.units[column] = bare_unit(text).into();
            } else if self.headings[column].is_empty() && !is_above || is_one_heading {
                self.headings[column] = joined;
            } else if self.labels[column].is_empty() && !is_value(text) {
                self.labels[column] = text.split_whitespace().collect::<Vec<_>>().join(" ");
            }
        }
    }
}

/// R and some LIMS write no heading over their row numbers.
fn is_one_short(table: &Table, place: usize, end: usize) -> bool {
    let fields = table
        .delimited
        .as_ref()
        .map(|delimited| &delimited.field_counts)
        .and_then(|widths| Some((*widths.get(place)?, &widths[place + 1..])));
    let rows = || table.rows(place + 1..end).take(20);
    let is_numbered = || {
        let firsts: Vec<_> = rows().map(|row| row.get(0).parse::<u32>().ok()).collect();
        firsts.iter().all(Option::is_some) && firsts.is_sorted_by(|a, b| a < b)
    };
    fields.is_some_and(|(headings, below)| {
        below.len() >= 2
            && below.iter().take(20).all(|fields| *fields == headings + 1)
            && rows().any(|row| row.width() > headings)
            && is_numbered()
    })
}

/// With no headings, a wide table is known by which of its columns hold numbers, dates and words.
fn shape<'a>(rows: impl Iterator<Item = Row<'a>>) -> String {
    let Some(row) = rows
        .take(20)
        .max_by_key(|row| row.filled().len())
        .filter(|row| row.filled().len() >= 5)
    else {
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

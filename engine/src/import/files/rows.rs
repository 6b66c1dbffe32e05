//! Which of a table's rows hold results, and which are captions, repeated headings or totals.

use std::collections::HashSet;

use super::columns::{Columns, holds_results, is_value};
use super::headings::{RESULT, Role, is_total, role};
use super::kinds;
use super::skipped::Skipped;
use super::table::{Row, Table};
use crate::study::{Column, Kind, units};
use crate::text::{among, folded};

/// `Analyte: Lead`, `Spike | 5 | ug/L` or `Method blanks`, which holds for the rows under it.
pub(super) struct Caption<'a> {
    pub(super) row: Row<'a>,
    pub(super) column: usize,
    pub(super) role: Role,
    pub(super) text: &'a str,
    pub(super) units: &'a str,
}

pub(super) struct Rows<'a> {
    pub(super) data: Vec<Row<'a>>,
    pub(super) captions: Vec<Caption<'a>>,
}

fn describes_a_study(role: Role) -> bool {
    matches!(
        role,
        Role::Analyte
            | Role::Method
            | Role::Matrix
            | Role::Cell(Column::Units | Column::Level | Column::Instrument | Column::Analyst)
    )
}

/// `below` is the next row, where labels side by side have their values.
fn captions<'a>(row: Row<'a>, below: Option<Row<'a>>) -> Vec<Caption<'a>> {
    let has_values = row.filled().any(|cell| is_value(cell.1));
    let all_labels = row.filled().len() > 2 && row.filled().all(|cell| role(cell.1).is_some());
    let caption = |(column, text): (usize, &'a str)| {
        let beside = if all_labels {
            below?.get(column)
        } else {
            row.get(column + 1)
        };
        let (label, value) = text
            .split_once(':')
            .map(|(label, value)| (label, value.trim()))
            .filter(|pair| !pair.1.is_empty())
            .unwrap_or((text, beside));
        match role(label)
            .map(|found| found.0)
            .filter(|role| describes_a_study(*role) && !value.is_empty())
        {
            Some(role) => {
                let units = [super::headings::split_units(label).1, row.get(column + 2)]
                    .into_iter()
                    .find(|text| units::looks_like_unit(text));
                Some(Caption {
                    row,
                    column,
                    role,
                    text: value,
                    units: units.unwrap_or_default(),
                })
            }
            None if has_values
                || text.trim_end_matches(':').contains(':')
                || text.split(' ').count() > 4 =>
            {
                None
            }
            None => kinds::guess(text).map(|_| Caption {
                row,
                column,
                role: Role::Type,
                text,
                units: "",
            }),
        }
    };
    row.filled().filter_map(caption).collect()
}

struct Sorter<'a, 'c> {
    table: &'a Table,
    columns: &'c Columns<'a>,
    rows: Rows<'a>,
    in_totals: bool,
    /// First cells already found to be neither a heading nor a total.
    plain: HashSet<&'a str>,
}

pub(super) fn sort<'a>(table: &'a Table, columns: &Columns<'a>, skipped: &mut Skipped) -> Rows<'a> {
    let mut sorter = Sorter {
        table,
        columns,
        rows: Rows {
            data: Vec::with_capacity(table.len()),
            captions: vec![],
        },
        in_totals: false,
        plain: HashSet::new(),
    };
    let mut previous = 0;
    for (place, row) in table.rows_from(0).enumerate() {
        (previous + 1..row.number).for_each(|empty| skipped.add(empty, "Empty"));
        previous = row.number;
        match (place + 1 != columns.first).then(|| sorter.reason_to_skip(place, row)) {
            Some(Some(reason)) => skipped.add(row.number, reason),
            Some(None) => {
                sorter.in_totals = false;
                sorter.rows.data.push(row);
            }
            None => {}
        }
    }
    // A title such as "MDL study" names no kind unless another caption sets blanks apart from it.
    let mut rows = sorter.rows;
    let kinds = || {
        rows.captions
            .iter()
            .filter(|caption| caption.role == Role::Type)
    };
    let first_row = rows.data.first().map_or(0, |row| row.number);
    let sets_apart = |caption: &Caption<'_>| {
        caption.row.number > first_row
            || kinds().any(|other| kinds::guess(other.text) == Some(Kind::Spike))
    };
    if !kinds()
        .any(|caption| kinds::guess(caption.text) == Some(Kind::Blank) && sets_apart(caption))
    {
        rows.captions.retain(|caption| caption.role != Role::Type);
    }
    rows
}

impl<'a> Sorter<'a, '_> {
    fn role_of(&self, column: usize) -> Role {
        self.columns
            .roles
            .get(column)
            .copied()
            .unwrap_or(Role::Ignored)
    }

    fn reason_to_skip(&mut self, place: usize, row: Row<'a>) -> Option<&'static str> {
        let (table, columns) = (self.table, self.columns);
        let below = || table.rows_from(place + 1).next();
        if place < columns.first {
            let mut found = captions(row, below());
            // A name over each of several blocks is its analyte.
            let blocks = columns.roles.iter().filter(|role| **role == RESULT).count();
            if found.is_empty()
                && blocks > 1
                && row.filled().len() == blocks
                && place + 2 == columns.first
            {
                found.extend(row.filled().map(|(column, text)| Caption {
                    row,
                    column,
                    role: Role::Analyte,
                    text,
                    units: "",
                }));
            }
            self.rows.captions.extend(found);
            return Some("Above the headings");
        }
        let fields = table
            .delimited
            .as_ref()
            .and_then(|(_, widths)| widths.get(columns.first.checked_sub(1)?));
        if fields.is_some_and(|fields| *fields > 1 && row.width() > *fields) {
            return Some(
                "It has more cells than there are headings. A name or number with a comma in it needs quotation marks",
            );
        }
        let ((column, label), filled, last) = (
            row.filled().next()?,
            row.filled().len(),
            self.rows.data.last().copied(),
        );
        // Most rows are like the one before, and need no second look.
        if !self.in_totals
            && last.is_some_and(|last| {
                last.filled().len() == filled && (filled > 6 || last.get(column) == label)
            })
            && (self.plain.contains(label)
                || (!columns.headings.contains(&label)
                    && is_total(label).is_none()
                    && self.plain.insert(label)))
        {
            return None;
        }
        if row.filled().all(|(column, text)| {
            columns
                .headings
                .get(column)
                .is_some_and(|heading| heading.eq_ignore_ascii_case(text))
        }) {
            return Some("The headings again");
        }
        // `Spike` alone may well be a row's type or its ID.
        let labelled = role(label.split(':').next()?).is_some_and(|found| {
            describes_a_study(found.0) && !self.is_named_like_a_label(row, found.0)
        }) && !among(&folded(label), "spike spiked");
        let found = if labelled || (filled <= 2 && self.role_of(column) != Role::Type) {
            captions(row, None)
        } else {
            vec![]
        };
        if found
            .iter()
            .any(|caption| labelled || caption.role == Role::Type)
            && (labelled || !label.contains(char::is_numeric))
        {
            self.rows.captions.extend(found);
            return Some("A caption, which is applied to the results");
        }
        if self.is_total(row, last, below()) {
            self.in_totals = true;
            return Some("A total or a statistic");
        }
        let identifies = |cell: (usize, &str)| {
            cell.0 != column
                && matches!(
                    self.role_of(cell.0),
                    Role::Type | Role::Cell(Column::Date | Column::Batch | Column::SampleId)
                )
        };
        let one_result = !columns
            .roles
            .iter()
            .any(|role| matches!(role, Role::Replicate | Role::Blank | Role::Series));

        let identified_so_far = self
            .rows
            .data
            .iter()
            .rev()
            .take(2)
            .filter(|last| last.filled().any(identifies))
            .count()
            == 2;
        (one_result && filled == 1 && is_value(label) && identified_so_far)
            .then_some("A number alone, with nothing to say what it is")
    }

    /// A result of `Analyte 1`, or from the instrument `Meter`.
    fn is_named_like_a_label(&self, row: Row<'a>, like: Role) -> bool {
        let Some((column, name)) = row.filled().next() else {
            return false;
        };
        let in_its_column =
            like != Role::Cell(Column::Level) && describes_a_study(self.role_of(column));
        !name.contains(':')
            && (in_its_column || row.filled().len() > 3)
            && row
                .filled()
                .any(|(column, text)| holds_results(self.role_of(column)) && is_value(text))
    }

    fn is_total(&self, row: Row<'a>, last: Option<Row<'a>>, below: Option<Row<'a>>) -> bool {
        let filled = row.filled().len();
        let full = last.is_none_or(|last| filled >= last.filled().len().max(3));
        // A label that its neighbours share is a name, such as the fraction "Total".
        let names = |column: usize, text: &str| {
            matches!(self.role_of(column), Role::Fraction)
                || [last, below]
                    .iter()
                    .flatten()
                    .any(|other| other.get(column) == text)
        };
        let says_so = |(order, (column, text)): (usize, (usize, &str))| {
            let could_name = full || self.role_of(column) == Role::Type;
            is_total(text).is_some_and(|certain| {
                if order == 0 {
                    certain || !could_name
                } else {
                    certain && !could_name
                }
            }) && !names(column, text)
        };
        row.filled().take(2).enumerate().any(says_so)
            || (self.in_totals
                && !full
                && (last.is_some_and(|last| filled < last.filled().len())
                    || row.filled().next().is_some_and(|cell| {
                        cell.1.contains(char::is_alphabetic) && !cell.1.ends_with(char::is_numeric)
                    })))
    }
}

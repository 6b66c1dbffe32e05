//! Which rows hold results, and where each result's other cells are.

use super::columns::{Columns, is_value};
use super::headings::{RESULT, Role, is_total, role, split_units};
use super::preview::Skipped;
use super::table::{Row, Table};
use crate::export::csv::unguarded;
use crate::study::Column;

/// The rows under the headings that are data.
pub(super) fn data<'a>(table: &'a Table, columns: &Columns<'_>, skipped: &mut Skipped) -> Vec<Row<'a>> {
    let fields = table
        .delimited
        .as_ref()
        .and_then(|(_, widths)| widths.get(columns.first.checked_sub(1)?))
        .filter(|fields| **fields > 1);
    let first_label =
        table.rows_from(columns.first).next().and_then(|row| row.filled().next()).map_or("", |cell| cell.1);
    let describes = |column: usize| {
        matches!(
            columns.roles.get(column),
            Some(Role::Type | Role::Cell(Column::Date | Column::Batch | Column::SampleId))
        )
    };
    let one_result = !columns.roles.iter().any(|role| matches!(role, Role::Replicate | Role::Blank | Role::Series));
    let mut rows: Vec<Row<'a>> = Vec::with_capacity(table.len());
    let (mut previous, mut in_totals) = (0, false);
    for (place, row) in table.rows_from(0).enumerate() {
        (previous + 1..row.number).for_each(|empty| skipped.add(empty, "Empty"));
        previous = row.number;
        let (column, label) = row.filled().next().unwrap_or_default();
        let last = rows.last();
        // Most rows start as the one before did, and need no second look.
        let like_the_last = last
            .is_some_and(|last| last.filled().len() == row.filled().len() && last.get(column) == label)
            && !in_totals;
        let names_a_sample = label == first_label
            || matches!(columns.roles.get(column), Some(Role::Type))
            || last.is_some_and(|last| row.filled().len() >= last.filled().len().max(3));
        let reason = if place + 1 == columns.first {
            continue;
        } else if place < columns.first {
            Some("Above the headings")
        } else if fields.is_some_and(|fields| row.width() > *fields) {
            Some("It has more cells than there are headings. A name or number with a comma in it needs quotation marks")
        } else if like_the_last {
            None
        } else if row.filled().all(|(column, text)| {
            columns.headings.get(column).is_some_and(|heading| heading.eq_ignore_ascii_case(text))
        }) {
            Some("The headings again")
        } else if row.filled().take(2).any(|(at, text)| {
            is_total(text).is_some_and(|certain| {
                if at == column { certain || !names_a_sample } else { certain && !names_a_sample }
            })
        }) {
            in_totals = true;
            Some("A total or a statistic")
        } else if last.is_some_and(|last| in_totals && row.filled().len() < last.filled().len()) {
            Some("A total or a statistic")
        } else if one_result
            && row.filled().len() == 1
            && is_value(label)
            && last.is_some_and(|last| last.filled().any(|cell| cell.0 != column && describes(cell.0)))
        {
            Some("A number alone, with nothing to say what it is")
        } else {
            None
        };
        match reason {
            Some(reason) => skipped.add(row.number, reason),
            None => {
                in_totals = false;
                rows.push(row);
            }
        }
    }
    rows
}

/// `Analyte: Lead` or `Spike | 5` above the headings holds for every row.
pub(super) fn titles<'a>(table: &'a Table, columns: &Columns<'_>) -> Vec<(Role, &'a str)> {
    let mut found = Vec::new();
    for row in table.rows_from(0).take(columns.first.saturating_sub(1)) {
        for (column, text) in row.filled() {
            let (label, value) = text
                .split_once(':')
                .map(|(label, value)| (label, value.trim()))
                .filter(|pair| !pair.1.is_empty())
                .unwrap_or((text, row.get(column + 1)));
            let wanted = |role: &Role| {
                matches!(
                    role,
                    Role::Analyte
                        | Role::Method
                        | Role::Matrix
                        | Role::Cell(Column::Units | Column::Level | Column::Instrument | Column::Analyst)
                )
            };
            found.extend(
                role(label).map(|found| found.0).filter(wanted).filter(|_| !value.is_empty()).map(|role| (role, value)),
            );
        }
    }
    found
}

#[derive(Clone, Copy)]
enum Place<'a> {
    Column(usize),
    Everywhere(&'a str),
}

/// One column of results, and where the rest of each is found.
pub(super) struct Source<'a> {
    pub(super) role: Role,
    pub(super) column: usize,
    places: Vec<(Role, Place<'a>)>,
    cells: [Place<'a>; Column::ALL.len()],
}

impl<'a> Source<'a> {
    pub(super) fn all(columns: &Columns<'a>, titles: &[(Role, &'a str)]) -> Vec<Self> {
        let of =
            |role: Role| columns.roles.iter().enumerate().filter(move |found| *found.1 == role).map(|found| found.0);
        let main = if columns.find(RESULT).is_some() { RESULT } else { Role::Raw };
        let blocks = of(main).count();
        let results = columns
            .roles
            .iter()
            .enumerate()
            .filter(|(_, role)| **role == main || matches!(role, Role::Replicate | Role::Blank | Role::Series));
        let source = |(column, own): (usize, &Role)| {
            let block = of(main).position(|other| other == column).unwrap_or(0);
            let (name, units) = split_units(columns.headings[column]);
            let place = |role: Role| {
                let in_heading = match role {
                    Role::Analyte if *own == Role::Series && name.is_empty() => return Place::Everywhere(""),
                    Role::Analyte if *own == Role::Series => return Place::Everywhere(name),
                    RESULT => return Place::Column(column),
                    Role::Raw if *own != RESULT => return Place::Everywhere(""),
                    Role::Cell(Column::Units) if units.is_empty() => {
                        of(Role::Cell(Column::Level)).next().map_or("", |level| split_units(columns.headings[level]).1)
                    }
                    Role::Cell(Column::Units) => units,
                    _ => "",
                };
                let title = || titles.iter().find(|title| title.0 == role).map_or(in_heading, |title| title.1);
                of(role)
                    .nth(if of(role).count() == blocks { block } else { 0 })
                    .map_or_else(|| Place::Everywhere(title()), Place::Column)
            };
            let places = [Role::Analyte, Role::Method, Role::Type, Role::Raw, Role::Qualifier, Role::Matrix]
                .map(|role| (role, place(role)))
                .into();
            Self {
                role: if *own == main { RESULT } else { *own },
                column,
                places,
                cells: Column::ALL.map(|column| place(Role::Cell(column))),
            }
        };
        results.map(source).collect()
    }

    pub(super) fn get(&self, row: &Row<'a>, role: Role) -> &'a str {
        let place = if let Role::Cell(column) = role {
            Some(self.cells[column as usize])
        } else {
            self.places.iter().find(|place| place.0 == role).map(|place| place.1)
        };
        match place {
            Some(Place::Column(column)) => unguarded(row.get(column)),
            Some(Place::Everywhere(text)) => text,
            None => "",
        }
    }
}

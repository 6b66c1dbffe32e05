//! For each column of results, where the rest of each result is found: in its row, a caption above, or its heading.

use std::collections::HashSet;

use super::columns::Columns;
use super::headings::{RESULT, Role, split_units};
use super::rows::{Caption, Rows};
use super::table::Row;
use crate::export::csv::unguarded;
use crate::study::Column;

/// The roles besides a measurement's own cells.
const OTHERS: [Role; 8] = [
    Role::Analyte,
    Role::Method,
    Role::Type,
    Role::Raw,
    Role::Matrix,
    Role::Fraction,
    Role::Detected,
    Role::Included,
];

enum Place<'a> {
    Column(usize),
    /// Each text holds from its row down.
    Above(Vec<(usize, &'a str)>),
}

pub(super) struct Source<'a> {
    pub(super) role: Role,
    pub(super) column: usize,
    qualifiers: Vec<usize>,
    /// Units that the spike level and the raw result have of their own.
    pub(super) level_units: &'a str,
    pub(super) raw_units: &'a str,
    /// A measurement's cells, and then `OTHERS`.
    places: Vec<Place<'a>>,
}

/// The cells of a column whose values are each given once, at the top of a run of rows, as merged cells are.
fn merged<'a>(
    rows: &[Row<'a>],
    column: usize,
    analyte: Option<usize>,
) -> Option<Vec<(usize, &'a str)>> {
    let (mut seen, mut cells, mut name) = (HashSet::new(), Vec::new(), "");
    rows.first().filter(|row| !row.get(column).is_empty())?;
    for row in rows {
        name = analyte
            .map(|analyte| row.get(analyte))
            .filter(|name| !name.is_empty())
            .unwrap_or(name);
        let text = row.get(column);
        if !text.is_empty() {
            seen.insert((name, text))
                .then_some(())
                .filter(|()| seen.len() * 2 <= rows.len())?;
            cells.push((row.number, text));
        }
    }
    Some(cells)
}

fn fills_down(role: Role) -> bool {
    matches!(
        role,
        Role::Method
            | Role::Type
            | Role::Cell(Column::Level | Column::Units | Column::Date | Column::Batch)
    )
}

impl<'a> Source<'a> {
    /// Also gives the headings of columns that were filled down.
    pub(super) fn all(columns: &Columns<'a>, rows: &Rows<'a>) -> (Vec<Self>, Vec<&'a str>) {
        let of = |role: Role| {
            columns
                .roles
                .iter()
                .enumerate()
                .filter(move |found| *found.1 == role)
                .map(|found| found.0)
        };
        let main = if columns.find(RESULT).is_some() {
            RESULT
        } else {
            Role::Raw
        };
        let is_result = |role: Role| {
            role == main || matches!(role, Role::Replicate | Role::Blank | Role::Series)
        };
        let results: Vec<_> = columns
            .roles
            .iter()
            .copied()
            .enumerate()
            .filter(|found| is_result(found.1))
            .collect();
        let candidates = columns
            .roles
            .iter()
            .enumerate()
            .filter(|found| fills_down(*found.1) && results.len() <= 2);
        let filled: Vec<_> = candidates
            .filter_map(|(column, _)| {
                Some((
                    column,
                    merged(&rows.data, column, columns.find(Role::Analyte))?,
                ))
            })
            .collect();

        let source = |(block, &(column, own)): (usize, &(usize, Role))| {
            // A heading that is there once for each column of results goes with them in order.
            let own_column = |role: Role| {
                of(role).nth(if of(role).count() == results.len() {
                    block
                } else {
                    0
                })
            };
            let units_of = |role| {
                own_column(role).map_or("", |column| split_units(columns.headings[column]).1)
            };
            let (name, units) = split_units(columns.headings[column]);
            let place = |role: Role| match (role, own_column(role)) {
                (RESULT, _) => Place::Column(column),
                (Role::Analyte, _) if own == Role::Series => Place::Above(vec![(0, name)]),
                (Role::Raw, _) if own != RESULT => Place::Above(vec![]),
                (_, Some(found)) => filled
                    .iter()
                    .find(|filled| filled.0 == found)
                    .map_or(Place::Column(found), |filled| {
                        Place::Above(filled.1.clone())
                    }),
                (Role::Cell(Column::Units), None) if !units.is_empty() => {
                    Place::Above(vec![(0, units)])
                }
                (_, None) => {
                    Place::Above(captions(&rows.captions, role, column, own == Role::Series))
                }
            };
            let in_caption = rows
                .captions
                .iter()
                .find(|caption| caption.role == Role::Cell(Column::Level))
                .map_or("", |caption| caption.units);
            Self {
                role: if own == main { RESULT } else { own },
                column,
                qualifiers: if results.len() > 1 {
                    own_column(Role::Qualifier).into_iter().collect()
                } else {
                    of(Role::Qualifier).collect()
                },
                level_units: Some(units_of(Role::Cell(Column::Level)))
                    .filter(|units| !units.is_empty())
                    .unwrap_or(in_caption),
                raw_units: units_of(Role::Raw),
                places: Column::ALL
                    .map(Role::Cell)
                    .into_iter()
                    .chain(OTHERS)
                    .map(place)
                    .collect(),
            }
        };
        (
            results.iter().enumerate().map(source).collect(),
            filled
                .iter()
                .map(|filled| columns.headings[filled.0])
                .collect(),
        )
    }

    fn place(&self, role: Role) -> Option<&Place<'a>> {
        self.places.get(match role {
            Role::Cell(column) => column as usize,
            _ => Column::ALL.len() + OTHERS.iter().position(|other| *other == role)?,
        })
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.place(role)
            .is_some_and(|place| !matches!(place, Place::Above(texts) if texts.is_empty()))
    }

    pub(super) fn get(&self, row: &Row<'a>, role: Role) -> &'a str {
        match self.place(role) {
            Some(Place::Column(column)) => unguarded(row.get(*column)),
            Some(Place::Above(texts)) => texts
                [..texts.partition_point(|text| text.0 <= row.number)]
                .last()
                .map_or("", |text| text.1),
            None => "",
        }
    }

    /// Every code in the row's qualifier columns. A detect flag that says no counts as a U.
    pub(super) fn qualifiers(&self, row: &Row<'a>) -> Vec<&'a str> {
        let split = |text: &'a str| {
            if crate::study::reading::is_non_detect(text) {
                vec![text]
            } else {
                text.split([',', ';', ' ', '/']).collect()
            }
        };
        let cells = self
            .qualifiers
            .iter()
            .map(|column| row.get(*column))
            .filter(|text| !text.is_empty());
        let mut codes: Vec<_> = cells
            .flat_map(split)
            .filter(|code| !code.is_empty())
            .collect();
        codes.extend(is_no(self.get(row, Role::Detected)).then_some("U"));
        codes
    }
}

/// Of captions side by side, a column takes the last that starts at or before it.
fn captions<'a>(
    all: &[Caption<'a>],
    role: Role,
    column: usize,
    per_column: bool,
) -> Vec<(usize, &'a str)> {
    let of_role: Vec<_> = all.iter().filter(|caption| caption.role == role).collect();
    let in_row = |captions: &[&Caption<'a>]| {
        let caption = captions
            .iter()
            .rfind(|caption| caption.column <= column)
            .unwrap_or(&captions[0]);
        let own = Some(caption.row.get(column))
            .filter(|text| per_column && !text.is_empty() && caption.column < column);
        (caption.row.number, own.unwrap_or(caption.text))
    };
    let mut texts: Vec<_> = of_role
        .chunk_by(|a, b| a.row.number == b.row.number)
        .map(in_row)
        .collect();
    // One that is given only once holds for all, wherever it stands.
    if let ([only], false) = (texts.as_mut_slice(), role == Role::Type) {
        only.0 = 0;
    }
    texts
}

pub(super) fn is_no(flag: &str) -> bool {
    !flag.is_empty() && crate::text::among(&crate::text::folded(flag), "n no false 0 nd")
}

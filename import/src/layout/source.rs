//! A column of results, and where the rest of each result is found.

use std::ops::Range;

use crate::cell_patterns::{censors, is_no};
use crate::read::Row;
use crate::role::Role;
use mdl_engine::export::csv::unguarded;
use mdl_engine::study::reading::NumberParts;

/// A cell that says something of the results under it: a heading, a title, or a label's value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Caption {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) role: Role,
    pub(crate) text: String,
    /// It speaks of every analyte under it, and not only of the one in its own column.
    pub(crate) is_shared: bool,
}

impl Caption {
    pub(crate) fn new(row: usize, column: usize, role: Role, text: &str) -> Self {
        Self {
            row,
            column,
            role,
            text: text.into(),
            is_shared: false,
        }
    }

    pub(crate) fn shared_if(self, is_shared: bool) -> Self {
        Self { is_shared, ..self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Lookup {
    Column(usize),
    /// The column has the detail only in the rows with these numbers.
    Part(usize, Range<usize>),
    /// Each text holds from the row of that number down.
    Above(Vec<(usize, String)>),
}

impl Lookup {
    /// Gives the column that has the text for the row of this number.
    pub(crate) fn column(&self, row: usize) -> Option<usize> {
        match self {
            Self::Column(column) => Some(*column),
            Self::Part(column, rows) => rows.contains(&row).then_some(*column),
            Self::Above(_) => None,
        }
    }

    pub(crate) fn get<'a>(&'a self, row: &Row<'a>) -> &'a str {
        match self {
            Self::Part(_, rows) if !rows.contains(&row.number) => "",
            Self::Column(column) | Self::Part(column, _) => unguarded(row.get(*column)),
            Self::Above(texts) => {
                let above = &texts[..texts.partition_point(|text| text.0 <= row.number)];
                above.last().map_or("", |text| &text.1)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Detail {
    pub(crate) role: Role,
    pub(crate) lookup: Lookup,
    /// A level, a limit, a flow or a raw result may have units of its own in its heading.
    pub(crate) units: String,
}

impl Detail {
    pub(crate) fn new(role: Role, lookup: Lookup) -> Self {
        let units = String::new();
        Self {
            role,
            lookup,
            units,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) column: usize,
    pub(crate) role: Role,
    /// Of several with one role, the first that has a text in the row gives it.
    pub(crate) details: Vec<Detail>,
}

/// A result as the file writes it.
pub(crate) struct WrittenResult<'a> {
    pub(crate) text: &'a str,
    pub(crate) is_raw: bool,
}

impl Source {
    pub(crate) fn all(&self, role: Role) -> impl Iterator<Item = &Detail> {
        self.details.iter().filter(move |it| it.role == role)
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        self.all(role).next().is_some()
    }

    pub(crate) fn get<'a>(&'a self, row: &Row<'a>, role: Role) -> &'a str {
        let mut texts = self.all(role).map(|it| it.lookup.get(row));
        texts.find(|text| !text.is_empty()).unwrap_or("")
    }

    pub(crate) fn units_of(&self, role: Role) -> &str {
        self.all(role).next().map_or("", |it| &it.units)
    }

    pub(crate) fn column_of(&self, role: Role) -> Option<usize> {
        self.all(role).find_map(|it| match it.lookup {
            Lookup::Column(column) | Lookup::Part(column, _) => Some(column),
            Lookup::Above(_) => None,
        })
    }

    /// Gives the raw result wherever there is one, and otherwise the reported one.
    pub(crate) fn reading<'a>(&'a self, row: &Row<'a>) -> WrittenResult<'a> {
        match self.get(row, Role::Raw) {
            text if !text.is_empty() && NumberParts::of(text).has_digits() => {
                WrittenResult { text, is_raw: true }
            }
            _ => WrittenResult {
                text: unguarded(row.get(self.column)),
                is_raw: self.role == Role::Raw,
            },
        }
    }

    /// Gives every code in the row's qualifier columns. A detect flag that says no counts as a U.
    pub(crate) fn flags<'a>(&'a self, row: &Row<'a>) -> Vec<&'a str> {
        let mut flags = Vec::new();
        for text in self.all(Role::Qualifier).map(|it| it.lookup.get(row)) {
            if !text.is_empty() && censors(text) {
                flags.push(text);
            } else {
                flags.extend(text.split([',', ';', ' ', '/']).filter(|it| !it.is_empty()));
            }
        }
        flags.extend(is_no(self.get(row, Role::Detected)).then_some("U"));
        flags
    }
}

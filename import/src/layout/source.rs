//! A column of results, and where the rest of each result is found.

use super::role::{RESULT, Role};
use crate::cell_patterns::{censors, is_no};
use crate::read::Row;
use mdl_engine::export::csv::unguarded;
use mdl_engine::study::Column;
use mdl_engine::study::reading::NumberParts;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Lookup {
    #[default]
    Nowhere,
    Column(usize),
    /// Each text holds from the row of that number down.
    Above(Vec<(usize, String)>),
}

impl Lookup {
    /// Makes a lookup that gives the same text for every row.
    pub(crate) fn given(text: &str) -> Self {
        match text {
            "" => Self::Nowhere,
            _ => Self::Above(vec![(0, text.into())]),
        }
    }

    pub(crate) fn get<'a>(&'a self, row: &Row<'a>) -> &'a str {
        match self {
            Self::Nowhere => "",
            Self::Column(column) => unguarded(row.get(*column)),
            Self::Above(texts) => {
                let above = &texts[..texts.partition_point(|text| text.0 <= row.number)];
                above.last().map_or("", |text| &text.1)
            }
        }
    }
}

/// These roles have a lookup, besides a measurement's own cells.
const OTHER_ROLES: [Role; 13] = [
    Role::Analyte,
    Role::Method,
    Role::Matrix,
    Role::Fraction,
    Role::Type,
    Role::Raw,
    Role::Detected,
    Role::Included,
    Role::Year,
    Role::Month,
    Role::Day,
    Role::ExistingMdl,
    Role::Title,
];

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) column: usize,
    pub(crate) role: Role,
    pub(crate) qualifiers: Vec<usize>,
    /// The spike level, the raw result and the existing MDL may each have units of their own.
    pub(crate) level_units: String,
    pub(crate) raw_units: String,
    pub(crate) mdl_units: String,
    /// The flow's units are empty if they are MGD.
    pub(crate) flow_units: String,
    /// These are the units of a sample's own MDL and LOQ, where they are not the result's.
    pub(crate) limit_units: [Lookup; 2],
    /// There is a lookup for each of a measurement's cells, and then for each of `OTHER_ROLES`.
    lookups: Vec<Lookup>,
}

/// A result as the file writes it.
pub(crate) struct WrittenResult<'a> {
    pub(crate) text: &'a str,
    pub(crate) is_raw: bool,
}

impl Source {
    pub(crate) fn new(column: usize, role: Role, lookup: impl FnMut(Role) -> Lookup) -> Self {
        Self {
            column,
            role,
            qualifiers: vec![],
            level_units: String::new(),
            raw_units: String::new(),
            mdl_units: String::new(),
            flow_units: String::new(),
            limit_units: Default::default(),
            lookups: Column::ALL
                .map(Role::Cell)
                .into_iter()
                .chain(OTHER_ROLES)
                .map(lookup)
                .collect(),
        }
    }

    /// This runs for every cell, so it does not search `OTHER_ROLES`.
    fn index(role: Role) -> Option<usize> {
        let other = match role {
            Role::Cell(column) => return Some(column as usize),
            Role::Analyte => 0,
            Role::Method => 1,
            Role::Matrix => 2,
            Role::Fraction => 3,
            Role::Type => 4,
            Role::Raw => 5,
            Role::Detected => 6,
            Role::Included => 7,
            Role::Year => 8,
            Role::Month => 9,
            Role::Day => 10,
            Role::ExistingMdl => 11,
            Role::Title => 12,
            _ => return None,
        };
        Some(Column::ALL.len() + other)
    }

    pub(crate) fn lookup(&self, role: Role) -> &Lookup {
        Self::index(role).map_or(&Lookup::Nowhere, |index| &self.lookups[index])
    }

    pub(crate) fn set(&mut self, role: Role, lookup: Lookup) {
        if let Some(index) = Self::index(role) {
            self.lookups[index] = lookup;
        }
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        !matches!(self.lookup(role), Lookup::Nowhere)
    }

    pub(crate) fn get<'a>(&'a self, row: &Row<'a>, role: Role) -> &'a str {
        match self.lookup(role) {
            Lookup::Nowhere => "",
            lookup => lookup.get(row),
        }
    }

    /// Gives the raw result wherever there is one, and otherwise the reported one.
    pub(crate) fn reading<'a>(&'a self, row: &Row<'a>) -> WrittenResult<'a> {
        match self.get(row, Role::Raw) {
            raw if !raw.is_empty() && NumberParts::of(raw).has_digits() => WrittenResult {
                text: raw,
                is_raw: true,
            },
            _ => WrittenResult {
                text: self.get(row, RESULT),
                is_raw: self.role == Role::Raw,
            },
        }
    }

    pub(crate) fn has_flags(&self) -> bool {
        !self.qualifiers.is_empty() || self.has(Role::Detected)
    }

    /// Gives every code in the row's qualifier columns. A detect flag that says no counts as a U.
    pub(crate) fn flags<'a>(&'a self, row: &Row<'a>) -> Vec<&'a str> {
        let mut flags = Vec::new();
        for text in self
            .qualifiers
            .iter()
            .map(|column| row.get(*column))
            .filter(|text| !text.is_empty())
        {
            if censors(text) {
                flags.push(text);
            } else {
                flags.extend(
                    text.split([',', ';', ' ', '/'])
                        .filter(|flag| !flag.is_empty()),
                );
            }
        }
        flags.extend(is_no(self.get(row, Role::Detected)).then_some("U"));
        flags
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_role_finds_its_own_place() {
        for (place, role) in (Column::ALL.len()..).zip(OTHER_ROLES) {
            assert_eq!(Source::index(role), Some(place));
        }
    }
}

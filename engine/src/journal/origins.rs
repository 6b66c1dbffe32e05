//! Where in a file some new rows came from.

use serde::{Deserialize, Serialize};

/// For each row in its order, a sheet's name and a row's number. They are stored as runs of one sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Origins(Vec<(String, Vec<u32>)>);

impl Origins {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, u32)> {
        self.0
            .iter()
            .flat_map(|(sheet, rows)| rows.iter().map(move |row| (sheet.as_str(), *row)))
    }

    pub(crate) fn push(&mut self, (sheet, row): (&str, u32)) {
        match self.0.last_mut() {
            Some((last, rows)) if last == sheet => rows.push(row),
            _ => self.0.push((sheet.into(), vec![row])),
        }
    }
}

impl<'a> FromIterator<(&'a str, u32)> for Origins {
    fn from_iter<I: IntoIterator<Item = (&'a str, u32)>>(each: I) -> Self {
        let mut origins = Self::default();
        each.into_iter().for_each(|origin| origins.push(origin));
        origins
    }
}

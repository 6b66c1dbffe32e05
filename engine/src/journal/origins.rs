//! Where in a file some new rows came from.

use serde::{Deserialize, Serialize};

/// A sheet's name and a row number for each new row, in order. Consecutive rows of one sheet are
/// stored together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Origins(Vec<(String, Vec<u32>)>);

impl Origins {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, u32)> {
        self.0
            .iter()
            .flat_map(|(sheet, rows)| rows.iter().map(move |row| (sheet.as_str(), *row)))
    }

    /// Splits the origins into parts of `most` rows. The last part may be shorter.
    pub(super) fn parts(&self, most: usize) -> Vec<Self> {
        let (mut parts, mut room) = (Vec::<Self>::new(), 0);
        for (sheet, rows) in &self.0 {
            let mut rest = rows.as_slice();
            while !rest.is_empty() {
                if room == 0 {
                    parts.push(Self::default());
                    room = most;
                }
                let (first, after) = rest.split_at(room.min(rest.len()));
                (room, rest) = (room - first.len(), after);
                let last = parts.len() - 1;
                parts[last].0.push((sheet.clone(), first.into()));
            }
        }
        parts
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_keep_each_row_with_its_sheet() {
        let rows = [("a", 1), ("a", 2), ("a", 4), ("b", 2), ("a", 5)];
        for most in 1..7 {
            let expected: Vec<Origins> = rows
                .chunks(most)
                .map(|part| part.iter().copied().collect())
                .collect();
            assert_eq!(Origins::from_iter(rows).parts(most), expected);
        }
    }
}

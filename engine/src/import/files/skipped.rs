//! What a file holds that is not imported.

use super::table::letters;

/// Rows that give no result, gathered by reason.
#[derive(Default)]
pub(super) struct Skipped(Vec<(String, Vec<usize>)>);

impl Skipped {
    pub(super) fn add(&mut self, row: usize, reason: &str) {
        match self.0.iter_mut().find(|known| known.0 == reason) {
            Some(known) => known.1.push(row),
            None => self.0.push((reason.into(), vec![row])),
        }
    }

    /// `rows 1, 3, 60–63`. With `columns`, the numbers are those of a turned table's columns.
    pub(super) fn list(self, columns: bool) -> Vec<(String, String)> {
        let name = |number: usize| {
            if columns {
                letters(number - 1)
            } else {
                number.to_string()
            }
        };
        let describe = |(reason, mut rows): (String, Vec<usize>)| {
            rows.sort_unstable();
            rows.dedup();
            let run = |run: &[usize]| {
                if let [first, .., last] = run {
                    format!("{}–{}", name(*first), name(*last))
                } else {
                    name(run[0])
                }
            };
            let runs: Vec<_> = rows.chunk_by(|a, b| a + 1 == *b).map(run).collect();
            (
                format!(
                    "{}{} {}",
                    if columns { "column" } else { "row" },
                    if rows.len() == 1 { "" } else { "s" },
                    runs.join(", ")
                ),
                reason,
            )
        };
        self.0.into_iter().map(describe).collect()
    }
}

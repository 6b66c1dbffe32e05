//! What became of a study's results, in a few lines.

use super::{Kind, Study};
use crate::evaluation::{Evaluation, Standing};
use crate::words::{count, list};

impl Study {
    /// Counts the results that were used, and those that were not by their reason. A line reads
    /// `Left out. Over 24 months old: 2 spikes`.
    pub fn account(&self, evaluation: &Evaluation) -> Vec<String> {
        let mut groups: Vec<(String, [usize; Kind::ALL.len()])> = vec![];
        for (row, outcome) in self.measurements.iter().zip(&evaluation.rows) {
            let fate = match outcome.standing {
                Standing::Used | Standing::Flagged => "Used".into(),
                Standing::LeftOut => format!("Left out. {}", outcome.note),
                Standing::Excluded => format!("Excluded. {}", outcome.note),
                Standing::Unused | Standing::Unreadable => continue,
            };
            let known = groups.iter().position(|group| group.0 == fate);
            let place = known.unwrap_or(if outcome.standing.is_used() {
                0
            } else {
                groups.len()
            });
            if known.is_none() {
                groups.insert(place, (fate, Default::default()));
            }
            groups[place].1[row.kind as usize] += 1;
        }
        let line = |(fate, counts): (String, [usize; Kind::ALL.len()])| {
            let each = Kind::ALL
                .into_iter()
                .zip(counts)
                .filter(|(_, found)| *found > 0);
            format!(
                "{fate}: {}",
                list(
                    &each
                        .map(|(kind, found)| count(found, kind.name()))
                        .collect::<Vec<_>>()
                )
            )
        };
        groups.into_iter().map(line).collect()
    }
}

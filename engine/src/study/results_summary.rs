//! What became of a study's results, in a few lines.

use super::{Kind, Study};
use crate::evaluation::{Evaluation, Standing};
use crate::words::{count, list};

/// The results that share an outcome, counted by their kind.
struct OutcomeGroup {
    outcome: String,
    counts: [usize; Kind::ALL.len()],
}

impl Study {
    /// Counts the results that were used, and those that were not by their reason. A line reads
    /// `Left out. Over 24 months old: 2 spikes`.
    pub fn results_summary(&self, evaluation: &Evaluation) -> Vec<String> {
        let mut groups: Vec<OutcomeGroup> = vec![];
        for (row, outcome) in self.measurements.iter().zip(&evaluation.rows) {
            let said = match outcome.standing {
                Standing::Used | Standing::Flagged => "Used".into(),
                Standing::LeftOut => format!("Left out. {}", outcome.note),
                Standing::Excluded => format!("Excluded. {}", outcome.note),
                Standing::Unused | Standing::Unreadable | Standing::OnHold => continue,
            };
            let known = groups.iter().position(|group| group.outcome == said);
            let place = known.unwrap_or(if outcome.standing.is_used() {
                0
            } else {
                groups.len()
            });
            if known.is_none() {
                groups.insert(
                    place,
                    OutcomeGroup {
                        outcome: said,
                        counts: Default::default(),
                    },
                );
            }
            groups[place].counts[row.kind as usize] += 1;
        }
        let line = |OutcomeGroup { outcome, counts }| {
            let each = Kind::ALL
                .into_iter()
                .zip(counts)
                .filter(|(_, found)| *found > 0);
            format!(
                "{outcome}: {}",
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

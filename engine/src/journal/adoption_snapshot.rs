//! What an adoption freezes: its figures and wording, but not its results.

use serde::{Deserialize, Serialize};

use super::id::Id;
use crate::Day;
use crate::evaluation::{Evaluation, Row};
use crate::study::{Adopted, Study};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AdoptionSnapshot {
    pub(crate) effective: Day,
    expires: Day,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    made: Option<Day>,
    by: String,
    version: String,
    /// The evaluation's rows are left out, and are stored in `outcomes`.
    pub(crate) evaluation: Evaluation,
    /// The outcomes of the results are run-length encoded, so that years of old results take one
    /// run.
    outcomes: Vec<(usize, Row)>,
    /// These entries were missing when the limit was adopted. They stay out of its record, even if
    /// they turn up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) without: Vec<Id>,
}

impl AdoptionSnapshot {
    pub(crate) fn of(record: &Adopted, without: Vec<Id>) -> Self {
        let mut evaluation = record.evaluation.clone();
        let rows = std::mem::take(&mut evaluation.rows);
        let runs = rows.chunk_by(|a, b| a == b);
        Self {
            effective: record.effective,
            expires: record.expires,
            made: record.made,
            by: record.by.clone(),
            version: record.version.clone(),
            evaluation,
            outcomes: runs.map(|run| (run.len(), run[0].clone())).collect(),
            without,
        }
    }

    /// Whether the study has as many results as the adoption had.
    pub(crate) fn fits(&self, study: &Study) -> bool {
        let mut runs = self.outcomes.iter();
        runs.try_fold(0_usize, |sum, (count, _)| sum.checked_add(*count))
            == Some(study.measurements.len())
    }

    /// Rebuilds the record from the study as it then stood. If the number of results does not fit,
    /// none is listed.
    pub(crate) fn to_record(&self, mut study: Study) -> Adopted {
        let mut evaluation = self.evaluation.clone();
        evaluation.rows.clear();
        if self.fits(&study) {
            for (count, row) in &self.outcomes {
                evaluation
                    .rows
                    .extend(std::iter::repeat_n(row, *count).cloned());
            }
        } else {
            study.measurements.clear();
        }
        Adopted {
            effective: self.effective,
            expires: self.expires,
            made: self.made,
            by: self.by.clone(),
            version: self.version.clone(),
            study,
            evaluation,
        }
    }
}

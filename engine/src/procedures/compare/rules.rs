//! How often the lab's own blanks exceed each limit.

use crate::evaluation::Verdict;
use crate::stats::number::below;

pub(crate) struct ComparedLimit {
    pub(crate) key: String,
    pub(crate) name: &'static str,
    pub(crate) value: f64,
    /// The verdict of the procedure that gave this limit.
    pub(crate) verdict: Verdict,
    /// IUPAC's values are net of the mean blank.
    pub(crate) net: bool,
}

pub(crate) struct Findings {
    /// The limits are sorted lowest first.
    pub(crate) limits: Vec<ComparedLimit>,
    pub(crate) blanks: usize,
    pub(crate) numerical_blanks: Vec<f64>,
}

impl Findings {
    pub(crate) fn blanks_above(&self, limit: &ComparedLimit) -> usize {
        let blanks = &self.numerical_blanks;
        let mean = blanks.iter().sum::<f64>() / blanks.len().max(1) as f64;
        let zero = if limit.net { mean } else { 0.0 };
        blanks
            .iter()
            .filter(|blank| below(limit.value, **blank - zero))
            .count()
    }
}

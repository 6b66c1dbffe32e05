//! A study as a file has it.

use serde::{Deserialize, Serialize};

use mdl_engine::journal::Origins;
use mdl_engine::study::{Kind, Study, field};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Incoming {
    pub study: Study,
    pub origins: Origins,
    /// This is the signature of the headings that its first result stands under.
    pub signature: String,
    /// One of our own exports is a whole study, so it is added to another only if the user says so.
    pub is_exported: bool,
    /// The user has said so, or the file is our results CSV. They are kept even if they equal ours.
    pub are_limits_another_labs: bool,
}

impl Incoming {
    /// The analyte's name is empty if the file gives none.
    pub fn name(&self) -> &str {
        self.study.get(&field::ANALYTE)
    }

    pub fn has_only_samples(&self) -> bool {
        let rows = &self.study.measurements;
        !rows.is_empty() && rows.iter().all(|row| row.kind == Kind::Sample)
    }
}

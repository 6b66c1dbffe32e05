//! A study as a file has it.

use serde::{Deserialize, Serialize};

use mdl_engine::journal::Origins;
use mdl_engine::study::Study;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Incoming {
    pub study: Study,
    pub origins: Origins,
    /// One of our own exports is a whole study, so it is never added to another.
    pub is_exported: bool,
}

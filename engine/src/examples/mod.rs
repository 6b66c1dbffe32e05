//! Studies to start from, and the self-check that runs the published ones.

mod example;
pub mod rows;
pub mod self_check;
mod studies;

pub use example::Example;
pub(crate) use studies::MADE_UP;
pub use studies::{AMMONIA, EXAMPLES, PLANT};

use crate::study::{Purpose, Study};

impl Study {
    /// An older lab file marks no study as an example, so there an example is known by being
    /// unedited.
    pub fn is_example(&self) -> bool {
        match self.purpose() {
            Some(purpose) => purpose == Purpose::Example,
            None => EXAMPLES.iter().any(|example| example.is_unchanged_in(self)),
        }
    }
}

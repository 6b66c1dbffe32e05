//! Studies to start from, and the self-check that runs the published ones.

mod example;
pub(crate) mod rows;
pub mod self_check;
mod studies;

pub use example::Example;
pub(crate) use studies::MADE_UP;
pub use studies::{AMMONIA, EXAMPLES, PLANT};

use crate::study::{Study, field};

impl Study {
    /// Format 1 marks an example only by the credit in its notes.
    pub(crate) fn is_example(&self) -> bool {
        let notes = self.typed(field::NOTES.key);
        EXAMPLES.iter().any(|example| example.credit == notes)
    }
}

//! Studies to start from, and the self-check that runs the published ones.

mod example;
pub mod rows;
pub mod self_check;
mod studies;

pub use example::Example;
pub(crate) use studies::MADE_UP;
pub use studies::{AMMONIA, EXAMPLES, PLANT, PLANT_EXAMPLES};

use crate::study::{Purpose, Study, field};

/// Every printout of an example says this, so that it is never taken for one of the lab's records.
pub const NOT_IN_LAB: &str =
    "This is an example, and not part of your lab. Do not report its figures.";

impl Study {
    /// An older lab file marks no study as an example, so there an example is known by being
    /// unedited.
    pub fn is_example(&self) -> bool {
        match self.purpose() {
            Some(purpose) => purpose == Purpose::Example,
            None => EXAMPLES.iter().any(|example| example.is_unchanged_in(self)),
        }
    }

    /// Whether this is an example that the user has typed data of their own over.
    pub fn is_typed_over_example(&self) -> bool {
        self.is_example() && !EXAMPLES.iter().any(|example| example.has_data_of(self))
    }

    /// Makes an example one of the lab's studies. Its credit goes if the data are no longer the
    /// example's.
    pub fn add_to_lab(&mut self) {
        let notes = self.typed(field::NOTES.key);
        if self.is_typed_over_example() && EXAMPLES.iter().any(|example| example.credit == notes) {
            self.set(field::NOTES.key, "");
        }
        self.keep_as(Purpose::Lab);
    }
}

//! What a study is to the lab.

use super::Study;
use crate::study::{Choice, choice};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// One of the lab's studies. Its procedure decides whether it is on Today.
    Lab,
    /// A sandbox. It is on none of the lab's lists, and nothing is due for it.
    Example,
    OnToday,
    OffToday,
}

/// No form shows this field. It is a field so that it merges, exports and appears in History as any
/// other does.
pub(crate) static PURPOSE: Choice<Purpose> = choice!(
    "purpose",
    "Kept as",
    [
        ("lab", "One of the lab's studies", Purpose::Lab),
        ("example", "An example", Purpose::Example),
        ("on-today", "A test on Today", Purpose::OnToday),
        (
            "off-today",
            "A study that is not on Today",
            Purpose::OffToday
        ),
    ],
);

impl Study {
    /// Returns `None` if no purpose has been stored.
    pub(crate) fn purpose(&self) -> Option<Purpose> {
        PURPOSE.parse(self.typed(PURPOSE.key))
    }

    pub fn keep_as(&mut self, purpose: Purpose) {
        self.choose(&PURPOSE, &purpose);
    }
}

//! What a study is to the lab.

use super::Study;
use super::field::{Field, Input};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// One of the lab's studies. Its procedure decides whether it is on Today.
    Lab,
    /// A sandbox. It is on none of the lab's lists, and nothing is due for it.
    Example,
    OnToday,
    OffToday,
}

const PURPOSES: [Purpose; 4] = [
    Purpose::Lab,
    Purpose::Example,
    Purpose::OnToday,
    Purpose::OffToday,
];

/// It is on no form. As a field it merges, exports and shows in History as any other does.
pub(crate) static PURPOSE: Field = Field::new(
    "purpose",
    "Kept as",
    Input::Choice(&[
        ("lab", "One of the lab's studies"),
        ("example", "An example"),
        ("on-today", "A test on Today"),
        ("off-today", "A study that is not on Today"),
    ]),
);

impl Study {
    /// `None` where it has never been said.
    pub(crate) fn purpose(&self) -> Option<Purpose> {
        let stored = self.typed(PURPOSE.key);
        let place = PURPOSE
            .choices()
            .iter()
            .position(|choice| choice.0 == stored)?;
        Some(PURPOSES[place])
    }

    pub fn keep_as(&mut self, purpose: Purpose) {
        self.set(PURPOSE.key, PURPOSE.choices()[purpose as usize].0);
    }
}

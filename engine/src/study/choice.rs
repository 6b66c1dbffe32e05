//! A box whose answer is one of a list, and the typed value that each answer stands for.

use std::ops::Deref;

use super::field::Field;

/// Declare one with [`choice!`]. Rules see only its values, and the form and the lab file only its field.
pub struct Choice<T: 'static> {
    pub field: Field,
    /// There is one value for each of the field's options, in their order.
    pub(crate) values: &'static [T],
}

/// Each option is its stored text, its wording and its value. The first option is the default.
macro_rules! choice {
    ($key:expr, $label:expr, [$(($stored:expr, $wording:expr, $value:expr)),+ $(,)?] $(,)?) => {
        $crate::study::Choice {
            field: $crate::study::Field::new(
                $key,
                $label,
                $crate::study::field::Input::Choice(&[
                    $($crate::study::field::FieldOption { stored: $stored, wording: $wording }),+
                ]),
            ),
            values: &[$($value),+],
        }
    };
}
pub(crate) use choice;

impl<T> Deref for Choice<T> {
    type Target = Field;

    fn deref(&self) -> &Field {
        &self.field
    }
}

impl<T: Copy> Choice<T> {
    /// Returns `None` if the text is not that of any option.
    pub fn parse(&self, stored: &str) -> Option<T> {
        let place = self
            .options()
            .iter()
            .position(|option| option.stored == stored)?;
        Some(self.values[place])
    }

    pub fn default_value(&self) -> T {
        self.values[0]
    }
}

impl<T: PartialEq> Choice<T> {
    /// The text that is stored for a value.
    pub fn stored(&self, value: &T) -> &'static str {
        let place = self.values.iter().position(|other| other == value);
        place.map_or(self.default, |place| self.options()[place].stored)
    }
}

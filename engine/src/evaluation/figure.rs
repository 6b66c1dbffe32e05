//! One calculated number, with its working.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub key: String,
    pub label: String,
    pub value: f64,
    /// The value as shown.
    pub text: String,
    pub unit: String,
    /// The formula with the user's numbers in it.
    pub working: String,
    /// Whether the figure is shown large, as the answer.
    pub headline: bool,
    /// The workbook's formula for the figure. `{key}` is another figure or a field; `{spikes}` and
    /// `{blanks}` are the results used, and `{rows 0 1 2}` those measurements.
    #[serde(skip)]
    pub formula: String,
}

impl Figure {
    pub fn text(&mut self, text: String) -> &mut Self {
        self.text = text;
        self
    }

    pub fn working(&mut self, working: &str) -> &mut Self {
        self.working = working.into();
        self
    }

    pub(crate) fn unit(&mut self, unit: &str) -> &mut Self {
        self.unit = unit.into();
        self
    }

    pub fn formula(&mut self, formula: &str) -> &mut Self {
        self.formula = formula.into();
        self
    }

    pub fn headline(&mut self) -> &mut Self {
        self.headline = true;
        self
    }

    pub fn with_unit(&self) -> String {
        format!("{} {}", self.text, self.unit).trim_end().into()
    }
}

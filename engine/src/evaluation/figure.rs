//! One calculated number, with its working.

use serde::{Deserialize, Serialize};

use super::holds::{Change, Holds};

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
    /// `{blanks}` are the results used, `{rows 0 1 2}` those measurements and `{row 0}` one. A
    /// figure with no formula is out of date after any change to the workbook.
    #[serde(skip)]
    pub formula: String,
    #[serde(skip)]
    pub holds: Holds,
    /// The workbook's formula for a label that has a number in it.
    #[serde(skip)]
    pub label_formula: String,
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

    /// Says how great a change to the workbook the formula can follow.
    pub(crate) fn holds_up_to(&mut self, change: Change) -> &mut Self {
        self.holds.narrow(&Holds::up_to(change));
        self
    }

    /// Marks a figure that comes from the study's settings, so that no result has a bearing on it.
    pub(crate) fn given(&mut self) -> &mut Self {
        self.formula = self.value.to_string();
        self.holds_up_to(Change::Count)
    }

    /// Puts the degrees of freedom after the label. `df_formula` gives them in the workbook.
    pub(crate) fn with_df(&mut self, df: usize, df_formula: &str) -> &mut Self {
        let label = &self.label;
        self.label_formula =
            format!("IFERROR(\"{label} (\"&{df_formula}&\" degrees of freedom)\",\"{label}\")");
        self.label = format!("{label} ({df} degrees of freedom)");
        self
    }

    pub(crate) fn take_formulas_of(&mut self, other: &Self) {
        self.formula.clone_from(&other.formula);
        self.holds.clone_from(&other.holds);
        self.label_formula.clone_from(&other.label_formula);
    }

    pub fn headline(&mut self) -> &mut Self {
        self.headline = true;
        self
    }

    pub fn with_unit(&self) -> String {
        format!("{} {}", self.text, self.unit).trim_end().into()
    }
}

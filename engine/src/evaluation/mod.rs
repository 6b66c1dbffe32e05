//! What a procedure finds. The page, the printout, the CSV and the workbook all render this.
//!
//! An adopted limit stores its evaluation, so the serialised names here are part of the lab file format.

mod check;
mod plot;

use serde::{Deserialize, Serialize};

pub use check::Verdict;
pub use check::{Check, Status};
pub use plot::{Plot, Shape, Style};

use crate::Day;

/// The figures, checks and verdict for one study on one date.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    /// The procedure and its source, as the printout names them.
    pub basis: String,
    /// What a reader must know about the procedure's standing.
    pub notice: String,
    pub verdict: Verdict,
    /// The verdict in a few words.
    pub heading: String,
    /// Why, and what to do next.
    pub findings: Vec<String>,
    pub limits: Vec<Limits>,
    pub figures: Vec<Figure>,
    pub checks: Vec<Check>,
    pub tables: Vec<Table>,
    pub plots: Vec<Plot>,
    /// One for each of the study's measurements, in their order.
    pub rows: Vec<Row>,
    /// Label and value of each field in force, defaults included.
    pub settings: Vec<(String, String)>,
    /// How many months an adopted limit lasts.
    pub valid_months: i32,
    #[serde(skip)]
    pub guidance: Guidance,
}

/// What helps the user on, and has no place in a frozen record.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Guidance {
    /// Key of a field, and what is wrong with it.
    pub field_problems: Vec<(&'static str, String)>,
    /// For each unreadable measurement, its index and the number of the column at fault.
    pub cells_at_fault: Vec<(usize, usize)>,
    pub questions: Vec<Question>,
    pub due: Vec<Due>,
    /// What must be written down before the limit can be adopted.
    pub before_adopting: Vec<String>,
    /// Wording and name of a procedure to go on with.
    pub offer: Option<(&'static str, &'static str)>,
    /// A cell is unreadable or there are too few results.
    pub provisional: bool,
}

impl Evaluation {
    /// The unrounded figure with this key, such as `mdl` or `sd`.
    pub fn figure(&self, key: &str) -> Option<f64> {
        self.find(key).map(|figure| figure.value)
    }

    pub fn find(&self, key: &str) -> Option<&Figure> {
        self.figures.iter().find(|figure| figure.key == key)
    }

    pub fn check(&self, key: &str) -> Option<&Check> {
        self.checks.iter().find(|check| check.key == key)
    }
}

/// The limits as reported, which is what sample results are compared with once they are adopted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// The one instrument or analyst that they hold for. Empty for the whole lab.
    pub only_for: String,
    pub detection: String,
    /// Empty where the procedure gives none.
    pub quantitation: String,
    pub units: String,
}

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
    /// Shown large, as the answer.
    pub headline: bool,
    /// For the workbook. `{key}` is another figure or a field; `{spikes}` and `{blanks}` are the results used,
    /// and `{rows 0 1 2}` those measurements.
    #[serde(skip)]
    pub formula: String,
}

impl Figure {
    pub fn text(&mut self, text: String) -> &mut Self {
        self.text = text;
        self
    }

    pub fn working(&mut self, working: String) -> &mut Self {
        self.working = working;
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &str, headings: &[&str], rows: Vec<Vec<String>>) -> Self {
        Self {
            title: title.into(),
            headings: headings.iter().map(ToString::to_string).collect(),
            rows,
        }
    }
}

/// What became of one measurement.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub standing: Standing,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recovery: Option<f64>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    /// Empty, or of a kind that the procedure does not read.
    #[default]
    Unused,
    Used,
    /// Used, and worth a look.
    Flagged,
    /// Set aside by the procedure's own rules.
    LeftOut,
    /// Set aside by the user.
    Excluded,
    Unreadable,
}

impl Standing {
    pub fn is_used(self) -> bool {
        matches!(self, Self::Used | Self::Flagged)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::Used | Self::Flagged => "used",
            Self::LeftOut => "left out",
            Self::Excluded => "excluded",
            Self::Unreadable => "unreadable",
        }
    }
}

/// Something only the user can say. The answer is stored in the study's field `key`.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub key: String,
    pub text: String,
    /// Value and wording. Empty for a written answer.
    pub answers: Vec<(&'static str, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Due {
    pub by: Day,
    pub what: String,
}

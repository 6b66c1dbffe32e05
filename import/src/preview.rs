//! What the page and its worker tell each other of an import.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use mdl_engine::Day;
use mdl_engine::ProcedureId;
use mdl_engine::journal::Choices;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub today: Day,
    /// By each question's key.
    pub answers: Choices,
    /// The layouts that the lab has confirmed, by their headings.
    pub layouts: BTreeMap<String, Choices>,
    /// The lab's own analytes.
    pub analytes: Vec<String>,
    /// The file holds sample results to report, not spikes and blanks.
    pub samples: bool,
}

impl Request {
    pub fn new(today: Day) -> Self {
        Self {
            today,
            answers: Choices::new(),
            layouts: BTreeMap::new(),
            analytes: vec![],
            samples: false,
        }
    }

    /// The key of the answer that names a procedure.
    pub const PROCEDURE: &str = "procedure";

    /// The procedure that the user has chosen for the file's studies.
    pub fn procedure(&self) -> Option<ProcedureId> {
        self.answers.get(Self::PROCEDURE)?.parse().ok()
    }
}

/// What a question still needs from the user.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Need {
    #[default]
    Nothing,
    /// Its likeliest answer is safe, and is preselected.
    Look,
    /// Nothing is imported until it has one.
    Answer,
}

/// Anything that the user can choose.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub key: String,
    pub label: String,
    /// A value or a count from the file, to answer by.
    pub example: String,
    /// Value and wording.
    pub options: Vec<(String, String)>,
    /// The answer, or else the likeliest.
    pub chosen: String,
    pub need: Need,
}

impl Question {
    pub fn wording(&self) -> &str {
        let chosen = self.options.iter().find(|option| option.0 == self.chosen);
        chosen.map_or("", |option| &option.1)
    }
}

/// A study at a glance: for each kind of result its name, its count and range, and its dots as an
/// SVG path in a box of 240 by 44.
pub type DotPlot = Vec<[String; 3]>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub procedure: ProcedureId,
    pub questions: Vec<Question>,
    pub types: Vec<Question>,
    pub notes: Vec<String>,
    /// Which rows, and why.
    pub skipped: Vec<(String, String)>,
    /// Of the first studies.
    pub dot_plots: Vec<DotPlot>,
    /// Those that the user has changed, for the lab to keep.
    pub layouts: BTreeMap<String, Choices>,
}

/// Which cells the grid shows. Rows and columns count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Viewport {
    /// Which of the file's tables. `None` is the first that is read.
    pub table: Option<usize>,
    pub row: usize,
    pub column: usize,
}

/// As much of the file as the grid shows at once.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GridView {
    pub viewport: Viewport,
    /// In the whole table.
    pub rows: usize,
    /// Which table and which of its columns to show, and then how it is read.
    pub settings: Vec<Question>,
    pub columns: Vec<Question>,
    /// Each cell is what it was taken for, as a class, and its text.
    pub lines: Vec<(Question, Vec<(String, String)>)>,
}

impl GridView {
    pub const ROWS: usize = 32;
    /// The keys of the settings that change the view.
    pub const TABLE: &str = "table";
    pub const COLUMNS: &str = "columns";
}

//! What the page and its worker tell each other of an import.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use mdl_engine::Day;
use mdl_engine::ProcedureId;
use mdl_engine::evaluation::Limits;
use mdl_engine::journal::Choices;
use mdl_engine::lab::Lab;
use mdl_engine::limits::Timeline;
use mdl_engine::study::field;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub today: Day,
    /// The user's answers are indexed by question key.
    pub answers: Choices,
    /// The layouts that the lab has confirmed are indexed by the signature of their headings.
    pub layouts: BTreeMap<String, Choices>,
    /// The names of the lab's analytes help to recognize them in the file.
    pub analytes: Vec<String>,
    /// These are all the limits that the lab's tests have had, which its own exports may print.
    pub our_limits: Vec<Limits>,
    /// A lab that is set up works to Revision 2.
    pub is_lab_set_up: bool,
    /// The file is taken for samples to report, unless it plainly holds spikes and blanks.
    pub samples: bool,
}

impl Request {
    pub fn new(today: Day) -> Self {
        Self {
            today,
            answers: Choices::new(),
            layouts: BTreeMap::new(),
            analytes: vec![],
            our_limits: vec![],
            is_lab_set_up: false,
            samples: false,
        }
    }

    /// Tells the worker what it needs to know of the lab.
    pub fn describe(&mut self, lab: &Lab) {
        self.layouts.extend(lab.layouts());
        self.is_lab_set_up = lab.is_set_up();
        for study in lab.studies() {
            let names = study
                .test()
                .other_names()
                .chain([study.get(&field::ANALYTE)]);
            self.analytes.extend(names.map(String::from));
            self.our_limits.extend(Timeline::of(study).all_values());
        }
    }

    /// The key of the answer that names a procedure.
    pub const PROCEDURE: &str = "procedure";
    /// This answer stands in place of a procedure, for a file of samples.
    pub const SAMPLES: &str = "samples";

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
    /// A value or a count from the file helps the user to answer.
    pub example: String,
    pub options: Vec<AnswerOption>,
    /// This is the value of the user's answer, or else of the likeliest option.
    pub chosen: String,
    pub need: Need,
}

/// One of the answers that a question offers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AnswerOption {
    pub value: String,
    pub wording: String,
}

impl AnswerOption {
    pub fn new(value: impl Into<String>, wording: impl Into<String>) -> Self {
        Self {
            value: value.into(),
            wording: wording.into(),
        }
    }
}

impl Question {
    pub fn wording(&self) -> &str {
        let chosen = self
            .options
            .iter()
            .find(|option| option.value == self.chosen);
        chosen.map_or("", |option| &option.wording)
    }
}

/// A small plot of a study's results, with a series for each kind of result and one for the zero line.
pub type DotPlot = Vec<DotSeries>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DotSeries {
    /// The CSS class is the name of the kind of result, or `zero`.
    pub class: String,
    /// The caption gives the count and the range of the results.
    pub caption: String,
    /// This is an SVG path in a box of 240 by 44.
    pub path: String,
}

/// Rows or columns that are left out for one reason.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SkippedRows {
    /// They are named in words, such as `rows 6–8 of Blanks`.
    pub rows: String,
    pub reason: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub procedure: ProcedureId,
    /// The file is read as samples to report.
    pub samples: bool,
    pub questions: Vec<Question>,
    pub types: Vec<Question>,
    pub notes: Vec<String>,
    pub skipped: Vec<SkippedRows>,
    /// Only the first studies have a plot, since the preview lists no more.
    pub dot_plots: Vec<DotPlot>,
    /// The lab keeps these layouts, which the user has changed, for the next file.
    pub layouts: BTreeMap<String, Choices>,
}

/// Which cells the grid shows. Rows and columns count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Viewport {
    /// This is the index of a table in the file. `None` means the first table that is read.
    pub table: Option<usize>,
    pub row: usize,
    pub column: usize,
}

/// As much of the file as the grid shows at once.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GridView {
    pub viewport: Viewport,
    /// This counts the rows of the whole table, in view or not.
    pub rows: usize,
    /// The first settings choose the table and columns to show. The rest say how the table is read.
    pub settings: Vec<Question>,
    pub columns: Vec<Question>,
    pub lines: Vec<GridLine>,
}

/// One row of the grid, with the list that says how the row is read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GridLine {
    pub picker: Question,
    pub cells: Vec<GridCell>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GridCell {
    /// These CSS classes show what the cell was taken for.
    pub class: String,
    pub text: String,
}

impl GridView {
    pub const ROWS: usize = 32;
    /// The keys of the settings that change the view.
    pub const TABLE: &str = "table";
    pub const COLUMNS: &str = "columns";
}

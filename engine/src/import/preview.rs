//! What the user is shown and asked before an import.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Day;
use crate::study::Study;

/// By each question's key.
pub type Answers = BTreeMap<String, String>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub today: Day,
    pub answers: Answers,
    /// Earlier corrections, by the headings that they were made for.
    pub remembered: BTreeMap<String, Answers>,
    /// The file holds sample results to report, not spikes and blanks.
    pub samples: bool,
}

impl Request {
    pub fn new(today: Day) -> Self {
        Self {
            today,
            answers: Answers::new(),
            remembered: BTreeMap::new(),
            samples: false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub key: String,
    pub label: String,
    /// A value or a count from the file, to answer by.
    pub example: String,
    /// Value and wording.
    pub options: Vec<(String, String)>,
    pub chosen: String,
}

impl Question {
    /// The user's answer stands if it is one of the options.
    #[cfg(feature = "files")]
    pub(super) fn new(
        answers: &Answers,
        key: &str,
        label: &str,
        options: &[(&str, &str)],
        guess: &str,
    ) -> Self {
        let chosen = answers
            .get(key)
            .filter(|answer| options.iter().any(|option| option.0 == *answer))
            .map_or(guess, String::as_str);
        let options = options
            .iter()
            .map(|(value, wording)| ((*value).into(), (*wording).into()))
            .collect();
        Self {
            key: key.into(),
            label: label.into(),
            example: String::new(),
            options,
            chosen: chosen.into(),
        }
    }

    pub fn wording(&self) -> &str {
        self.options
            .iter()
            .find(|option| option.0 == self.chosen)
            .map_or("", |option| &option.1)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// The file's headings, under which corrections are remembered.
    pub signature: String,
    pub procedure: String,
    /// One of our own exports, which is a whole study and never part of one.
    pub exported: bool,
    pub questions: Vec<Question>,
    pub columns: Vec<Question>,
    pub types: Vec<Question>,
    pub notes: Vec<String>,
    /// Which rows, and why.
    pub skipped: Vec<(String, String)>,
    /// They cross from the worker one at a time, so that the page never stalls.
    #[serde(skip)]
    pub studies: Vec<Study>,
}

#[cfg(feature = "files")]
impl Preview {
    /// Adds a question, and gives its answer or the guess.
    pub(super) fn ask(
        &mut self,
        answers: &Answers,
        key: &str,
        label: &str,
        options: &[(&str, &str)],
        guess: &str,
    ) -> String {
        let question = Question::new(answers, key, label, options, guess);
        let chosen = question.chosen.clone();
        self.questions.push(question);
        chosen
    }

    pub(super) fn note(&mut self, note: String) {
        const MOST: usize = 30;
        if self.notes.len() < MOST && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

/// Whether an answer holds for the next file with the same headings.
pub fn is_mapping(key: &str) -> bool {
    key.starts_with("column:") || key.starts_with("type:")
}

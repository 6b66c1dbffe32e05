//! What the user is shown and asked before an import.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Day;
use crate::study::Study;

/// By each question's key.
pub(crate) type Answers = BTreeMap<String, String>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) today: Day,
    pub(crate) answers: Answers,
    /// Earlier corrections, by the headings that they were made for.
    pub(crate) remembered: BTreeMap<String, Answers>,
    /// The file holds sample results to report, not spikes and blanks.
    pub(crate) samples: bool,
}

impl Request {
    pub(crate) fn new(today: Day) -> Self {
        Self {
            today,
            answers: Answers::new(),
            remembered: BTreeMap::new(),
            samples: false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Question {
    pub(crate) key: String,
    pub(crate) label: String,
    /// A value or a count from the file, to answer by.
    pub(crate) example: String,
    /// Value and wording.
    pub(crate) options: Vec<(String, String)>,
    pub(crate) chosen: String,
}

impl Question {
    /// The user's answer stands if it is one of the options.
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

    pub(crate) fn wording(&self) -> &str {
        self.options
            .iter()
            .find(|option| option.0 == self.chosen)
            .map_or("", |option| &option.1)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Preview {
    /// The file's headings, under which corrections are remembered.
    pub(crate) signature: String,
    pub(crate) procedure: String,
    /// One of our own exports, which is a whole study and never part of one.
    pub(crate) exported: bool,
    pub(crate) questions: Vec<Question>,
    pub(crate) columns: Vec<Question>,
    pub(crate) types: Vec<Question>,
    pub(crate) notes: Vec<String>,
    /// Which rows, and why.
    pub(crate) skipped: Vec<(String, String)>,
    /// They cross from the worker one at a time, so that the page never stalls.
    #[serde(skip)]
    pub(crate) studies: Vec<Study>,
}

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
pub(crate) fn is_mapping(key: &str) -> bool {
    key.starts_with("column:") || key.starts_with("type:")
}

/// Rows that give no result, gathered by reason.
#[derive(Default)]
pub(super) struct Skipped(Vec<(String, Vec<usize>)>);

impl Skipped {
    pub(super) fn add(&mut self, row: usize, reason: &str) {
        match self.0.iter_mut().find(|known| known.0 == reason) {
            Some(known) => known.1.push(row),
            None => self.0.push((reason.into(), vec![row])),
        }
    }

    /// `rows 1, 3, 60–63`. With `columns`, the numbers are those of a turned table's columns.
    pub(super) fn list(self, columns: bool) -> Vec<(String, String)> {
        let name = |number: usize| {
            if columns {
                super::table::letters(number - 1)
            } else {
                number.to_string()
            }
        };
        let describe = |(reason, mut rows): (String, Vec<usize>)| {
            rows.sort_unstable();
            rows.dedup();
            let run = |run: &[usize]| {
                if let [first, .., last] = run {
                    format!("{}–{}", name(*first), name(*last))
                } else {
                    name(run[0])
                }
            };
            let runs: Vec<_> = rows.chunk_by(|a, b| a + 1 == *b).map(run).collect();
            (
                format!(
                    "{}{} {}",
                    if columns { "column" } else { "row" },
                    if rows.len() == 1 { "" } else { "s" },
                    runs.join(", ")
                ),
                reason,
            )
        };
        self.0.into_iter().map(describe).collect()
    }
}

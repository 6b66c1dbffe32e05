//! Asking the user, and knowing what they have said: now, or of an earlier file with the same headings.

use super::layout::Block;
use super::preview::{AnswerOption, Need, Preview, Question, Request};
use mdl_engine::journal::Id;
use mdl_engine::study::Kind;

const MOST_NOTES: usize = 30;

pub(super) struct Asker<'a> {
    pub(super) request: &'a Request,
    pub(super) preview: Preview,
}

/// The key under which an answer is looked up and stored.
#[derive(Clone)]
pub(super) struct Key {
    name: String,
    /// This is the signature of the layout that keeps the answer. If it is empty, the answer holds
    /// for this file alone.
    signature: String,
}

impl Key {
    pub(super) fn of_file(name: impl Into<String>) -> Self {
        Self::of_layout("", name)
    }

    pub(super) fn of_layout(signature: &str, name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            signature: signature.into(),
        }
    }

    pub(super) fn column(signature: &str, column: usize) -> Self {
        Self::of_layout(signature, format!("column:{column}"))
    }

    pub(super) fn label(signature: &str, label: &str) -> Self {
        Self::of_layout(signature, format!("type:{}", stored_label(label)))
    }

    /// A layout has this if it was kept with its columns of limits understood.
    pub(super) fn limits(signature: &str) -> Self {
        Self::of_layout(signature, "limits")
    }

    pub(super) fn row(sheet: usize, number: usize) -> Self {
        Self::of_file(format!("row:{sheet}:{number}"))
    }

    /// Blanks in one file and spikes in another have the same headings, so this is never kept.
    pub(super) fn kind(block: &Block) -> Self {
        let (row, column) = (block.span.start, block.columns().start);
        Self::of_file(format!("kind@{}:{row}:{column}", block.sheet))
    }

    /// The name includes the signature, so that tables with the same headings share their answers.
    fn qualified_name(&self) -> String {
        match self.signature.as_str() {
            "" => self.name.clone(),
            signature => format!("{}@{}", self.name, Id::of(signature).fingerprint()),
        }
    }

    pub(super) fn question(
        &self,
        label: &str,
        options: &[(impl AsRef<str>, impl AsRef<str>)],
        chosen: &str,
    ) -> Question {
        let options = options
            .iter()
            .map(|(value, wording)| AnswerOption::new(value.as_ref(), wording.as_ref()));
        Question {
            key: self.qualified_name(),
            label: label.into(),
            options: options.collect(),
            chosen: chosen.into(),
            ..Question::default()
        }
    }
}

/// A row's label as a stored layout spells it. Labs have stored these, so only ASCII is ever put in lower case.
pub(super) fn stored_label(label: &str) -> String {
    label.to_ascii_lowercase()
}

/// The user may give one of these kinds to the rows of one type.
pub(super) const KINDS: [(&str, &str); 5] = [
    ("spike", "Spike"),
    ("blank", "Blank"),
    ("check", "Check"),
    ("sample", "Sample"),
    ("ignored", "Ignored"),
];

/// The user may give one of these kinds to all of a table's results.
pub(super) const TABLE_KINDS: [(&str, &str); 4] = [
    ("spike", "Spikes (replicates)"),
    ("blank", "Method blanks"),
    ("check", "Checks"),
    ("sample", "Sample results"),
];

pub(super) fn kind_name(kind: Option<Kind>) -> &'static str {
    kind.map_or("ignored", Kind::name)
}

impl<'a> Asker<'a> {
    pub(super) fn new(request: &'a Request) -> Self {
        Self {
            request,
            preview: Preview::default(),
        }
    }

    /// Whether the file came to Report results, or the user has said that a table of it holds samples.
    pub(super) fn are_samples(&self) -> bool {
        let mut answers = self.request.answers.iter();
        self.request.samples
            || answers.any(|(key, kind)| key.starts_with("kind") && kind == Kind::Sample.name())
    }

    /// Gives the answer that the lab confirmed for an earlier file.
    pub(super) fn kept(&self, key: &Key) -> Option<&'a str> {
        self.request
            .layouts
            .get(&key.signature)?
            .get(&key.name)
            .map(String::as_str)
    }

    /// Gives the user's answer for this file. An answer whose key has no signature holds for every
    /// table.
    pub(super) fn corrected(&mut self, key: &Key) -> Option<&'a str> {
        let answers = &self.request.answers;
        if answers.is_empty() {
            return None;
        }
        let answer = answers
            .get(&key.qualified_name())
            .or_else(|| answers.get(key.name.split('@').next()?))?;
        if !key.signature.is_empty() && self.kept(key) != Some(answer) {
            self.keep(&key.signature);
            self.confirm(key.clone(), answer);
        }
        Some(answer)
    }

    pub(super) fn said(&mut self, key: &Key) -> Option<&'a str> {
        self.corrected(key).or_else(|| self.kept(key))
    }

    /// Has the lab keep this layout, once the file is imported.
    pub(super) fn keep(&mut self, signature: &str) {
        if !signature.is_empty() {
            let kept = self.request.layouts.get(signature);
            self.preview
                .layouts
                .entry(signature.into())
                .or_insert_with(|| kept.cloned().unwrap_or_default());
        }
    }

    /// Adds to a layout that is to be kept.
    pub(super) fn confirm(&mut self, key: Key, choice: &str) {
        if let Some(layout) = self.preview.layouts.get_mut(&key.signature) {
            layout.insert(key.name, choice.into());
        }
    }

    /// Adds a question to the preview. Returns the index of the chosen option, or `likeliest` if
    /// there is no answer yet.
    pub(super) fn ask(
        &mut self,
        key: &Key,
        need: Need,
        text: &str,
        options: &[(impl AsRef<str>, impl AsRef<str>)],
        likeliest: usize,
    ) -> usize {
        let place_of = |value: &str| options.iter().position(|option| option.0.as_ref() == value);
        let qualified_name = key.qualified_name();
        if let Some(asked) = self
            .preview
            .questions
            .iter()
            .find(|asked| asked.key == qualified_name)
        {
            return place_of(&asked.chosen).unwrap_or(likeliest);
        }
        let is_corrected = self.corrected(key).is_some();
        let said = self.said(key).and_then(place_of);
        let place = said.unwrap_or(likeliest);
        self.preview.questions.push(Question {
            need: if said.is_some() { Need::Nothing } else { need },
            example: if said.is_some() && !is_corrected {
                "As answered for an earlier file."
            } else {
                ""
            }
            .into(),
            ..key.question(text, options, options[place].0.as_ref())
        });
        place
    }

    /// Shows a question that was put aside.
    pub(super) fn repeat(&mut self, question: Question) {
        let questions = &mut self.preview.questions;
        if questions.iter().all(|asked| asked.key != question.key) {
            questions.push(question);
        }
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        let (notes, note) = (&mut self.preview.notes, note.into());
        if notes.len() < MOST_NOTES && !notes.contains(&note) {
            notes.push(note);
        }
    }
}

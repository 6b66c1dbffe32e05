//! Asking the user, and knowing what they have said: now, or of an earlier file with the same headings.

use std::collections::BTreeMap;

use crate::kept;
use crate::preview::RowType;
use crate::question::{Answer, Need, Question};
use crate::request::Request;
use mdl_engine::journal::Choices;

const MOST_NOTES: usize = 30;

pub(crate) struct Asker<'a> {
    pub(crate) request: &'a Request,
    pub(crate) questions: Vec<Question>,
    pub(crate) types: Vec<RowType>,
    pub(crate) notes: Vec<String>,
    /// The lab keeps these layouts once the file is imported, since the user has had a say in them.
    pub(crate) confirmed: BTreeMap<String, Choices>,
}

impl<'a> Asker<'a> {
    pub(crate) fn new(request: &'a Request) -> Self {
        Self {
            request,
            questions: vec![],
            types: vec![],
            notes: vec![],
            confirmed: BTreeMap::new(),
        }
    }

    /// Gives the layout that the lab confirmed for an earlier file.
    pub(crate) fn kept(&self, signature: &str) -> Option<&'a Choices> {
        let layout = self.request.layouts.get(signature);
        layout.filter(|_| !self.request.is_cleared())
    }

    /// Gives the layout that the lab will keep. A table with no signature cannot be recognized again.
    pub(crate) fn confirm(&mut self, signature: &str) -> Option<&mut Choices> {
        let before = self.kept(signature);
        let entry = (!signature.is_empty()).then(|| self.confirmed.entry(signature.into()))?;
        Some(entry.or_insert_with(|| before.cloned().unwrap_or_default()))
    }

    /// Gives the user's answer: for this file, or else for an earlier one.
    pub(crate) fn said(&mut self, question: &Question) -> Option<Answer> {
        let (id, key) = (&question.id, kept::key(&question.id.topic));
        let mut offered = question.options.iter().map(|option| &option.answer);
        if let Some(answer) = self.request.answer(id)
            && offered.clone().any(|it| it == answer)
        {
            if let (Some(layout), Some(key)) = (self.confirm(&id.signature), key) {
                layout.insert(key, kept::value(&id.topic, answer));
            }
            return Some(answer.clone());
        }
        let stored = self.kept(&id.signature)?.get(&key?)?;
        offered
            .find(|it| kept::value(&id.topic, it) == *stored)
            .cloned()
    }

    /// Puts a question, and gives the answer to go by. There is none while Import waits for it.
    pub(crate) fn ask(&mut self, mut question: Question) -> Option<Answer> {
        if let Some(asked) = self.questions.iter().find(|it| it.id == question.id) {
            return asked.chosen.clone();
        }
        if let Some(said) = self.said(&question) {
            (question.chosen, question.need) = (Some(said), Need::Nothing);
        } else if question.need == Need::Answer && self.request.can_ask {
            question.chosen = None;
        } else if question.chosen.is_none() {
            question.chosen = question.options.first().map(|it| it.answer.clone());
        }
        let chosen = question.chosen.clone();
        self.questions.push(question);
        chosen
    }

    pub(crate) fn is_yes(&mut self, question: Question) -> bool {
        self.ask(question) == Some(Answer::Yes)
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

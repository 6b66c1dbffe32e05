//! Taking what was read into the lab.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::import::preview::{Request, is_mapping};
use mdl_engine::study::Study;
use mdl_engine::words::count;

use super::Importer;
use crate::browser::notes::Note;
use crate::state::navigation::Route;

impl Importer {
    /// While an answer is still being applied, this waits for it.
    pub(crate) fn accept(self) {
        let ready = self.with_reading(self.current(), |reading| {
            reading.accepted = reading.unanswered > 0;
            (!reading.accepted).then(|| reading.request.clone())
        });
        let (Some(request), Some(preview)) = (ready.flatten(), self.shown.get_untracked().preview)
        else {
            return;
        };
        let landings = Arc::unwrap_or_clone(std::mem::take(&mut self.shown.write().landings));
        if landings.is_empty() {
            return;
        }
        let samples = request.samples;
        remember_corrections(request, &preview.signature);

        let changed = landings.iter().filter(|landing| landing.added > 0).count();
        let mut ids = self.editor.change(|lab| lab.take_in(landings));
        ids.dedup();
        match changed {
            0 => self
                .messages
                .say("Everything in that file was already here.".into()),
            _ => self
                .messages
                .done(format!("Imported into {}.", count(changed, "study"))),
        }
        if let [only] = ids.as_slice() {
            self.open.open(only.clone());
        }
        self.navigation.go(match ids.len() {
            _ if samples => Route::Results,
            1 => Route::Worksheet,
            _ => Route::Studies,
        });
        self.end();
    }

    pub(crate) fn merge_lab_file(self) {
        let kept = match self.editor.change(|lab| lab.merge_with(self.lab_file())) {
            0 => String::new(),
            twice => format!(
                " {} differed, so both versions are kept.",
                count(twice, "study")
            ),
        };
        self.finish_lab_file(format!("Merged the lab file.{kept}"));
    }

    pub(crate) fn replace_with_lab_file(self) {
        let studies = self.lab_file();
        let opened = count(studies.len(), "study");
        self.editor.change(|lab| lab.replace_with(studies));
        self.saver.matches_file();
        self.finish_lab_file(format!("Opened {opened}."));
    }

    fn lab_file(self) -> Vec<Study> {
        self.shown
            .get_untracked()
            .lab_file
            .unwrap_or_default()
            .to_vec()
    }

    fn finish_lab_file(self, message: String) {
        self.messages.done(message);
        self.navigation.go(Route::Studies);
        self.end();
    }
}

/// They hold for the next file with the same headings.
fn remember_corrections(mut request: Request, headings: &str) {
    request.answers.retain(|key, _| is_mapping(key));
    if !request.answers.is_empty() {
        request
            .remembered
            .entry(headings.into())
            .or_default()
            .extend(request.answers);
        Note::Mappings.set(&serde_json::to_string(&request.remembered).unwrap_or_default());
    }
}

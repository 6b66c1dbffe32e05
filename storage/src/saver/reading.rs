//! Taking in what the database holds.

use std::rc::Rc;

use mdl_engine::journal::packs::{Pack, key_prefix, prefix_of, size_of};
use mdl_engine::procedures::has_peers;

use super::Saver;
use super::closed_tabs::UnsavedWork;
use crate::page::{Event, Loaded, Page};
use crate::storage::{Failure, Storage};

/// A larger lab is read a few studies at a time, and can be used meanwhile.
const BYTES_AT_ONCE: usize = 1 << 20;

fn is_same_study(a: &str, b: &str) -> bool {
    prefix_of(a) == prefix_of(b)
}

impl<S: Storage, P: Page> Saver<S, P> {
    pub(super) async fn read_new(self: &Rc<Self>) -> Result<(), Failure> {
        let survey = self.storage.survey().await?;
        let mut new_keys = survey.pack_keys.clone();
        {
            let mut state = self.state();
            state.packs.found(&survey.pack_keys);
            new_keys.retain(|key| !state.packs.has(key));
            if survey.tab_notes.iter().all(|note| note.tab != self.tab) {
                state.stored_draft = None;
            }
            state.file_choice = survey.file_choice;
        }
        if self.page.loaded() == Loaded::Nothing {
            self.page.notify(Event::FileChoiceRead);
        }
        let mut unsaved = self.work_of_closed_tabs(survey.tab_notes).await;

        if self.page.loaded() == Loaded::Nothing {
            let unfinished_study = unsaved.iter().find_map(|work| work.studies().next());
            if let Some(id) = unfinished_study.or(survey.last_study)
                && !self.page.remembers_open_study()
            {
                self.page.notify(Event::Open(id));
            }
            if size_of(&new_keys) > BYTES_AT_ONCE {
                self.read_open_study(&mut new_keys, std::mem::take(&mut unsaved))
                    .await?;
            }
        }
        let (mut start, mut end) = (0, 0);
        for study in new_keys.chunk_by(|a, b| is_same_study(a, b)) {
            end += study.len();
            if end == new_keys.len() || size_of(&new_keys[start..end]) > BYTES_AT_ONCE {
                self.read_packs(&new_keys[start..end]).await?;
                start = end;
            }
        }
        self.take_over(unsaved);
        // A tab that joined the file without another tab's entries would undo that tab's Replace.
        self.page.notify(Event::FileChoiceRead);
        // A lab that is here already need not wait to hear that the first release has done nothing.
        if !survey.pack_keys.is_empty() {
            self.page.notify(Event::Loaded(Loaded::All));
        }
        if std::mem::take(&mut self.state().must_read_first_release) {
            self.carry_over_first_release().await?;
        }
        let unreadable = {
            let state = self.state();
            [&state.unreadable_studies[..], &state.unreadable_notes].concat()
        };
        self.page.notify(Event::Unreadable(unreadable));
        self.page.notify(Event::Loaded(Loaded::All));
        Ok(())
    }

    /// Reads the open study and any that a closed tab was working on, and takes their packs out of `keys`.
    async fn read_open_study(
        self: &Rc<Self>,
        keys: &mut Vec<String>,
        unsaved: Vec<UnsavedWork>,
    ) -> Result<(), Failure> {
        let open = self.page.open_study();
        let ids = unsaved.iter().flat_map(UnsavedWork::studies);
        let prefixes: Vec<_> = ids
            .chain([open.clone()])
            .map(|id| key_prefix(&id))
            .collect();
        let is_wanted = |key: &mut String| prefixes.iter().any(|prefix| prefix == prefix_of(key));
        let wanted: Vec<_> = keys.extract_if(.., is_wanted).collect();
        self.read_packs(&wanted).await?;
        self.take_over(unsaved);
        // A rule that counts a method's other analytes needs them all.
        if self.page.peek(|lab| !has_peers(&lab.study(&open))) {
            self.page.notify(Event::Loaded(Loaded::OpenStudy));
            self.page.let_it_draw().await;
        }
        Ok(())
    }

    async fn read_packs(&self, keys: &[String]) -> Result<(), Failure> {
        if keys.is_empty() {
            return Ok(());
        }
        let mut texts = self.storage.read_packs(keys).await?.into_iter();
        let mut yield_if_due = self.page.pacer();
        for study in keys.chunk_by(|a, b| is_same_study(a, b)) {
            let texts: Vec<_> = texts.by_ref().take(study.len()).collect();
            let packs = study.iter().zip(texts);
            let packs = packs.map(|(key, text)| Some(Pack::read(key.clone(), &text?)));
            let Some(packs) = packs.collect::<Option<Vec<_>>>() else {
                // Another tab has compacted a pack into a larger one.
                self.state().must_read = true;
                continue;
            };
            let lines = packs.iter().flat_map(|pack| pack.lines.iter().cloned());
            self.page.alter(|lab| lab.receive(lines.collect()));
            self.state().packs.stored(packs);
            self.page.notify(Event::Arrived);
            yield_if_due().await;
        }
        Ok(())
    }
}

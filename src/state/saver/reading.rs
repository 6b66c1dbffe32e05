//! Taking in what the store holds.

use leptos::prelude::*;
use mdl_engine::journal::packs::{Pack, shelf, shelf_of, size_of};
use mdl_engine::procedures::has_peers;

use super::Saver;
use super::leftovers::Leftover;
use super::work::{KEPT_FILE, LAST_STUDY};
use crate::browser::clock::{self, Pace};
use crate::browser::files::Bytes;

use crate::browser::notes::Note;
use crate::browser::store::{Failure, Part, Store};
use crate::state::records::Loaded;

/// In bytes. A larger lab is read a few studies at a time, and can be used meanwhile.
const AT_ONCE: usize = 1 << 20;

impl Saver {
    pub(super) async fn look(self, store: &Store) -> Result<(), Failure> {
        let (keys, notes) = store.survey().await?;
        let note = |name: &str| notes.iter().find(|note| note.0 == name).map(|note| &note.1);
        let mut new = keys.clone();
        self.work.update_value(|work| {
            work.shelves.found(&keys);
            work.stored_draft.take_if(|_| note(&work.tab).is_none());
            new.retain(|key| !work.shelves.has(key));
        });
        self.kept_file
            .set(note(KEPT_FILE).cloned().unwrap_or_default());
        let mut leftovers = self.leftovers(&notes).await;

        if self.records.loaded.get_untracked() == Loaded::Nothing {
            if Note::OpenStudy.get().is_empty() {
                let last = leftovers.iter().find_map(|left| left.studies().next());
                if let Some(id) = last.or_else(|| note(LAST_STUDY)?.as_string()) {
                    self.open.open(id);
                }
            }
            if size_of(&new) > AT_ONCE {
                self.read_open_study(store, &mut new, std::mem::take(&mut leftovers))
                    .await?;
            }
        }
        // Keys come in order, so those of one study are together.
        let (mut start, mut end) = (0, 0);
        for study in new.chunk_by(|a, b| shelf_of(a) == shelf_of(b)) {
            end += study.len();
            if end == new.len() || size_of(&new[start..end]) > AT_ONCE {
                self.read(store, &new[start..end]).await?;
                start = end;
            }
        }
        self.take_over(leftovers);
        // A lab that is here already need not wait to hear that the first release has done nothing.
        if !keys.is_empty() {
            self.records.reach(Loaded::All);
        }
        if std::mem::take(&mut self.work.write_value().must_look_at_old) {
            self.take_in_first_release(store).await?;
        }
        self.records.reach(Loaded::All);
        Ok(())
    }

    /// With those that a closed tab was working on. Their packs are taken out of `keys`.
    async fn read_open_study(
        self,
        store: &Store,
        keys: &mut Vec<String>,
        leftovers: Vec<Leftover>,
    ) -> Result<(), Failure> {
        let open = self.open.id.get_untracked();
        let first = leftovers
            .iter()
            .flat_map(Leftover::studies)
            .chain([open.clone()]);
        let first: Vec<_> = first.map(|id| shelf(&id)).collect();
        let is_first = |key: &mut String| first.iter().any(|shelf| shelf == shelf_of(key));
        self.read(store, &keys.extract_if(.., is_first).collect::<Vec<_>>())
            .await?;
        self.take_over(leftovers);
        // A rule that counts a method's other analytes needs them all.
        if self.records.peek(|lab| !has_peers(&lab.study(&open))) {
            self.records.reach(Loaded::OpenStudy);
            clock::let_it_draw().await;
        }
        Ok(())
    }

    async fn read(self, store: &Store, keys: &[String]) -> Result<(), Failure> {
        if keys.is_empty() {
            return Ok(());
        }
        let (texts, mut pace) = (store.values(Part::Packs, keys).await?, Pace::new());

        let found: Vec<_> = keys.iter().zip(texts).collect();
        for study in found.chunk_by(|a, b| shelf_of(a.0) == shelf_of(b.0)) {
            // Another tab has tidied it into a larger one.
            if study.iter().any(|(_, text)| text.is_undefined()) {
                self.work.write_value().must_look = true;
                continue;
            }
            let packs = study.iter().filter_map(|(key, text)| {
                let bytes = Bytes::stored(text.clone())?.to_vec();
                let text = String::from_utf8(bytes)
                    .unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into());
                Some(Pack::read((*key).clone(), &text))
            });
            let packs: Vec<_> = packs.collect();
            let lines = packs.iter().flat_map(|pack| pack.lines.iter().cloned());
            self.records.alter(|lab| lab.receive(lines.collect()));
            self.work.write_value().shelves.stored(packs);
            self.records.arrived();
            pace.yield_if_due().await;
        }
        Ok(())
    }
}

//! Taking in the first release's store. That release may still run, so it is looked at again.

use std::collections::HashMap;

use leptos::prelude::*;
use mdl_engine::journal::Id;
use mdl_engine::journal::format1::{self, Stored, Unfinished};
use mdl_engine::lab::Lab;
use wasm_bindgen::JsValue;

use super::Saver;
use crate::browser::clock::Pace;
use crate::browser::notes::Note;
use crate::browser::old_store;
use crate::browser::store::{Failure, Part, Store};
use crate::state::last_file::How;
use crate::state::records::Loaded;

impl Saver {
    pub(super) async fn take_in_first_release(self, store: &Store) -> Result<(), Failure> {
        let (old, unfinished) = (
            old_store::read().await.unwrap_or_default(),
            Note::OldUnfinished.get(),
        );
        let unfinished: Vec<Unfinished> = serde_json::from_str(&unfinished).unwrap_or_default();
        if old.is_empty() && unfinished.is_empty() {
            return Ok(());
        }
        let taken: HashMap<_, _> = store.contents(Part::Taken).await?.into_iter().collect();
        let is_first = self.records.peek(Lab::is_empty);
        let (mut marks, mut unreadable, mut pace) = (Vec::new(), Vec::new(), Pace::new());
        for record in old
            .iter()
            .filter(|record| taken.get(&record.id) != Some(&record.json()))
        {
            let stored = record.stored();
            match stored.study(&record.id) {
                Ok(study) => {
                    let before = taken.get(&record.id).and_then(JsValue::as_string);
                    let before =
                        before.and_then(|json| Stored { format: 1, json }.study(&record.id).ok());
                    self.records
                        .alter(|lab| lab.carry_over(before.as_ref(), &study));
                    marks.push((Part::Taken, record.id.clone(), record.json()));
                }
                Err(why) => unreadable.push((why.to_string(), stored.json)),
            }
            pace.yield_if_due().await;
        }
        if is_first && !Note::OldFileSaved.get().is_empty() {
            let is_current = Note::OldChangedSinceFile.get().is_empty();
            let checksum = if is_current {
                self.records.peek(Lab::checksum)
            } else {
                Id::default()
            };
            self.last_file
                .set(checksum, How::Downloaded(Note::OldFileSaved.get()));
        }
        for edits in unfinished {
            let mark = format!("unfinished {}", Id::of(&edits.after));
            match format1::read(&edits.after) {
                _ if taken.contains_key(&mark) => {}
                Ok(after) => {
                    let before = edits.before.and_then(|json| format1::read(&json).ok());
                    self.records
                        .alter(|lab| lab.carry_over(Some(&before.unwrap_or_default()), &after));
                    marks.push((Part::Taken, mark, true.into()));
                }
                Err(why) => unreadable.push((why.to_string(), edits.after)),
            }
        }
        if is_first
            && self.records.loaded.get_untracked() == Loaded::Nothing
            && Note::OpenStudy.get().is_empty()
        {
            let readable = old
                .iter()
                .filter(|record| self.records.peek(|lab| lab.get(&record.id).is_some()));
            readable
                .max_by_key(|record| record.revision())
                .inspect(|last| self.open.open(last.id.clone()));
        }
        if *self.unreadable.read_untracked() != unreadable {
            self.unreadable.set(unreadable);
        }
        self.work.write_value().other_writes.extend(marks);
        self.records.arrived();
        Ok(())
    }
}

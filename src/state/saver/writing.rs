//! Adding to the store.

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::journal::packs::Pack;
use mdl_engine::lab::Lab;
use wasm_bindgen::JsValue;

use super::work::LAST_STUDY;
use super::{Saver, Saving};
use crate::browser::clock::Pace;
use crate::browser::files::Bytes;
use crate::browser::store::{self, Failure, Part, Store, Write};

const MOST_AT_ONCE: usize = 10;

async fn as_writes(packs: &[Pack]) -> Vec<Write> {
    let (mut writes, mut pace) = (Vec::new(), Pace::new());
    // Many studies at once are an import, which has just held the page up.
    if packs.len() > MOST_AT_ONCE {
        pace.pause().await;
    }
    for pack in packs {
        writes.push((
            Part::Packs,
            pack.key.clone(),
            Bytes::of(&pack.text()).to_store(),
        ));
        pace.yield_if_due().await;
    }
    writes
}

impl Saver {
    /// False if there was nothing to write.
    pub(super) async fn write(self, store: &Store) -> Result<bool, Failure> {
        let (lines, draft) = (
            self.records.alter(Lab::take_unsaved),
            self.records.peek(|lab| lab.draft().cloned()),
        );
        self.work.write_value().shelves.wait(lines);
        let (packs, mut writes, expected) = self.work.with_value(|work| {
            (
                work.shelves.to_write(),
                work.other_writes.clone(),
                work.shelves.any_key().cloned(),
            )
        });
        let others = writes.len();
        if self.work.read_value().stored_draft != draft {
            let note = draft
                .as_ref()
                .map_or(JsValue::UNDEFINED, |_| self.note(false, false).into());
            writes.push((Part::Notes, self.work.read_value().tab.clone(), note));
        }
        if packs.is_empty() && writes.is_empty() {
            return Ok(false);
        }
        if *self.state.read_untracked() == Saving::Saved {
            self.report(Saving::Busy);
        }
        let open = self.open.id.get_untracked();
        if self.records.peek(|lab| lab.get(&open).is_some()) {
            writes.push((Part::Notes, LAST_STUDY.into(), open.into()));
        }
        writes.extend(as_writes(&packs).await);

        let was_whole = store.write(&writes, expected.as_deref()).await?;
        self.work.update_value(|work| {
            if !packs.is_empty() {
                work.tabs.as_ref().inspect(|tabs| tabs.tell());
            }
            work.shelves.stored(packs);
            work.other_writes.drain(..others);
            work.stored_draft = draft;
            work.must_look |= !was_whole;
            if !std::mem::replace(&mut work.has_written, true) {
                spawn_local(store::ask_to_persist());
            }
        });
        self.leave_note(false);
        Ok(true)
    }

    pub(super) async fn tidy(self, store: &Store) -> Result<(), Failure> {
        let (packs, needless) = self.work.read_value().shelves.to_tidy();
        if !packs.is_empty() {
            let removals = needless
                .iter()
                .map(|key| (Part::Packs, key.clone(), JsValue::UNDEFINED));
            let writes: Vec<_> = removals.chain(as_writes(&packs).await).collect();
            store.write(&writes, None).await?;
            self.work.write_value().shelves.tidied(packs, &needless);
        }
        Ok(())
    }
}

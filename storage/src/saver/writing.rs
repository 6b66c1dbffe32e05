//! Adding to the database.

use mdl_engine::journal::packs::Pack;

use super::Saver;
use crate::page::{Event, Page};
use crate::storage::{Failure, Storage, Write};

/// More packs than this at once are an import, which has just held the page up.
const MOST_PACKS_OF_AN_EDIT: usize = 10;

impl<S: Storage, P: Page> Saver<S, P> {
    /// Gives false if there was nothing to write.
    pub(super) async fn write_waiting(&self) -> Result<bool, Failure> {
        self.take_unsaved();
        let draft = self.page.peek(|lab| lab.draft().cloned());
        let packs = self.state().packs.to_write();
        let expected_pack = self.state().packs.any_key().cloned();
        let mut writes = self.state().other_writes.clone();
        let other_writes = writes.len();
        if self.state().stored_draft != draft {
            let tab = self.tab.clone();
            writes.push(match draft {
                Some(_) => Write::PutTabNote {
                    tab,
                    text: self.draft_note(),
                },
                None => Write::DeleteTabNote { tab },
            });
        }
        if packs.is_empty() && writes.is_empty() {
            return Ok(false);
        }
        self.report_busy();
        let open = self.page.open_study();
        if self.page.peek(|lab| lab.get(&open).is_some()) {
            writes.push(Write::LastStudy(open));
        }
        writes.extend(self.pack_writes(&packs).await);

        let was_whole = self
            .storage
            .write(&writes, expected_pack.as_deref())
            .await?;
        if !packs.is_empty() {
            self.page.notify(Event::EntriesStored);
        }
        if !std::mem::replace(&mut self.state().has_written, true) {
            self.page.notify(Event::FirstWrite);
        }
        {
            let mut state = self.state();
            state.packs.stored(packs);
            state.other_writes.drain(..other_writes);
            state.stored_draft = draft;
            state.must_read |= !was_whole;
        }
        self.leave_quick_note();
        Ok(true)
    }

    /// Joins each study's many small packs into one.
    pub(super) async fn compact(&self) -> Result<(), Failure> {
        let compaction = self.state().packs.to_compact();
        if !compaction.joined.is_empty() {
            let replaced = compaction.replaced.iter().cloned();
            let mut writes: Vec<_> = replaced.map(|key| Write::DeletePack { key }).collect();
            writes.extend(self.pack_writes(&compaction.joined).await);
            self.storage.write(&writes, None).await?;
            self.state().packs.compacted(compaction);
        }
        Ok(())
    }

    async fn pack_writes(&self, packs: &[Pack]) -> Vec<Write<S::File>> {
        if packs.len() > MOST_PACKS_OF_AN_EDIT {
            self.page.yield_now().await;
        }
        let mut yield_if_due = self.page.pacer();
        let mut writes = Vec::new();
        for pack in packs {
            writes.push(Write::PutPack {
                key: pack.key.clone(),
                text: pack.text(),
            });
            yield_if_due().await;
        }
        writes
    }
}

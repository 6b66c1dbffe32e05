//! Taking in the first release's storage. That release may still run, so it is read again and again.

use std::collections::HashMap;

use mdl_engine::journal::Id;
use mdl_engine::journal::format1::{self, Stored, Unfinished};
use mdl_engine::lab::Lab;

use super::Saver;
use crate::page::{Event, Loaded, Page, UnreadableWork};
use crate::storage::{Failure, FirstRelease, FirstReleaseStudy, Storage, Write};

impl<S: Storage, P: Page> Saver<S, P> {
    pub(super) async fn carry_over_first_release(&self) -> Result<(), Failure> {
        let old = match self.storage.first_release().await {
            Ok(old) if old.studies.is_empty() && old.unfinished.is_none() => return Ok(()),
            Ok(old) => old,
            // This release's own database works, so saving goes on.
            Err(failure) => {
                self.page.notify(Event::FirstReleaseUnreachable(failure));
                return Ok(());
            }
        };
        let carried_over = self.storage.carried_over().await?;
        let was_empty = self.page.peek(Lab::is_empty);
        let mut outcomes = Vec::new();
        let mut yield_if_due = self.page.pacer();
        for study in &old.studies {
            let last_json = carried_over.get(&study.id);
            if last_json != Some(&study.stored.json) {
                outcomes.push(self.carry_over_study(study, last_json));
                yield_if_due().await;
            }
        }
        if was_empty {
            self.report_last_file(&old);
        }
        if let Some(json) = &old.unfinished {
            outcomes.extend(self.carry_over_edits(json, &carried_over));
        }
        if was_empty && self.page.loaded() == Loaded::Nothing && !self.page.remembers_open_study() {
            self.open_latest(&old.studies);
        }
        self.state().unreadable_studies.clear();
        for outcome in outcomes {
            match outcome {
                Ok(mark) => self.state().other_writes.push(mark),
                Err(unreadable) => self.state().unreadable_studies.push(unreadable),
            }
        }
        self.page.notify(Event::Arrived);
        Ok(())
    }

    /// Gives the write that marks the study as taken in.
    fn carry_over_study(
        &self,
        old: &FirstReleaseStudy,
        last_json: Option<&String>,
    ) -> Result<Write<S::File>, UnreadableWork> {
        let json = old.stored.json.clone();
        let study = old.stored.study(&old.id);
        let study = study.map_err(|why| unreadable(&why, &json))?;
        // Without the copy that was last taken in, the lab compares the two and asks.
        let before = last_json.cloned().map(|json| Stored { format: 1, json });
        let before = before.and_then(|stored| stored.study(&old.id).ok());
        self.page
            .alter(|lab| lab.carry_over(before.as_ref(), &study));
        let id = old.id.clone();
        Ok(Write::StudyCarriedOver { id, json })
    }

    fn carry_over_edits(
        &self,
        json: &str,
        carried_over: &HashMap<String, String>,
    ) -> Vec<Result<Write<S::File>, UnreadableWork>> {
        let edits: Vec<Unfinished> = match serde_json::from_str(json) {
            Ok(edits) => edits,
            Err(cause) => {
                let why = format1::UnreadableStudy::Damaged(cause.to_string());
                return vec![Err(unreadable(&why, json))];
            }
        };
        let carry_over = |edit: &Unfinished, key| {
            let after = format1::read(&edit.after).map_err(|why| unreadable(&why, &edit.after))?;
            // Without an earlier copy, all that differs from the lab's study is asked about.
            let before = edit
                .before
                .as_ref()
                .and_then(|json| format1::read(json).ok());
            self.page
                .alter(|lab| lab.carry_over(Some(&before.unwrap_or_default()), &after));
            Ok(Write::EditCarriedOver { key })
        };
        let each = edits.iter().filter_map(|edit| {
            let key = format!("unfinished {}", Id::of(&edit.after));
            (!carried_over.contains_key(&key)).then(|| carry_over(edit, key))
        });
        each.collect()
    }

    fn report_last_file(&self, old: &FirstRelease) {
        let Some(saved_at) = old.file_saved.clone() else {
            return;
        };
        let checksum = if old.has_changed_since_file {
            Id::default()
        } else {
            self.page.peek(Lab::checksum)
        };
        self.page
            .notify(Event::FirstReleaseFile { checksum, saved_at });
    }

    fn open_latest(&self, studies: &[FirstReleaseStudy]) {
        let is_in_lab = |old: &&FirstReleaseStudy| self.page.peek(|lab| lab.get(&old.id).is_some());
        let readable = studies.iter().filter(is_in_lab);
        if let Some(latest) = readable.max_by_key(|old| &old.revision) {
            self.page.notify(Event::Open(latest.id.clone()));
        }
    }
}

fn unreadable(why: &format1::UnreadableStudy, text: &str) -> UnreadableWork {
    UnreadableWork {
        why: why.to_string(),
        text: text.into(),
    }
}

//! One visit to the kept file: read, unite, write.

use std::rc::Rc;

use mdl_engine::journal::Id;
use mdl_engine::journal::file::{LabFile, LabFileRefusal, MOST_BYTES};
use mdl_engine::lab::Lab;

use super::{Keeper, READ_BACK, Sighting, WrittenText};
use crate::kept_file::{Confirmation, FileChoice, FileTrouble, KeptFile};
use crate::page::{Event, Loaded, Page};
use crate::storage::Storage;

impl<S: Storage, P: Page> Keeper<S, P> {
    pub async fn visit(self: &Rc<Self>) {
        if self.file().is_none() {
            return;
        }
        let is_ready = || self.page().loaded() == Loaded::All && !self.is_visiting.get();
        self.page().until(is_ready).await;
        let FileChoice {
            file: Some(file),
            chosen_at,
        } = self.choice()
        else {
            return;
        };
        let is_still_kept = || self.choice().chosen_at.total_cmp(&chosen_at).is_eq();

        self.is_visiting.set(true);
        let trouble = self.read_unite_write(&file, is_still_kept).await.err();
        self.is_visiting.set(false);
        self.saver.kept_file_was_tried();
        if is_still_kept() {
            self.update_status(|status| {
                status.confirmed.take_if(|_| trouble.is_some());
                status.trouble = trouble;
            });
        }
    }

    async fn read_unite_write(
        self: &Rc<Self>,
        file: &S::File,
        is_still_kept: impl Fn() -> bool,
    ) -> Result<(), FileTrouble> {
        if !file.is_allowed().await {
            return Err(FileTrouble::NeedsPermission);
        }
        let version = file.version().await?;
        if self.is_confirmed() && self.memory().last_read == Some(version) {
            return Ok(());
        }
        if version.size > MOST_BYTES {
            return Err(FileTrouble::Unreadable(
                LabFileRefusal::TooLarge.to_string(),
            ));
        }
        let bytes = file.read().await?;
        if !is_still_kept() {
            return Ok(());
        }
        let was_confirmed = self.is_confirmed();
        let in_file = self.take_in(&file.name(), &bytes)?;
        self.memory().last_read = Some(version);

        let checksum = self.page().peek(Lab::checksum);
        if in_file == Some(checksum) {
            self.confirm(checksum, was_confirmed);
            return Ok(());
        }
        self.update_status(|status| status.confirmed = None);
        let text = self.page().peek(Lab::write_file);
        file.write(&text).await?;
        let since = self.page().now();
        self.memory().sighting = Some(Sighting { checksum, since });
        self.memory().last_written = Some(WrittenText { checksum, text });
        self.visit_within(READ_BACK);
        Ok(())
    }

    fn is_confirmed(&self) -> bool {
        self.confirmed() == Some(self.page().peek(Lab::checksum))
    }

    /// Gives the checksum of the file's entries, or `None` if it must be written whatever they are.
    fn take_in(&self, name: &str, bytes: &[u8]) -> Result<Option<Id>, FileTrouble> {
        let memory = &mut *self.memory();
        if let Some(written) = &memory.last_written
            && written.text.as_bytes() == bytes
        {
            memory.may_merge_any = written.checksum == Id::default();
            return Ok(Some(written.checksum));
        }
        match self.page().peek(|lab| lab.read_file(bytes)) {
            Err(LabFileRefusal::Empty) => {
                memory.may_merge_any = true;
                Ok(None)
            }
            Err(refusal) => Err(FileTrouble::Unreadable(refusal.to_string())),
            Ok(file) => {
                self.unite(name, &file, memory.may_merge_any)?;
                memory.may_merge_any = file.is_empty();
                // A file of format 1 is written afresh in the current format.
                Ok(file.copies.is_empty().then(|| file.checksum()))
            }
        }
    }

    /// The file holds every entry. That is said only once it has done so for a while, whichever tab
    /// wrote it, unless all that is new came from the file itself.
    fn confirm(self: &Rc<Self>, checksum: Id, was_confirmed: bool) {
        let now = self.page().now();
        let earlier = self
            .memory()
            .sighting
            .filter(|seen| seen.checksum == checksum);
        let since = earlier.map_or(now, |seen| seen.since);
        self.memory().sighting = Some(Sighting { checksum, since });
        let wait = f64::from(READ_BACK) - (now - since).abs();
        if wait >= 1.0 && !was_confirmed {
            self.visit_within(wait as u32);
        } else if self.confirmed() != Some(checksum) {
            let at = self.page().timestamp();
            self.update_status(|status| status.confirmed = Some(Confirmation { checksum, at }));
        }
    }

    /// Fails where the file must not be written over.
    fn unite(&self, name: &str, file: &LabFile, may_merge_any: bool) -> Result<(), FileTrouble> {
        let is_ours = file.is_empty()
            || self
                .page()
                .peek(|lab| lab.is_empty() || lab.shares_a_study(file));
        let lost_part = file
            .lost_part()
            .map(|remark| FileTrouble::Unreadable(remark.to_string()));
        if !is_ours && !may_merge_any {
            return Err(lost_part.unwrap_or(FileTrouble::OtherLab));
        }
        if self.page().alter(|lab| lab.merge(file)) > 0 {
            self.page().notify(Event::Arrived);
            self.saver.save();
            if lost_part.is_none() {
                self.page().notify(Event::Merged { name, file });
            }
        }
        lost_part.map_or(Ok(()), Err)
    }
}

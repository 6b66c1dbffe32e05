//! Bringing the kept file up to date, and seeing that it stays so.

use std::rc::Rc;

use mdl_engine::journal::Id;
use mdl_engine::lab::Lab;

use super::{BATCH, Keeper, READ_BACK, Reading, Repair, Sighting, WrittenText};
use crate::kept_file::{Confirmation, FileTrouble, KeptFile, PreparedWrite, Unreachable};
use crate::page::{Event, Page};
use crate::race::race;
use crate::storage::Storage;

/// A visit starts over this many times for a file that keeps changing, and then leaves it to the next.
const MOST_TRIES: usize = 3;
/// While a commit is slow, the file is looked at this often, in milliseconds.
const WATCH: u32 = 250;

impl<S: Storage, P: Page> Keeper<S, P> {
    pub(super) async fn read_unite_write(
        self: &Rc<Self>,
        file: &S::File,
    ) -> Result<(), FileTrouble> {
        if !file.is_allowed().await {
            return Err(FileTrouble::NeedsPermission);
        }
        let mut earlier: Option<Reading> = None;
        for _ in 0..MOST_TRIES {
            let was_confirmed = self.confirmed() == Some(self.page().peek(Lab::checksum));
            let reading = self.look(file).await?;
            let checksum = self.page().peek(Lab::checksum);
            if reading.found.clone()? == Some(checksum) {
                self.confirm(checksum, was_confirmed);
                return Ok(());
            }
            self.update_status(|status| status.confirmed = None);
            let text = self.page().peek(Lab::write_file);
            let prepared = file.prepare_write(&text).await?;

            // Some drives change a file's time by themselves, and there only its size can tell.
            let is_time_useless = earlier.is_some_and(|earlier| earlier.found == reading.found);
            let version = file.version().await?;
            if version == reading.version
                || (is_time_useless && version.size == reading.version.size)
            {
                return Ok(self
                    .commit(file, prepared, WrittenText { checksum, text })
                    .await?);
            }
            earlier = Some(reading);
        }
        self.visit_within(BATCH);
        Ok(())
    }

    /// Whatever another PC writes during a slow commit is about to be overwritten. It is taken in
    /// meanwhile, and so goes back into the file at the next visit, even if that PC has closed.
    async fn commit(
        self: &Rc<Self>,
        file: &S::File,
        prepared: <S::File as KeptFile>::Prepared,
        written: WrittenText,
    ) -> Result<(), Unreachable> {
        let checksum = written.checksum;
        self.memory().last_written = Some(written);
        let watch = async {
            loop {
                self.page().sleep(WATCH).await;
                _ = self.look(file).await;
            }
        };
        self.visits().is_committing = true;
        race(prepared.commit(), watch).await?;

        let since = self.page().now();
        self.memory().sighting = Some(Sighting { checksum, since });
        self.memory().last_read = None;
        let repair = self
            .memory()
            .repair
            .take_if(|repair| *repair != Repair::Asked);
        if repair.is_some() {
            self.page().notify(Event::Repaired { name: &file.name() });
        }
        self.visit_within(READ_BACK);
        Ok(())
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
        if self.confirmed() == Some(checksum) {
            return;
        }
        let wait = f64::from(READ_BACK) - (now - since).abs();
        if wait >= 1.0 && !was_confirmed {
            // Two writes in one tick of the drive's clock can have the same size and time.
            self.memory().last_read = None;
            self.visit_within(wait as u32);
        } else {
            let at = self.page().timestamp();
            self.update_status(|status| status.confirmed = Some(Confirmation { checksum, at }));
        }
    }
}

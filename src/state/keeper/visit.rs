//! One visit to the kept file: read, unite, write.

use js_sys::Date;
use leptos::prelude::*;
use mdl_engine::journal::Id;
use mdl_engine::journal::file::{LabFile, MOST_BYTES, Refusal};
use mdl_engine::lab::Lab;

use super::{Keeper, READ_BACK, Trouble};
use crate::browser::clock;
use crate::browser::handle::{Handle, Unreachable};

impl From<Unreachable> for Trouble {
    fn from(Unreachable(why): Unreachable) -> Self {
        Self::Unreachable(why)
    }
}

impl Keeper {
    pub(crate) async fn visit(self) {
        if self.work.read_value().handle.is_none() {
            return;
        }
        self.records.all_loaded().await;
        clock::until(|| !self.work.read_value().is_visiting).await;
        let (handle, chosen) = self
            .work
            .with_value(|work| (work.handle.clone(), work.chosen));
        let Some(handle) = handle else { return };
        let is_still_kept = move || self.work.read_value().chosen.total_cmp(&chosen).is_eq();

        self.work.write_value().is_visiting = true;
        let trouble = self.read_unite_write(&handle, is_still_kept).await.err();
        self.work.write_value().is_visiting = false;
        self.saver.kept_file_was_tried();
        if is_still_kept() {
            self.report(|kept| {
                kept.holds.take_if(|_| trouble.is_some());
                kept.trouble = trouble;
            });
        }
    }

    async fn read_unite_write(
        self,
        handle: &Handle,
        is_still_kept: impl Fn() -> bool,
    ) -> Result<(), Trouble> {
        if !handle.is_allowed().await {
            return Err(Trouble::NeedsPermission);
        }
        let found = handle.file().await?;
        let (seen, checksum) = (
            Some((found.size(), found.modified())),
            self.records.peek(Lab::checksum),
        );
        let held = self.kept.get_untracked().and_then(|kept| kept.holds);
        let held_all = held.is_some_and(|held| held.0 == checksum);
        if held_all && seen == self.work.read_value().seen {
            return Ok(());
        }
        if found.size() > MOST_BYTES {
            return Err(Trouble::Unreadable(Refusal::TooLarge.to_string()));
        }
        let bytes = found.read(found.size()).await;
        let bytes =
            bytes.map_err(|_| Trouble::Unreachable("it could not be read just now".into()))?;
        if !is_still_kept() {
            return Ok(());
        }
        let held_all = held_all && self.records.peek(Lab::checksum) == checksum;
        let in_file = self.take_in(&handle.name(), &bytes)?;
        self.work.write_value().seen = seen;

        let checksum = self.records.peek(Lab::checksum);
        if in_file == Some(checksum) {
            self.confirm(checksum, held_all);
            return Ok(());
        }
        self.report(|kept| kept.holds = None);
        let text = self.records.peek(Lab::write_file);
        handle.write(&text).await?;
        self.work.update_value(|work| {
            (work.sighted, work.written) = (Some((checksum, Date::now())), Some((checksum, text)));
        });
        self.visit_within(READ_BACK);
        Ok(())
    }

    /// Gives the checksum of the file's lines, unless it must be written whatever that is.
    fn take_in(self, name: &str, bytes: &[u8]) -> Result<Option<Id>, Trouble> {
        let unchanged = self.work.with_value(|work| {
            work.written
                .as_ref()
                .filter(|(_, text)| text.as_bytes() == bytes)
                .map(|(checksum, _)| *checksum)
        });
        let (checksum, is_empty) = if let Some(checksum) = unchanged {
            (Some(checksum), checksum == Id::default())
        } else {
            match self.records.peek(|lab| lab.read_file(bytes)) {
                Err(Refusal::Empty) => (None, true),
                Err(refusal) => return Err(Trouble::Unreadable(refusal.to_string())),
                Ok(file) => {
                    self.unite(name, &file)?;
                    (
                        file.copies.is_empty().then(|| file.checksum()),
                        file.is_empty(),
                    )
                }
            }
        };
        self.work.write_value().may_merge_any = is_empty;
        Ok(checksum)
    }

    /// The file holds every entry. That is said only once it has done so for a while, whichever tab
    /// wrote it, unless all that is new came from the file itself.
    fn confirm(self, checksum: Id, held_all: bool) {
        let sighted = self
            .work
            .read_value()
            .sighted
            .filter(|sighted| sighted.0 == checksum);
        let since = sighted.map_or_else(Date::now, |sighted| sighted.1);
        self.work.write_value().sighted = Some((checksum, since));
        let wait = f64::from(READ_BACK) - (Date::now() - since).abs();
        if wait >= 1.0 && !held_all {
            self.visit_within(wait as u32);
        } else {
            self.report(|kept| {
                kept.holds.take_if(|held| held.0 != checksum);
                kept.holds.get_or_insert_with(|| (checksum, clock::now()));
            });
        }
    }

    /// Fails where the file must not be written over.
    fn unite(self, name: &str, file: &LabFile) -> Result<(), Trouble> {
        let is_ours = file.is_empty()
            || self
                .records
                .peek(|lab| lab.is_empty() || lab.shares_a_study(file));
        let lost = file
            .lost_part()
            .map(|remark| Trouble::Unreadable(remark.to_string()));
        if !is_ours && !self.work.read_value().may_merge_any {
            return Err(lost.unwrap_or(Trouble::OtherLab));
        }
        if self.records.alter(|lab| lab.merge(file)) > 0 {
            self.records.arrived();
            self.saver.save();
            if lost.is_none() {
                self.messages.warn_of_damage(name, file);
            }
        }
        lost.map_or(Ok(()), Err)
    }
}

//! Taking in what the kept file holds, and deciding whether it may be written over.

use mdl_engine::journal::Id;
use mdl_engine::journal::file::{LabFile, LabFileRefusal, MOST_BYTES};
use mdl_engine::lab::Lab;

use super::{FileMemory, Keeper, Reading, Repair};
use crate::kept_file::{FileTrouble, KeptFile, Unreachable};
use crate::page::{Event, Page};
use crate::storage::Storage;

impl Reading {
    /// Whether the same file would be judged the same way, now that the lab has this checksum.
    fn is_true_of(&self, lab: Id) -> bool {
        let depends_on_lab = matches!(
            self.found,
            Err(FileTrouble::OtherLab | FileTrouble::Replaced(_))
        );
        !depends_on_lab || self.lab == lab
    }
}

impl<S: Storage, P: Page> Keeper<S, P> {
    /// Reads the file and merges it, unless it is as it was when it was last read.
    pub(super) async fn look(&self, file: &S::File) -> Result<Reading, Unreachable> {
        let version = file.version().await?;
        self.forget_after_replace();
        let known = self.memory().last_read.clone();
        let lab = self.page().peek(Lab::checksum);
        if let Some(known) = known.filter(|known| known.version == version && known.is_true_of(lab))
        {
            return Ok(known);
        }
        let found = if version.size > MOST_BYTES {
            Err(FileTrouble::Refused(LabFileRefusal::TooLarge))
        } else {
            let bytes = file.read().await?;
            self.forget_after_replace();
            self.take_in(&file.name(), &bytes)
        };
        let reading = Reading {
            version,
            found,
            lab: self.page().peek(Lab::checksum),
        };
        self.memory().last_read = Some(reading.clone());
        Ok(reading)
    }

    /// Another tab's Replace can arrive before its word to let go of the file. The file must then
    /// be looked through again, for the studies that it would lose.
    fn forget_after_replace(&self) {
        let count = self.page().peek(Lab::count_replace_entries);
        let mut memory = self.memory();
        if std::mem::replace(&mut memory.replace_entries, count) != count {
            (memory.last_read, memory.last_written) = (None, None);
        }
    }

    /// Gives the checksum of the file's entries, or `None` if it must be written whatever they are.
    /// Fails where the file must not be written over.
    fn take_in(&self, name: &str, bytes: &[u8]) -> Result<Option<Id>, FileTrouble> {
        let memory = &mut *self.memory();
        let repair = memory.repair.take();
        if let Some(written) = &memory.last_written
            && written.text.as_bytes() == bytes
        {
            memory.may_merge_any = written.checksum == Id::default();
            // The commit that this text comes from may not have been reported yet.
            memory.repair = repair.filter(|repair| *repair != Repair::Asked);
            return Ok(Some(written.checksum));
        }
        let (file, damage) = match self.page().peek(|lab| lab.read_file(bytes)) {
            Err(LabFileRefusal::Empty) => {
                memory.may_merge_any = true;
                return Ok(None);
            }
            Err(damage @ LabFileRefusal::Damaged(_)) => {
                (LabFile::default(), Some(damage.to_string()))
            }
            Err(refusal) => return Err(FileTrouble::Refused(refusal)),
            Ok(file) => {
                let damage = file.lost_part().map(ToString::to_string);
                (file, damage)
            }
        };
        self.check_owner(&file, memory)?;

        let is_damaged = damage.is_some();
        if let Some(damage) = damage {
            match repair {
                Some(Repair::Asked) => self.page().notify(Event::DamagedCopy { name, bytes }),
                Some(Repair::Copied(copy)) if copy == bytes => {}
                _ => return Err(FileTrouble::Damaged(damage)),
            }
            memory.repair = Some(Repair::Copied(bytes.into()));
        } else {
            (memory.may_merge_any, memory.may_undo_replace) = (file.is_empty(), false);
        }
        if self.page().alter(|lab| lab.merge(&file)) > 0 {
            self.page().notify(Event::Arrived);
            self.saver.save();
            if !is_damaged {
                self.page().notify(Event::Merged { name, file: &file });
            }
        }
        // A file of format 1 is written afresh in the current format.
        Ok((!is_damaged && file.copies.is_empty()).then(|| file.checksum()))
    }

    /// Fails where merging the file needs the user's word.
    fn check_owner(&self, file: &LabFile, memory: &FileMemory) -> Result<(), FileTrouble> {
        self.page().peek(|lab| {
            let removals = lab.would_remove_from(file);
            if lab.may_be_another_labs(file) && !memory.may_merge_any {
                Err(FileTrouble::OtherLab)
            } else if !removals.is_empty() && !memory.may_undo_replace {
                Err(FileTrouble::Replaced(removals))
            } else {
                Ok(())
            }
        })
    }
}

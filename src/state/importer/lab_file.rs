//! Opening a lab file, to merge it or to replace the lab with it.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::journal::file::{LabFile, LabFileRefusal, MOST_BYTES};
use mdl_engine::lab::Lab;
use mdl_engine::words::count;
use mdl_storage::KeptFile;

use super::Importer;
use super::dialog_state::OfferedLabFile;
use crate::browser::files::Upload;
use crate::browser::handle::Handle;
use crate::state::last_file::How;
use crate::state::navigation::Route;

impl Importer {
    pub(crate) fn keep_in_existing_file(self) {
        spawn_local(async move {
            let handle = match Handle::pick_existing().await {
                Ok(Some(handle)) => handle,
                Ok(None) => return,
                Err(why) => {
                    return self
                        .messages
                        .warn(format!("No file is kept, because {why}."));
                }
            };
            // If permission is refused, the page asks again once the file is kept.
            handle.ask_permission().await;
            let number = self.begin(handle.name());
            if let Err(problem) = self.offer_file_to_keep(number, handle).await {
                self.refuse(number, &problem);
            }
        });
    }

    async fn offer_file_to_keep(self, number: u32, handle: Handle) -> Result<(), String> {
        let reading = async {
            if handle.version().await?.size > MOST_BYTES {
                return Ok(Err(LabFileRefusal::TooLarge));
            }
            let bytes = handle.read().await?;
            Ok(self.records.peek(|lab| lab.read_file(&bytes)))
        };
        let read = self.keeper.get().within_time_limit(reading).await;
        match read.map_err(|why| format!("It cannot be read, because {why}."))? {
            Ok(file) if file.lost_part().is_none() => {
                self.with_active(number, |active| active.to_keep = Some(handle));
                self.offer(number, file);
            }
            // The keeper fills an empty file, and offers to repair a damaged one.
            Ok(_) | Err(LabFileRefusal::Empty | LabFileRefusal::Damaged(_)) => {
                if number == self.current() {
                    self.keeper.keep(Some(handle));
                    self.end();
                }
            }
            Err(refusal) => return Err(refusal.to_string()),
        }
        Ok(())
    }

    pub(super) async fn offer_lab_file(self, number: u32, upload: &Upload) -> Result<(), String> {
        if upload.size() > MOST_BYTES {
            return Err(LabFileRefusal::TooLarge.to_string());
        }
        self.open_dialog(number);
        let bytes = upload.read(upload.size()).await?;
        let file = self.records.peek(|lab| lab.read_file(&bytes));
        drop(bytes);
        self.offer(number, file.map_err(|refusal| refusal.to_string())?);
        Ok(())
    }

    fn offer(self, number: u32, file: LabFile) {
        let Some(is_to_keep) = self.with_active(number, |active| active.to_keep.is_some()) else {
            return;
        };
        let studies: Vec<_> = file.studies().into_iter().map(|study| study.id).collect();
        let offered = self.records.peek(|lab| {
            let only_here = lab.studies().filter(|study| !studies.contains(&study.id));
            OfferedLabFile {
                is_to_keep,
                studies_here: lab.studies().chain(lab.archived()).count(),
                is_same_lab: lab.works_on_a_study_of(&file),
                only_here: only_here.map(|study| study.name().into()).collect(),
                removals: lab.removals(&file),
                studies,
                file,
            }
        });
        let file = &offered.file;
        let needs_no_question = is_to_keep
            && !self.records.peek(|lab| lab.may_be_another_labs(file))
            && offered.removals.is_empty()
            && file.remarks.is_empty()
            && file.copies.is_empty();
        self.dialog.update(|dialog| {
            (dialog.progress, dialog.lab_file) = (String::new(), Some(Arc::new(offered)));
        });
        if needs_no_question {
            self.merge_lab_file();
        }
    }

    pub(crate) fn merge_lab_file(self) {
        let merge = if self.dialog.read_untracked().deletes_replaced {
            Lab::merge_deleting_replaced
        } else {
            Lab::merge
        };
        self.take_lab_file(|lab, offered| {
            let done = match (merge(lab, &offered.file), offered.studies_here) {
                (0, _) => "Everything in that file was already here.".into(),
                (_, 0) => format!("Opened {}.", count(lab.studies().count(), "study")),
                _ => "Merged the lab file.".into(),
            };
            match offered
                .studies
                .iter()
                .filter(|id| lab.is_archived(id))
                .count()
            {
                0 => done,
                deleted => format!(
                    "{done} The archive has {} from it, deleted since.",
                    count(deleted, "study")
                ),
            }
        });
    }

    pub(crate) fn replace_with_lab_file(self) {
        // Replace speaks for this PC alone, so the kept file is let go first.
        self.keeper.keep(None);
        self.take_lab_file(|lab, offered| {
            let opened = format!("Opened {}.", count(offered.studies.len(), "study"));
            match lab.replace_with(&offered.file) {
                0 => opened,
                others => format!(
                    "{opened} {} went to the archive.",
                    count(others, "other study")
                ),
            }
        });
    }

    fn take_lab_file(self, take: impl FnOnce(&mut Lab, &OfferedLabFile) -> String) {
        let dialog = self.dialog.get_untracked();
        let Some((name, offered)) = dialog.name.zip(dialog.lab_file) else {
            return;
        };
        let message = self.editor.change(|lab| take(lab, &offered));
        self.messages.say(message);
        // A loss has a warning of its own. This one is for damaged lines of which the lab had sound
        // copies.
        if self.records.peek(|lab| lab.losses().is_empty()) {
            self.messages.warn_of_damage(&name, &offered.file);
        }
        if self.holds_the_lab(&offered.file) {
            self.last_file
                .set(self.records.peek(Lab::checksum), How::Opened(name));
        }
        if offered.is_to_keep {
            self.keeper.keep(
                self.with_active(self.current(), |active| active.to_keep.take())
                    .flatten(),
            );
        }
        let is_new_pc = offered.studies_here == 0 && self.records.peek(Lab::is_set_up);
        self.navigation.go(if is_new_pc {
            Route::Today
        } else {
            Route::Studies
        });
        self.end();
    }

    fn holds_the_lab(self, file: &LabFile) -> bool {
        file.remarks.iter().all(|remark| !remark.is_damage())
            && file.checksum() == self.records.peek(Lab::checksum)
    }
}

//! Opening a lab file, to merge it or to replace the lab with it.

use mdl_storage::{KeptFile, Unreachable};
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::journal::file::{LabFile, LabFileRefusal, MOST_BYTES};
use mdl_engine::lab::Lab;
use mdl_engine::words::count;

use super::Importer;
use super::dialog_state::OfferedLabFile;
use crate::browser::files::Upload;
use crate::browser::handle::Handle;
use crate::state::last_file::How;
use crate::state::navigation::Route;

impl Importer {
    pub(crate) fn keep_in_existing_file(self) {
        spawn_local(async move {
            if let Err(Unreachable(why)) = self.pick_file_to_keep().await {
                self.messages
                    .warn(format!("That file is not kept, because {why}."));
            }
        });
    }

    async fn pick_file_to_keep(self) -> Result<(), Unreachable> {
        let Some(handle) = Handle::pick_existing().await? else {
            return Ok(());
        };
        // If permission is refused, the page asks again once the file is kept.
        handle.ask_permission().await;
        let upload = handle.file().await?;
        if upload.size() == 0 {
            self.keeper.keep(Some(handle));
            return Ok(());
        }
        let number = self.begin(handle.name());
        self.with_active(number, |active| active.to_keep = Some(handle));
        if let Err(problem) = self.offer_lab_file(number, &upload).await {
            self.refuse(number, &problem);
        }
        Ok(())
    }

    pub(super) async fn offer_lab_file(self, number: u32, upload: &Upload) -> Result<(), String> {
        if upload.size() > MOST_BYTES {
            return Err(LabFileRefusal::TooLarge.to_string());
        }
        self.open_dialog(number);
        let bytes = upload.read(upload.size()).await?;
        let file = self
            .records
            .peek(|lab| lab.read_file(&bytes))
            .map_err(|refusal| refusal.to_string())?;
        drop(bytes);
        let is_to_keep = self.with_active(number, |active| active.to_keep.is_some());
        let offered = OfferedLabFile {
            is_to_keep: is_to_keep == Some(true) && file.lost_part().is_none(),
            studies: file.studies().into_iter().map(|study| study.id).collect(),
            studies_here: self
                .records
                .peek(|lab| lab.studies().chain(lab.archived()).count()),
            is_same_lab: self.records.peek(|lab| lab.shares_a_study(&file)),
            file,
        };
        if number == self.current() {
            let is_ours =
                offered.is_same_lab || offered.file.is_empty() || self.records.peek(Lab::is_empty);
            let needs_no_question = offered.is_to_keep
                && is_ours
                && offered.file.remarks.is_empty()
                && offered.file.copies.is_empty();
            self.dialog.update(|dialog| {
                (dialog.progress, dialog.lab_file) = (String::new(), Some(Arc::new(offered)));
            });
            if needs_no_question {
                self.merge_lab_file();
            }
        }
        Ok(())
    }

    pub(crate) fn merge_lab_file(self) {
        self.take_lab_file(|lab, offered| {
            let done = match (lab.merge(&offered.file), offered.studies_here) {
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
        // The kept file is let go first, or the other PCs that use it would have their studies
        // archived too.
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

//! Small things that the browser remembers for us. None is the only copy of a study for long.
//! gloo-storage panics where storage is turned off, and writes JSON where format 1 has plain text.

use leptos::prelude::window;
use web_sys::Storage;

#[derive(Clone, Copy)]
pub(crate) enum Note {
    /// Kept by each tab for itself.
    OpenStudy,
    ChangedSinceFile,
    /// The store's newest revision when it last matched the lab file.
    RevisionInFile,
    FileSaved,
    Mappings,
    /// Edits of a page that closed while they were being saved.
    Unfinished,
}

impl Note {
    fn key(self) -> String {
        format!(
            "mdl-calculator.{}",
            [
                "open-study",
                "changed-since-file",
                "revision-in-file",
                "file-saved",
                "mappings",
                "unfinished"
            ][self as usize]
        )
    }

    fn store(self) -> Option<Storage> {
        if matches!(self, Self::OpenStudy) {
            window().session_storage()
        } else {
            window().local_storage()
        }
        .ok()?
    }

    pub(crate) fn get(self) -> String {
        self.store()
            .and_then(|store| store.get_item(&self.key()).ok()?)
            .unwrap_or_default()
    }

    pub(crate) fn set(self, text: &str) {
        self.store()
            .inspect(|store| _ = store.set_item(&self.key(), text));
    }
}

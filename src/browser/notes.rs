//! Small things that the browser remembers for us. None is the only copy of a study for long.

use leptos::prelude::window;
use web_sys::Storage;

#[derive(Clone, Copy)]
pub(crate) enum Note {
    OpenStudy,
    ChangedSinceFile,
    FileSaved,
    Mappings,
    /// Edits of a page that closed while they were being saved.
    Unfinished,
}

impl Note {
    fn key(self) -> String {
        format!(
            "mdl-calculator.{}",
            ["open-study", "changed-since-file", "file-saved", "mappings", "unfinished"][self as usize]
        )
    }

    /// Each tab has its own open study, and a new tab starts with the latest.
    fn stores(self) -> impl Iterator<Item = Storage> {
        let tab = matches!(self, Self::OpenStudy).then(|| window().session_storage().ok().flatten()).flatten();
        tab.into_iter().chain(window().local_storage().ok().flatten())
    }

    pub(crate) fn get(self) -> String {
        self.stores().find_map(|store| store.get_item(&self.key()).ok().flatten()).unwrap_or_default()
    }

    pub(crate) fn set(self, text: &str) {
        self.stores().for_each(|store| _ = store.set_item(&self.key(), text));
    }
}

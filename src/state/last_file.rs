//! The lab file that was last downloaded or opened.

use leptos::prelude::*;
use mdl_engine::journal::Id;
use mdl_engine::json::to_json;
use serde::{Deserialize, Serialize};

use crate::browser::events::on_window;
use crate::browser::notes::Note;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct FileNote {
    /// Of the entries in it.
    #[serde(rename = "tally")]
    pub(crate) checksum: Id,
    pub(crate) how: How,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum How {
    /// When. The page cannot know that the browser went on to save it.
    Downloaded(String),
    /// Its name.
    Opened(String),
}

#[derive(Clone, Copy)]
pub(crate) struct LastFile(pub(crate) RwSignal<Option<FileNote>>);

impl LastFile {
    pub(super) fn new() -> Self {
        let noted = || serde_json::from_str(&Note::LastFile.get()).ok();
        let last = RwSignal::new(noted());
        on_window("storage", move |_| {
            last.maybe_update(|last| std::mem::replace(last, noted()) != *last);
        });
        Self(last)
    }

    pub(super) fn set(self, checksum: Id, how: How) {
        let note = FileNote { checksum, how };
        Note::LastFile.set(&to_json(&note));
        self.0.set(Some(note));
    }
}

//! Small things that the browser remembers for us. None is the only copy of an entry for long.
//! gloo-storage panics where storage is turned off, and writes JSON where format 1 has plain text.

use leptos::prelude::window;
use web_sys::Storage;

const PREFIX: &str = "mdl-calculator.";

#[derive(Clone, Copy)]
pub(crate) enum Note<'a> {
    /// Each tab keeps this one for itself.
    OpenStudy,
    EnteringAs,
    /// The instrument that was last chosen on Today, for the study with this id.
    RunOn(&'a str),
    /// The time of an entry that is dated after today, once the user has said that today is right.
    EntryAheadOfClock,
    /// The lab file that was last downloaded or opened.
    LastFile,
    /// What the tab of this name has not yet got into the store.
    Tab(&'a str),
    // These are the first release's notes, which are read and never written.
    OldChangedSinceFile,
    OldFileSaved,
    OldUnfinished,
    OldMappings,
}

impl Note<'_> {
    fn key(self) -> String {
        let name = match self {
            Self::OpenStudy => "open-study",
            Self::EnteringAs => "entering-as",
            Self::RunOn(study) => &format!("run-on.{study}"),
            Self::EntryAheadOfClock => "entry-ahead-of-clock",
            Self::LastFile => "last-file",
            Self::Tab(name) => name,
            Self::OldChangedSinceFile => "changed-since-file",
            Self::OldFileSaved => "file-saved",
            Self::OldUnfinished => "unfinished",
            Self::OldMappings => "mappings",
        };
        format!("{PREFIX}{name}")
    }

    fn store(self) -> Option<Storage> {
        match self {
            Self::OpenStudy => window().session_storage().ok()?,
            _ => window().local_storage().ok()?,
        }
    }

    /// Gives `None` if there is no such note, or if the browser keeps none at all.
    pub(crate) fn find(self) -> Option<String> {
        let text = self.store()?.get_item(&self.key()).ok()?;
        text.filter(|text| !text.is_empty())
    }

    /// Gives an empty text where `find` gives `None`.
    pub(crate) fn get(self) -> String {
        self.find().unwrap_or_default()
    }

    /// An empty text removes the note. Gives false if the browser would not keep it.
    pub(crate) fn set(self, text: &str) -> bool {
        self.store().is_some_and(|store| match text {
            "" => store.remove_item(&self.key()).is_ok(),
            _ => store.set_item(&self.key(), text).is_ok(),
        })
    }

    /// The names of all the notes that the tabs share.
    pub(crate) fn names() -> Vec<String> {
        let Some(store) = Self::LastFile.store() else {
            return vec![];
        };
        let keys = (0..store.length().unwrap_or(0)).filter_map(|place| store.key(place).ok()?);
        keys.filter_map(|key| Some(key.strip_prefix(PREFIX)?.into()))
            .collect()
    }
}

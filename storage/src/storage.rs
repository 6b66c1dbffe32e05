//! What saving needs of the browser's storage. docs/formats.md describes what is stored.

use std::collections::HashMap;

use mdl_engine::journal::format1::Stored;

use crate::kept_file::{FileChoice, KeptFile};

/// The name of every tab, and so of its note, begins with this.
pub const TAB_PREFIX: &str = "tab.";

/// The storage that all of a browser's tabs share: a database, and quick notes beside it.
pub trait Storage: 'static {
    type File: KeptFile;

    /// Opens the database afresh. `on_close` is called if it is taken away, as when the user clears
    /// the site's data.
    async fn connect(&self, on_close: impl Fn() + Clone + 'static) -> Result<(), Failure>;

    async fn survey(&self) -> Result<Survey<Self::File>, Failure>;

    /// Gives `None` for a pack that is no longer there.
    async fn read_packs(&self, keys: &[String]) -> Result<Vec<Option<String>>, Failure>;

    /// Writes all or nothing, in order. Gives false if `expected_pack` was not in the database.
    async fn write(
        &self,
        writes: &[Write<Self::File>],
        expected_pack: Option<&str>,
    ) -> Result<bool, Failure>;

    /// The notes that tabs have left with [`Self::set_quick_note`].
    fn quick_notes(&self) -> Vec<TabNote>;

    /// Takes effect at once, even in a closing tab. An empty text removes the note. Gives false if
    /// the browser would not keep it.
    fn set_quick_note(&self, tab: &str, text: &str) -> bool;

    /// The names of the open tabs, or `None` where the browser cannot say.
    async fn open_tabs(&self) -> Option<Vec<String>>;

    /// Reads the first release's storage, which is never written.
    async fn first_release(&self) -> Result<FirstRelease, Failure>;

    /// What has been taken in from the first release: each study's JSON by its id, and the key of
    /// each unfinished edit.
    async fn carried_over(&self) -> Result<HashMap<String, String>, Failure>;
}

/// The text completes "Your work is not being saved, because …".
#[derive(Clone, Debug, PartialEq)]
pub struct Failure(pub String);

/// All that the database holds at one moment, except for the packs' contents.
pub struct Survey<File> {
    /// The keys are in order, so those of one study are together.
    pub pack_keys: Vec<String>,
    pub tab_notes: Vec<TabNote>,
    /// The id of the study that was last worked on.
    pub last_study: Option<String>,
    pub file_choice: FileChoice<File>,
}

/// What a tab had not yet stored, as JSON.
pub struct TabNote {
    pub tab: String,
    pub text: String,
}

#[derive(Clone)]
pub enum Write<File> {
    PutPack { key: String, text: String },
    DeletePack { key: String },
    PutTabNote { tab: String, text: String },
    DeleteTabNote { tab: String },
    LastStudy(String),
    FileChoice(FileChoice<File>),
    StudyCarriedOver { id: String, json: String },
    EditCarriedOver { key: String },
}

/// What the first release has left in this browser.
#[derive(Clone, Default)]
pub struct FirstRelease {
    pub studies: Vec<FirstReleaseStudy>,
    /// The edits that it was still saving when its page closed, as JSON.
    pub unfinished: Option<String>,
    /// When it last downloaded a lab file.
    pub file_saved: Option<String>,
    pub has_changed_since_file: bool,
}

#[derive(Clone)]
pub struct FirstReleaseStudy {
    pub id: String,
    pub stored: Stored,
    /// A later revision sorts higher.
    pub revision: Option<String>,
}

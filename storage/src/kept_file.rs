//! What keeping needs of a file, and what is known of the file that is kept.

use mdl_engine::journal::Id;

/// A file that the page may go on reading and writing.
pub trait KeptFile: Clone + 'static {
    fn name(&self) -> String;

    /// A browser may want the user's permission again after a restart.
    async fn is_allowed(&self) -> bool;

    async fn version(&self) -> Result<FileVersion, Unreachable>;

    async fn read(&self) -> Result<Vec<u8>, Unreachable>;

    /// Replaces the whole file, or leaves it as it was.
    async fn write(&self, text: &str) -> Result<(), Unreachable>;
}

/// Enough to tell that a file has changed, without reading it.
#[derive(Clone, Copy, PartialEq)]
pub struct FileVersion {
    pub size: usize,
    /// The time is in milliseconds since 1970.
    pub modified: f64,
}

/// The text completes "… because".
#[derive(Clone, Debug)]
pub struct Unreachable(pub String);

/// Which file is kept, if any. The latest choice of any tab holds.
#[derive(Clone)]
pub struct FileChoice<File> {
    pub file: Option<File>,
    /// The time is in milliseconds since 1970, and is zero if no choice was ever made.
    pub chosen_at: f64,
}

impl<File> Default for FileChoice<File> {
    fn default() -> Self {
        Self {
            file: None,
            chosen_at: 0.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct KeptFileStatus {
    pub name: String,
    pub trouble: Option<FileTrouble>,
    pub confirmed: Option<Confirmation>,
}

/// The file was read back, and held the entries that have this checksum.
#[derive(Clone, Debug, PartialEq)]
pub struct Confirmation {
    pub checksum: Id,
    pub at: String,
}

/// Why the file is not being written.
#[derive(Clone, Debug, PartialEq)]
pub enum FileTrouble {
    NeedsPermission,
    /// The file shares no study with the page.
    OtherLab,
    /// The text completes "… because".
    Unreachable(String),
    /// The text is a whole sentence.
    Unreadable(String),
}

impl From<Unreachable> for FileTrouble {
    fn from(Unreachable(why): Unreachable) -> Self {
        Self::Unreachable(why)
    }
}

//! What keeping needs of a file, and what is known of the file that is kept.

use std::fmt;

use mdl_engine::journal::Id;
use mdl_engine::journal::file::LabFileRefusal;
use mdl_engine::lab::Removals;

/// A file that the page may go on reading and writing.
pub trait KeptFile: Clone + 'static {
    type Prepared: PreparedWrite;

    fn name(&self) -> String;

    /// A browser may want the user's permission again after a restart.
    async fn is_allowed(&self) -> bool;

    async fn version(&self) -> Result<FileVersion, Unreachable>;

    async fn read(&self) -> Result<Vec<u8>, Unreachable>;

    /// Writes the text beside the file, which stays as it is.
    async fn prepare_write(&self, text: &str) -> Result<Self::Prepared, Unreachable>;
}

/// A file's next text. Dropping it leaves the file as it was.
pub trait PreparedWrite {
    /// Replaces the whole file, or leaves it as it was.
    async fn commit(self) -> Result<(), Unreachable>;
}

/// Enough to tell that a file has changed, without reading it.
#[derive(Clone, Copy, PartialEq)]
pub struct FileVersion {
    pub size: usize,
    /// The time is in milliseconds since 1970.
    pub modified: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Unreachable {
    Missing,
    /// Another program has the file open.
    Locked,
    /// Browsers give one error for both of these.
    ReadOnlyOrLocked,
    DiskFull,
    NoAnswer,
    /// The browser gave an error of this name.
    Other(String),
}

/// The text completes "… because".
impl fmt::Display for Unreachable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Missing => "it has been moved or deleted, or its drive is not connected",
            Self::Locked => "another program has it open and locked",
            Self::ReadOnlyOrLocked => "it is read-only, or another program has it open",
            Self::DiskFull => "its disk is full",
            Self::NoAnswer => "its drive does not answer",
            Self::Other(name) => return write!(f, "the browser reported an error ({name})"),
        })
    }
}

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
    /// A Replace on this PC would take these from the PCs that use the file.
    Replaced(Removals),
    Unreachable(Unreachable),
    /// The file cannot be read whole, and can be repaired. The text is a whole sentence.
    Damaged(String),
    /// The file is a newer version's, or no lab file at all.
    Refused(LabFileRefusal),
}

impl From<Unreachable> for FileTrouble {
    fn from(why: Unreachable) -> Self {
        Self::Unreachable(why)
    }
}

//! What saving and keeping need of the page that they run in, and what they tell it.

use mdl_engine::journal::Id;
use mdl_engine::journal::file::LabFile;
use mdl_engine::lab::{Draft, Lab};

use crate::kept_file::KeptFileStatus;
use crate::storage::Failure;

pub trait Page: Scheduler + 'static {
    fn peek<T>(&self, read: impl FnOnce(&Lab) -> T) -> T;

    /// Changes the lab, and neither shows nor saves the change.
    fn alter<T>(&self, change: impl FnOnce(&mut Lab) -> T) -> T;

    fn loaded(&self) -> Loaded;

    /// The id of the study on the worksheet.
    fn open_study(&self) -> String;

    /// Whether this tab had a study open before it was reloaded.
    fn remembers_open_study(&self) -> bool;

    fn notify(&self, event: Event<'_>);
}

/// Time and tasks. Durations and instants are in milliseconds.
pub trait Scheduler {
    fn spawn(&self, task: impl Future<Output = ()> + 'static);

    fn now(&self) -> f64;

    /// The time as an entry's stamp has it.
    fn timestamp(&self) -> String;

    async fn sleep(&self, milliseconds: u32);

    /// Waits for a frame, before work that would hold it up.
    async fn let_it_draw(&self);

    /// Gives the page a turn.
    async fn yield_now(&self);

    /// A function for long work to call often, which gives the page a turn when one is due.
    fn pacer(&self) -> impl AsyncFnMut();

    async fn until(&self, is_so: impl Fn() -> bool) {
        while !is_so() {
            self.sleep(10).await;
        }
    }
}

pub enum Event<'a> {
    /// The lab has changed, and is about to be stored.
    Changed,
    /// Entries have come from another tab or PC.
    Arrived,
    Loaded(Loaded),
    Saving(Saving),
    /// This tab has stored entries, which the other tabs should read.
    EntriesStored,
    /// This tab has written to the database for the first time.
    FirstWrite,
    /// The database's note of the kept file has been read, for [`crate::Keeper::follow_choice`].
    FileChoiceRead,
    /// This study was the last one worked on, and should be opened.
    Open(String),
    /// A closed tab's draft was not entered, because its cell has been changed since.
    DraftOutdated(&'a Draft),
    /// These are all of the stored studies and notes that cannot be read.
    Unreadable(Vec<UnreadableWork>),
    FirstReleaseUnreachable(Failure),
    /// The first release downloaded a lab file. The checksum is zero if that file is out of date.
    FirstReleaseFile {
        checksum: Id,
        saved_at: String,
    },
    KeptFile(Option<KeptFileStatus>),
    /// Entries were taken from the kept file, whose remarks may tell of damage.
    Merged {
        name: &'a str,
        file: &'a LabFile,
    },
    /// The damaged kept file is about to be written afresh, and the user should get this copy of it.
    DamagedCopy {
        name: &'a str,
        bytes: &'a [u8],
    },
    Repaired {
        name: &'a str,
    },
}

/// How much of the database has been read. The open study comes first, so that work can start on it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Loaded {
    Nothing,
    OpenStudy,
    All,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Saving {
    Saved,
    Busy,
    Failed(Failure),
}

/// Stored work that cannot be read. It is left where it is, and the user can download its text.
#[derive(Clone, Debug, PartialEq)]
pub struct UnreadableWork {
    /// The reason completes "It …".
    pub why: String,
    pub text: String,
}

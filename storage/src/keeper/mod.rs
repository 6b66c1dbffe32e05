//! The kept file: one lab file that stays current with no clicks, and that several PCs may share.

mod reading;
mod visit;
mod writing;

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use mdl_engine::journal::Id;

use crate::kept_file::{FileChoice, FileTrouble, FileVersion, KeptFile, KeptFileStatus};
use crate::page::{Event, Page};
use crate::saver::Saver;
use crate::storage::Storage;

/// Entries that come within this many milliseconds of each other are written together.
const BATCH: u32 = 1000;
/// Another PC that read the file just before we wrote it will have written over it by this time.
const READ_BACK: u32 = 3000;
/// The file is checked this often for other PCs' entries, and tried again after trouble.
const POLL: u32 = 5000;
/// After this long the page says that the file does not answer, and nothing waits for it any more.
/// With `POLL`, that is within 15 seconds of the drive's falling silent.
const PATIENCE: u32 = 8000;
/// A drive that is slow is given up to this much longer.
const LONGEST_WAIT: u32 = 60_000;

pub struct Keeper<S: Storage, P> {
    saver: Rc<Saver<S, P>>,
    choice: RefCell<FileChoice<S::File>>,
    status: RefCell<Option<KeptFileStatus>>,
    memory: RefCell<FileMemory>,
    visits: RefCell<Visits>,
}

/// Visits are numbered from 1, and one runs at a time.
#[derive(Default)]
struct Visits {
    begun: u32,
    ended: u32,
    running: Option<u32>,
    is_committing: bool,
    /// The time is in milliseconds since 1970.
    next_due: Option<f64>,
    /// A visit fell due while one was running.
    is_another_wanted: bool,
    /// A visit may take this many milliseconds beyond `PATIENCE`.
    extra_time: u32,
}

/// What this tab has learned of the file since it was chosen.
#[derive(Default)]
struct FileMemory {
    last_read: Option<Reading>,
    last_written: Option<WrittenText>,
    /// The lab had this many of Replace's entries when those two were noted.
    replace_entries: usize,
    sighting: Option<Sighting>,
    /// The file held nothing when it was last read, or the user has asked for it to be merged.
    may_merge_any: bool,
    may_undo_replace: bool,
    repair: Option<Repair>,
}

/// What the file held at one size and time.
#[derive(Clone)]
struct Reading {
    version: FileVersion,
    /// This is the checksum of its entries, or `None` if it must be written whatever they are.
    found: Result<Option<Id>, FileTrouble>,
    /// The lab had this checksum afterwards.
    lab: Id,
}

#[derive(PartialEq)]
enum Repair {
    Asked,
    /// The user has a copy of these bytes, so they may be written over.
    Copied(Vec<u8>),
}

/// Years of entries compare with this text far faster than they are read.
struct WrittenText {
    checksum: Id,
    text: String,
}

/// The entries that the file was last written with or found to hold, and since when.
#[derive(Clone, Copy)]
struct Sighting {
    checksum: Id,
    since: f64,
}

impl<S: Storage, P: Page> Keeper<S, P> {
    pub fn start(saver: Rc<Saver<S, P>>) -> Rc<Self> {
        let keeper = Rc::new(Self {
            saver,
            choice: RefCell::default(),
            status: RefCell::default(),
            memory: RefCell::default(),
            visits: RefCell::default(),
        });
        let polling = keeper.clone();
        keeper.page().spawn(async move {
            loop {
                polling.page().sleep(POLL).await;
                polling.visit_soon();
            }
        });
        keeper
    }

    /// Follows the database's note of which file is kept, or puts that note back if it is older.
    pub fn follow_choice(self: &Rc<Self>) {
        let (stored, own) = (self.saver.file_choice(), self.choice());
        if stored.chosen_at > own.chosen_at {
            self.take_up(stored);
        } else if stored.chosen_at < own.chosen_at {
            self.saver.store_file_choice(own);
        }
    }

    /// `None` lets go of the file, which stays as it is.
    pub fn keep(self: &Rc<Self>, file: Option<S::File>) {
        let chosen_at = self.page().now().max(self.choice().chosen_at + 1.0);
        self.take_up(FileChoice { file, chosen_at });
        self.saver.store_file_choice(self.choice());
    }

    pub fn file(&self) -> Option<S::File> {
        self.choice().file
    }

    /// Merges the file although it shares no study with the page, or has what Replace removed here.
    /// Everything of both is kept.
    pub fn merge_anyway(self: &Rc<Self>) {
        self.memory().may_merge_any = true;
        self.memory().may_undo_replace = true;
        self.visit_afresh();
    }

    /// Hands over a copy of a damaged file, takes in what can be read of it, and writes it afresh.
    pub fn repair(self: &Rc<Self>) {
        self.memory().repair = Some(Repair::Asked);
        self.visit_afresh();
    }

    /// Reads the file now, even if it looks unchanged or an earlier visit still waits for it.
    pub fn try_again(self: &Rc<Self>) {
        self.visit_afresh();
    }

    /// Whether the file has been seen to hold the latest entry.
    pub fn holds_all(&self) -> bool {
        self.page()
            .peek(|lab| lab.draft().is_none() && self.confirmed() == Some(lab.checksum()))
    }

    /// The lab has new entries, which the file should get.
    pub fn entries_changed(self: &Rc<Self>) {
        self.visit_within(BATCH);
    }

    fn take_up(self: &Rc<Self>, choice: FileChoice<S::File>) {
        self.set_status(choice.file.as_ref().map(|file| KeptFileStatus {
            name: file.name(),
            trouble: None,
            confirmed: None,
        }));
        self.choice.replace(choice);
        self.memory.take();
        self.visit_afresh();
    }

    fn page(&self) -> &P {
        &self.saver.page
    }

    fn choice(&self) -> FileChoice<S::File> {
        self.choice.borrow().clone()
    }

    fn memory(&self) -> RefMut<'_, FileMemory> {
        self.memory.borrow_mut()
    }

    fn visits(&self) -> RefMut<'_, Visits> {
        self.visits.borrow_mut()
    }

    fn confirmed(&self) -> Option<Id> {
        Some(self.status.borrow().as_ref()?.confirmed.as_ref()?.checksum)
    }

    fn set_status(&self, status: Option<KeptFileStatus>) {
        if self.status.replace(status.clone()) != status {
            self.page().notify(Event::KeptFile(status));
        }
    }

    fn update_status(&self, change: impl FnOnce(&mut KeptFileStatus)) {
        let mut status = self.status.borrow().clone();
        if let Some(status) = &mut status {
            change(status);
        }
        self.set_status(status);
    }
}

//! The kept file: one lab file that stays current with no clicks, and that several PCs may share.

mod visit;

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;

use mdl_engine::journal::Id;

use crate::kept_file::{FileChoice, FileVersion, KeptFile, KeptFileStatus};
use crate::page::{Event, Page};
use crate::saver::Saver;
use crate::storage::Storage;

/// Entries that come within this many milliseconds of each other are written together.
const BATCH: u32 = 1000;
/// Another PC that read the file just before we wrote it will have written over it by this time.
const READ_BACK: u32 = 3000;
/// The file is checked this often for other PCs' entries, and tried again after trouble.
const POLL: u32 = 15_000;

pub struct Keeper<S: Storage, P> {
    saver: Rc<Saver<S, P>>,
    choice: RefCell<FileChoice<S::File>>,
    status: RefCell<Option<KeptFileStatus>>,
    memory: RefCell<FileMemory>,
    /// When the next visit is due, in milliseconds since 1970.
    next_visit: Cell<Option<f64>>,
    is_visiting: Cell<bool>,
}

/// What this tab has learned of the file since it was chosen.
#[derive(Default)]
struct FileMemory {
    last_read: Option<FileVersion>,
    last_written: Option<WrittenText>,
    sighting: Option<Sighting>,
    /// The file held nothing when it was last read, or the user has asked for it to be merged.
    may_merge_any: bool,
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
            next_visit: Cell::default(),
            is_visiting: Cell::default(),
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

    /// Merges the file although it shares no study with the page.
    pub fn merge_anyway(self: &Rc<Self>) {
        self.memory().may_merge_any = true;
        self.visit_soon();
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

    pub fn visit_soon(self: &Rc<Self>) {
        self.visit_within(0);
    }

    fn visit_within(self: &Rc<Self>, milliseconds: u32) {
        let due = self.page().now() + f64::from(milliseconds);
        let is_planned = self.next_visit.get().is_some_and(|planned| planned <= due);
        if is_planned || self.file().is_none() {
            return;
        }
        self.next_visit.set(Some(due));
        let keeper = self.clone();
        self.page().spawn(async move {
            keeper.page().sleep(milliseconds).await;
            // An earlier visit may have taken this one's place.
            if keeper.next_visit.get() == Some(due) {
                keeper.next_visit.set(None);
                keeper.visit().await;
            }
        });
    }

    fn take_up(self: &Rc<Self>, choice: FileChoice<S::File>) {
        self.set_status(choice.file.as_ref().map(|file| KeptFileStatus {
            name: file.name(),
            trouble: None,
            confirmed: None,
        }));
        self.choice.replace(choice);
        self.memory.take();
        self.next_visit.set(None);
        self.visit_soon();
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

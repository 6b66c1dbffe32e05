//! Keeping the browser's database and the page in step, while other tabs write to that database too.

mod closed_tabs;
mod first_release;
mod reading;
mod state;
mod writing;

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use mdl_engine::lab::Lab;

use crate::kept_file::FileChoice;
use crate::page::{Event, Loaded, Page, Saving};
use crate::storage::{Failure, Storage, Write};
use state::SaverState;

/// After this many milliseconds the page opens without a database that has not answered.
const LONGEST_START: u32 = 4000;

pub struct Saver<S: Storage, P> {
    /// This tab's name, which begins with [`crate::TAB_PREFIX`].
    tab: String,
    storage: S,
    pub(crate) page: P,
    state: RefCell<SaverState<S::File>>,
}

impl<S: Storage, P: Page> Saver<S, P> {
    /// Starts to read the lab.
    pub fn start(tab: String, storage: S, page: P) -> Rc<Self> {
        let saver = Rc::new(Self {
            tab,
            storage,
            page,
            state: RefCell::new(SaverState::new()),
        });
        saver.refresh();
        let waiting = saver.clone();
        saver.page.spawn(async move {
            waiting.page.sleep(LONGEST_START).await;
            if waiting.page.loaded() == Loaded::Nothing && !waiting.state().is_connected {
                waiting.fail(Failure("this browser's storage does not answer".into()));
            }
        });
        saver
    }

    /// Shows and stores whatever has changed in the lab.
    pub fn save(self: &Rc<Self>) {
        self.page.notify(Event::Changed);
        self.take_unsaved();
        self.leave_quick_note();
        self.report_busy();
        self.run();
    }

    /// Reads what other tabs have stored.
    pub fn read_again(self: &Rc<Self>) {
        self.state().must_read = true;
        self.run();
    }

    /// Reads what other tabs have stored, those of the first release included.
    pub fn refresh(self: &Rc<Self>) {
        self.state().must_read_first_release = true;
        self.read_again();
    }

    /// Refreshes, and waits until that is done. A database that never opens is not waited for.
    pub async fn catch_up(self: &Rc<Self>) {
        self.refresh();
        let is_done = || {
            let state = self.state();
            state.saving != Saving::Busy && !(state.is_running && state.is_connected)
        };
        self.page.until(is_done).await;
    }

    /// Whether closing the page now would lose something from this browser.
    pub fn is_at_risk(&self) -> bool {
        let state = self.state();
        let is_behind = !state.packs.waiting().is_empty() || self.has_draft();
        is_behind && (!state.is_noted || matches!(state.saving, Saving::Failed(_)))
    }

    pub(crate) fn file_choice(&self) -> FileChoice<S::File> {
        self.state().file_choice.clone()
    }

    pub(crate) fn store_file_choice(self: &Rc<Self>, choice: FileChoice<S::File>) {
        self.state().other_writes.push(Write::FileChoice(choice));
        self.run();
    }

    pub(crate) fn kept_file_was_tried(self: &Rc<Self>) {
        if !std::mem::replace(&mut self.state().has_tried_kept_file, true) {
            self.read_again();
        }
    }

    fn state(&self) -> RefMut<'_, SaverState<S::File>> {
        self.state.borrow_mut()
    }

    fn has_draft(&self) -> bool {
        self.page.peek(|lab| lab.draft().is_some())
    }

    fn take_unsaved(&self) {
        let lines = self.page.alter(Lab::take_unsaved);
        self.state().packs.wait(lines);
    }

    fn report(&self, saving: Saving) {
        if std::mem::replace(&mut self.state().saving, saving.clone()) != saving {
            self.page.notify(Event::Saving(saving));
        }
    }

    /// A failure stays in view until a write succeeds.
    fn report_busy(&self) {
        if self.state().saving == Saving::Saved {
            self.report(Saving::Busy);
        }
    }

    fn fail(&self, failure: Failure) {
        // Some of the database may not have been read.
        self.state().must_read = true;
        self.report(Saving::Failed(failure));
        self.page.notify(Event::Loaded(Loaded::All));
    }

    fn run(self: &Rc<Self>) {
        if std::mem::replace(&mut self.state().is_running, true) {
            return;
        }
        let saver = self.clone();
        self.page.spawn(async move {
            // A half-typed cell is in the quick note already, so its figures are drawn first.
            if saver.state().is_noted && saver.has_draft() {
                saver.page.let_it_draw().await;
            }
            let mut outcome = saver.synchronise().await;
            // The connection may be what failed, so one more try opens another.
            if outcome.is_err() {
                saver.state().is_connected = false;
                outcome = saver.synchronise().await;
            }
            saver.state().is_running = false;
            match outcome {
                Ok(()) => saver.report(Saving::Saved),
                Err(failure) => saver.fail(failure),
            }
        });
    }

    async fn connect(self: &Rc<Self>) -> Result<(), Failure> {
        if self.state().is_connected {
            return Ok(());
        }
        let saver = self.clone();
        let on_close = move || {
            saver.state().is_connected = false;
            saver.report(Saving::Busy);
            saver.run();
        };
        self.storage.connect(on_close).await?;
        let mut state = self.state();
        state.is_connected = true;
        state.must_read = true;
        Ok(())
    }

    async fn synchronise(self: &Rc<Self>) -> Result<(), Failure> {
        loop {
            self.connect().await?;
            let must_read = std::mem::take(&mut self.state().must_read);
            if must_read {
                self.read_new().await?;
            }
            if !self.write_waiting().await? && !must_read {
                return Ok(());
            }
            if must_read {
                self.compact().await?;
            }
        }
    }
}

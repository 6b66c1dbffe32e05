//! Keeping the browser's store and the page in step, while other tabs write to that store too.

mod first_release;
mod leftovers;
mod reading;
mod work;
mod writing;

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::lab::Lab;
use wasm_bindgen::JsValue;

use super::last_file::LastFile;
use super::messages::Messages;
use super::open_study::OpenStudy;
use super::records::{Loaded, Records};
use crate::browser::clock;
use crate::browser::events::on_window;
use crate::browser::store::{Failure, Part, Store};
use crate::browser::tabs::Tabs;
use work::{KEPT_FILE, TAB, Work};

#[derive(Clone, PartialEq)]
pub(crate) enum Saving {
    Saved,
    Busy,
    /// Why not.
    Failed(String),
}

#[derive(Clone, Copy)]
pub(crate) struct Saver {
    pub(crate) state: RwSignal<Saving>,
    /// Of the first release's studies that cannot be read: what completes "It …", and the text.
    pub(crate) unreadable: RwSignal<Vec<(String, String)>>,
    /// The store's note of the kept file, as of the last look.
    pub(super) kept_file: RwSignal<JsValue, LocalStorage>,
    work: StoredValue<Work, LocalStorage>,
    messages: Messages,
    last_file: LastFile,
    records: Records,
    open: OpenStudy,
}

impl Saver {
    pub(super) fn start() -> Self {
        let (time, random) = clock::seed();
        let tab = format!("{TAB}{time:x}{random:08x}");
        let saver = Self {
            state: RwSignal::new(Saving::Busy),
            unreadable: RwSignal::default(),
            kept_file: RwSignal::new_local(JsValue::UNDEFINED),
            work: StoredValue::new_local(Work::new(tab.clone())),
            messages: expect_context(),
            last_file: expect_context(),
            records: expect_context(),
            open: expect_context(),
        };
        saver.work.write_value().tabs = Some(Tabs::join(&tab, move || saver.look_again()));
        saver.refresh();
        // Not every browser passes messages between local files, so a tab also looks for itself.
        on_window("focus", move |_| saver.refresh());
        on_window("pagehide", move |_| saver.leave_note(true));
        Timeout::new(4000, move || {
            if saver.records.loaded.get_untracked() == Loaded::Nothing
                && saver.work.read_value().store.is_none()
            {
                saver.fail("this browser's storage does not answer".into());
            }
        })
        .forget();
        saver
    }

    /// Shows and stores whatever has changed in the lab.
    pub(super) fn save(self) {
        self.records.changed.notify();
        let lines = self.records.alter(Lab::take_unsaved);
        self.work.write_value().shelves.wait(lines);
        self.leave_note(false);
        if *self.state.read_untracked() == Saving::Saved {
            self.report(Saving::Busy);
        }
        self.run();
    }

    pub(super) fn remember_kept_file(self, note: JsValue) {
        self.work
            .write_value()
            .other_writes
            .push((Part::Notes, KEPT_FILE.into(), note));
        self.run();
    }

    pub(super) fn kept_file_was_tried(self) {
        if !std::mem::replace(&mut self.work.write_value().has_tried_kept_file, true) {
            self.look_again();
        }
    }

    /// Whether closing the page now would lose something from this browser.
    pub(super) fn is_at_risk(self) -> bool {
        let work = self.work.read_value();
        let is_behind =
            !work.shelves.waiting().is_empty() || self.records.peek(|lab| lab.draft().is_some());
        is_behind && (!work.is_noted || matches!(*self.state.read_untracked(), Saving::Failed(_)))
    }

    /// Takes in what other tabs have stored.
    pub(super) async fn catch_up(self) {
        self.refresh();
        clock::until(|| {
            *self.state.read_untracked() != Saving::Busy && !self.work.read_value().is_waited_for()
        })
        .await;
    }

    fn report(self, state: Saving) {
        if *self.state.read_untracked() != state {
            self.state.set(state);
        }
    }

    fn fail(self, why: String) {
        // Some of the store may not have been read.
        self.work.write_value().must_look = true;
        self.report(Saving::Failed(why));
        self.records.reach(Loaded::All);
    }

    fn refresh(self) {
        self.work.write_value().must_look_at_old = true;
        self.look_again();
    }

    fn look_again(self) {
        self.work.write_value().must_look = true;
        self.run();
    }

    fn run(self) {
        if std::mem::replace(&mut self.work.write_value().is_running, true) {
            return;
        }
        spawn_local(async move {
            // A half-typed cell is in the tab's note already, so its figures are drawn first.
            if self.work.read_value().is_noted && self.records.peek(|lab| lab.draft().is_some()) {
                clock::let_it_draw().await;
            }
            let mut outcome = self.synchronise().await;
            // The connection may be what failed, so one more try opens another.
            if outcome.is_err() {
                self.work.write_value().store.take().inspect(Store::close);
                outcome = self.synchronise().await;
            }
            self.work.write_value().is_running = false;
            match outcome {
                Ok(()) => self.report(Saving::Saved),
                Err(Failure(why)) => self.fail(why),
            }
        });
    }

    async fn connect(self) -> Result<Store, Failure> {
        if let Some(store) = self.work.with_value(|work| work.store.clone()) {
            return Ok(store);
        }
        let store = Store::open(move || {
            self.work.write_value().store = None;
            self.report(Saving::Busy);
            self.run();
        })
        .await?;
        self.work
            .update_value(|work| (work.store, work.must_look) = (Some(store.clone()), true));
        Ok(store)
    }

    async fn synchronise(self) -> Result<(), Failure> {
        loop {
            let store = self.connect().await?;
            let must_look = std::mem::take(&mut self.work.write_value().must_look);
            if must_look {
                self.look(&store).await?;
            }
            if !self.write(&store).await? && !must_look {
                return Ok(());
            }
            if must_look {
                self.tidy(&store).await?;
            }
        }
    }
}

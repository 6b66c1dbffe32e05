//! Saving every edit to the browser's store, and taking in other tabs' edits.

use gloo_timers::callback::Timeout;
use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::lab::Lab;
use mdl_engine::lab::records::{Ledger, Unfinished, Unreadable, Write};

use super::open_study::OpenStudy;
use super::records::Records;
use crate::browser::clock::Pace;
use crate::browser::events::on_window;
use crate::browser::notes::Note;
use crate::browser::store::{self, Failure, Store};

/// Writing more rows than this is felt between keystrokes, so it waits a moment.
const MANY_ROWS: usize = 1000;

#[derive(Clone, PartialEq)]
pub(crate) enum Saving {
    Loading,
    Saved,
    Busy,
    /// Why not.
    Failed(String),
}

#[derive(Default)]
struct Work {
    store: Option<Store>,
    ledger: Ledger,
    /// One task at a time talks to the store, so that a read never overtakes a write.
    running: bool,
    to_read: Vec<String>,
    read_all: bool,
    has_written: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Saver {
    pub(crate) state: RwSignal<Saving>,
    pub(crate) changed_since_file: RwSignal<bool>,
    work: StoredValue<Work, LocalStorage>,
    records: Records,
    open: OpenStudy,
}

impl Saver {
    pub(super) fn start() -> Self {
        let changed_since_file = || !Note::ChangedSinceFile.get().is_empty();
        let saver = Self {
            state: RwSignal::new(Saving::Loading),
            changed_since_file: RwSignal::new(changed_since_file()),
            work: StoredValue::new_local(Work::default()),
            records: expect_context(),
            open: expect_context(),
        };
        saver.refresh();
        on_window("focus", move |_| saver.refresh());
        on_window("storage", move |_| {
            saver.changed_since_file.set(changed_since_file());
        });
        on_window("pagehide", move |_| saver.keep_unfinished());
        on_window("beforeunload", move |event| {
            if saver.is_at_risk() {
                event.prevent_default();
            }
        });
        Timeout::new(4000, move || {
            if saver.is(&Saving::Loading) && saver.work.read_value().store.is_none() {
                saver.report(Saving::Failed(
                    "this browser's storage does not answer".into(),
                ));
            }
        })
        .forget();
        saver
    }

    pub(super) fn save(self) {
        if self.is(&Saving::Saved) {
            self.report(Saving::Busy);
        }
        self.run();
    }

    pub(super) fn mark_file(self, changed: bool) {
        if self.changed_since_file.get_untracked() != changed {
            Note::ChangedSinceFile.set(if changed { "yes" } else { "" });
            self.changed_since_file.set(changed);
        }
    }

    /// The lab has just been saved as a lab file, or opened from one.
    pub(super) fn matches_file(self) {
        Note::FileSaved.set(&self.records.today.get_untracked().to_string());
        self.mark_file(false);
    }

    pub(crate) fn unreadable(self) -> Vec<Unreadable> {
        self.work
            .read_value()
            .ledger
            .unreadable
            .values()
            .cloned()
            .collect()
    }

    fn is(self, state: &Saving) -> bool {
        *self.state.read_untracked() == *state
    }

    fn report(self, state: Saving) {
        if !self.is(&state) {
            self.state.set(state);
        }
    }

    fn pending(self) -> Vec<Write> {
        self.records
            .alter(|lab| self.work.read_value().ledger.pending(lab))
    }

    fn is_at_risk(self) -> bool {
        match self.state.get_untracked() {
            Saving::Failed(_) => {
                self.changed_since_file.get_untracked() && !self.pending().is_empty()
            }
            _ => self.pending().iter().map(Write::rows).sum::<usize>() > 10 * MANY_ROWS,
        }
    }

    /// Not every browser passes messages between local files, so a tab also looks for itself when
    /// it comes to the front.
    fn refresh(self) {
        self.work.write_value().read_all = true;
        self.run();
    }

    fn run(self) {
        if std::mem::replace(&mut self.work.write_value().running, true) {
            return;
        }
        spawn_local(async move {
            let outcome = self.synchronise().await;
            self.work.update_value(|work| {
                work.running = false;
                // The connection may be what failed, so the next try opens another.
                work.store.take_if(|_| outcome.is_err());
            });
            self.report(
                outcome.map_or_else(|Failure(why)| Saving::Failed(why), |()| Saving::Saved),
            );
        });
    }

    async fn connect(self) -> Result<Store, Failure> {
        if let Some(store) = self.work.with_value(|work| work.store.clone()) {
            return Ok(store);
        }
        let changed_elsewhere = move |ids: Vec<String>| {
            self.work.write_value().to_read.extend(ids);
            self.run();
        };
        let store = Store::open(changed_elsewhere).await?;
        self.work.write_value().store = Some(store.clone());
        Ok(store)
    }

    async fn synchronise(self) -> Result<(), Failure> {
        let store = self.connect().await?;
        loop {
            self.read(&store).await?;
            if self.is(&Saving::Loading) {
                self.resume();
                self.finish_unfinished();
                self.report(Saving::Busy);
            }
            let mut writes = self.pending();
            if writes.len() == 1 && writes[0].rows() > MANY_ROWS {
                TimeoutFuture::new(300).await;
                writes = self.pending();
            }
            if writes.is_empty() {
                if self
                    .work
                    .with_value(|work| work.read_all || !work.to_read.is_empty())
                {
                    continue;
                }
                if !self.changed_since_file.get_untracked() {
                    Note::RevisionInFile.set(&self.newest().unwrap_or_default().0);
                }
                return Ok(());
            }
            let stale = store.write(&writes).await?;
            self.work.update_value(|work| {
                if stale.is_empty() {
                    work.ledger.written(writes);
                }
                work.to_read.extend(stale);
                if !std::mem::replace(&mut work.has_written, true) {
                    store::ask_to_persist();
                }
            });
        }
    }

    async fn read(self, store: &Store) -> Result<(), Failure> {
        let mut ids = std::mem::take(&mut self.work.write_value().to_read);
        if self.work.with_value(|work| work.read_all) {
            ids.extend(store.ids().await?);
            self.work.update_value(|work| {
                work.read_all = false;
                ids.extend(work.ledger.ids().cloned());
            });
        }
        if ids.is_empty() {
            return Ok(());
        }
        ids.sort();
        ids.dedup();
        let (records, mut pace, known) = (self.records, Pace::new(), self.unreadable().len());
        for (id, stored) in ids.iter().zip(store.read(&ids).await?) {
            if records.alter(|lab| self.work.write_value().ledger.receive(lab, id, stored)) {
                records.changed.notify();
            }
            pace.breathe().await;
        }
        if self.unreadable().len() != known {
            records.changed.notify();
            // Typing must not go to an id that can never be written.
            let open = self.open.id.get_untracked();
            if self
                .work
                .with_value(|work| work.ledger.unreadable.contains_key(&open))
            {
                let moved = records.peek(|lab| Some(lab.studies().next_back()?.id.clone()));
                self.open
                    .open(moved.unwrap_or_else(|| records.alter(Lab::new_id)));
            }
        }
        Ok(())
    }

    /// The revision and id of the study that was written last.
    fn newest(self) -> Option<(String, String)> {
        self.work.with_value(|work| {
            work.ledger
                .newest()
                .map(|(revision, id)| (revision.into(), id.into()))
        })
    }

    /// A killed browser can lose its latest notes, so the store itself says where work stopped.
    fn resume(self) {
        let Some((revision, id)) = self.newest() else {
            return;
        };
        if Note::OpenStudy.get().is_empty() {
            self.open.open(id);
        }
        if Note::RevisionInFile.get() != revision {
            self.mark_file(true);
        }
    }

    fn keep_unfinished(self) {
        let ours = self
            .records
            .alter(|lab| self.work.read_value().ledger.unfinished(lab));
        if !ours.is_empty() {
            note_unfinished(&unfinished().into_iter().chain(ours).collect::<Vec<_>>());
        }
    }

    fn finish_unfinished(self) {
        let mut left = unfinished();
        if !left.is_empty() {
            left.retain(|edits| !self.records.alter(|lab| edits.finish(lab)));
            note_unfinished(&left);
            self.records.changed.notify();
        }
    }
}

fn unfinished() -> Vec<Unfinished> {
    serde_json::from_str(&Note::Unfinished.get()).unwrap_or_default()
}

fn note_unfinished(edits: &[Unfinished]) {
    Note::Unfinished.set(&serde_json::to_string(edits).unwrap_or_default());
}

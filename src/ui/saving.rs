//! Saving every edit to the browser's store, and taking in other tabs' edits.

use std::cell::RefCell;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::state::{app, lab, lab_mut};
use crate::browser::notes::Note;
use crate::browser::store::{self, Failure, Store};
use crate::browser::{self, clock::Pace};
use mdl_engine::lab::records::{Ledger, Unfinished, Unreadable, Write};

#[derive(Clone, PartialEq)]
pub(super) enum Saving {
    Loading,
    Saved,
    Busy,
    /// Why not.
    Failed(String),
}

#[derive(Default)]
struct Saver {
    store: Option<Store>,
    ledger: Ledger,
    /// One task at a time talks to the store, so that a read never overtakes a write.
    running: bool,
    to_read: Vec<String>,
    read_all: bool,
    has_written: bool,
}

thread_local!(static SAVER: RefCell<Saver> = RefCell::default());

/// Writing more rows than this takes long enough to be felt between keystrokes, so it waits a moment.
const MANY_ROWS: usize = 1000;

pub(super) fn start() {
    refresh();
    browser::events::on_window("focus", |_| refresh());
    browser::events::on_window("storage", |_| {
        app()
            .changed_since_file
            .set(!Note::ChangedSinceFile.get().is_empty())
    });
    browser::events::on_window("pagehide", |_| keep_unfinished());
    browser::events::on_window("beforeunload", |event| {
        let at_risk = match app().saving.get_untracked() {
            Saving::Failed(_) => app().changed_since_file.get_untracked() && !pending().is_empty(),
            _ => pending().iter().map(Write::rows).sum::<usize>() > 10 * MANY_ROWS,
        };
        if at_risk {
            event.prevent_default();
        }
    });
    spawn_local(async {
        gloo_timers::future::TimeoutFuture::new(4000).await;
        if app().saving.get_untracked() == Saving::Loading
            && SAVER.with_borrow(|saver| saver.store.is_none())
        {
            report(Saving::Failed(
                "this browser's storage does not answer".into(),
            ));
        }
    });
}

pub(super) fn unreadable() -> Vec<Unreadable> {
    SAVER.with_borrow(|saver| saver.ledger.unreadable.values().cloned().collect())
}

fn pending() -> Vec<Write> {
    SAVER.with_borrow(|saver| lab_mut(|lab| saver.ledger.pending(lab)))
}

fn report(state: Saving) {
    if *app().saving.read_untracked() != state {
        app().saving.set(state);
    }
}

/// Not every browser passes messages between local files, so a tab also looks for itself when it comes to the front.
fn refresh() {
    SAVER.with_borrow_mut(|saver| saver.read_all = true);
    run();
}

fn changed_elsewhere(ids: Vec<String>) {
    SAVER.with_borrow_mut(|saver| saver.to_read.extend(ids));
    run();
}

pub(super) fn save() {
    if app().saving.get_untracked() == Saving::Saved {
        report(Saving::Busy);
    }
    run();
}

fn run() {
    if SAVER.with_borrow_mut(|saver| std::mem::replace(&mut saver.running, true)) {
        return;
    }
    spawn_local(async {
        let outcome = synchronise().await;
        SAVER.with_borrow_mut(|saver| {
            saver.running = false;
            // The connection may be what failed, so the next try opens another.
            saver.store.take_if(|_| outcome.is_err());
        });
        report(outcome.map_or_else(|Failure(why)| Saving::Failed(why), |()| Saving::Saved));
    });
}

async fn synchronise() -> Result<(), Failure> {
    let store = match SAVER.with_borrow(|saver| saver.store.clone()) {
        Some(store) => store,
        None => Store::open(changed_elsewhere).await?,
    };
    SAVER.with_borrow_mut(|saver| saver.store = Some(store.clone()));
    loop {
        read(&store).await?;
        if app().saving.get_untracked() == Saving::Loading {
            resume();
            finish_unfinished();
            report(Saving::Busy);
        }
        let mut writes = pending();
        if writes.len() == 1 && writes[0].rows() > MANY_ROWS {
            gloo_timers::future::TimeoutFuture::new(300).await;
            writes = pending();
        }
        if writes.is_empty() {
            if SAVER.with_borrow(|saver| saver.read_all || !saver.to_read.is_empty()) {
                continue;
            }
            if !app().changed_since_file.get_untracked() {
                Note::RevisionInFile.set(&newest().unwrap_or_default().0);
            }
            return Ok(());
        }
        let stale = store.write(&writes).await?;
        SAVER.with_borrow_mut(|saver| {
            if stale.is_empty() {
                saver.ledger.written(writes);
            }
            saver.to_read.extend(stale);
            if !std::mem::replace(&mut saver.has_written, true) {
                store::ask_to_persist();
            }
        });
    }
}

async fn read(store: &Store) -> Result<(), Failure> {
    let (mut ids, all) =
        SAVER.with_borrow_mut(|saver| (std::mem::take(&mut saver.to_read), saver.read_all));
    if all {
        ids.extend(store.ids().await?);
        SAVER.with_borrow_mut(|saver| {
            saver.read_all = false;
            ids.extend(saver.ledger.ids().cloned());
        });
    }
    if ids.is_empty() {
        return Ok(());
    }
    ids.sort();
    ids.dedup();
    let (mut pace, known) = (Pace::new(), unreadable().len());
    for (id, stored) in ids.iter().zip(store.read(&ids).await?) {
        if SAVER.with_borrow_mut(|saver| lab_mut(|lab| saver.ledger.receive(lab, id, stored))) {
            app().changed.notify();
        }
        pace.breathe().await;
    }
    if unreadable().len() != known {
        app().changed.notify();
        // Typing must not go to an id that can never be written.
        let open = app().open.get_untracked();
        if SAVER.with_borrow(|saver| saver.ledger.unreadable.contains_key(&open)) {
            let moved = lab(|lab| lab.studies().next_back().map(|study| study.id.clone()));
            app().open_study(moved.unwrap_or_else(|| lab_mut(mdl_engine::lab::Lab::new_id)));
        }
    }
    Ok(())
}

fn newest() -> Option<(String, String)> {
    SAVER.with_borrow(|saver| {
        saver
            .ledger
            .newest()
            .map(|(revision, id)| (revision.into(), id.into()))
    })
}

/// A killed browser can lose its latest notes, so the store itself says where work stopped.
fn resume() {
    let Some((revision, id)) = newest() else {
        return;
    };
    if Note::OpenStudy.get().is_empty() {
        app().open_study(id);
    }
    if Note::RevisionInFile.get() != revision {
        app().mark_file(true);
    }
}

fn unfinished() -> Vec<Unfinished> {
    serde_json::from_str(&Note::Unfinished.get()).unwrap_or_default()
}

fn keep_unfinished() {
    let ours = SAVER.with_borrow(|saver| lab_mut(|lab| saver.ledger.unfinished(lab)));
    if !ours.is_empty() {
        Note::Unfinished.set(
            &serde_json::to_string(&unfinished().into_iter().chain(ours).collect::<Vec<_>>())
                .unwrap_or_default(),
        );
    }
}

fn finish_unfinished() {
    let mut left = unfinished();
    if !left.is_empty() {
        left.retain(|edits| !lab_mut(|lab| edits.finish(lab)));
        Note::Unfinished.set(&serde_json::to_string(&left).unwrap_or_default());
        app().changed.notify();
    }
}

//! The kept file: one lab file that stays current with no clicks, and that several PCs may share.

mod visit;

use gloo_timers::callback::{Interval, Timeout};
use js_sys::Date;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::journal::Id;
use mdl_engine::lab::history::when;
use wasm_bindgen::JsValue;

use super::messages::Messages;
use super::records::Records;
use super::saver::Saver;
use crate::browser::clock;
use crate::browser::events::on_window;
use crate::browser::handle::{Handle, Unreachable};
use crate::browser::js::{member, object};

// In milliseconds.
/// Entries that come close together are written together.
const BATCH: u32 = 1000;
/// Another PC that read the file just before we wrote it will have written over it by then.
const READ_BACK: u32 = 3000;
/// How often it is looked at for other PCs' entries, and tried again after trouble.
const ROUND: u32 = 15_000;

#[derive(Clone, PartialEq)]
pub(crate) enum Trouble {
    NeedsPermission,
    /// It shares no study with the page.
    OtherLab,
    /// Completes "… because".
    Unreachable(String),
    /// A sentence. It is not written over.
    Unreadable(String),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Kept {
    pub(crate) name: String,
    pub(crate) trouble: Option<Trouble>,
    /// The checksum of what it was last seen to hold, and when.
    pub(crate) holds: Option<(Id, String)>,
}

#[derive(Default)]
struct Work {
    handle: Option<Handle>,
    /// When this file, or none, was chosen. The latest choice of any tab holds.
    chosen: f64,
    /// The next visit, and when it is.
    timer: Option<(f64, Timeout)>,
    is_visiting: bool,
    /// The checksum that it was last written with or found to hold, and since when.
    sighted: Option<(Id, f64)>,
    /// What this tab last wrote, with its checksum. Years of entries compare far faster than they read.
    written: Option<(Id, String)>,
    /// Its size and time when it was last read.
    seen: Option<(usize, f64)>,
    /// It held nothing then, or the user has asked for it to be merged.
    may_merge_any: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Keeper {
    pub(crate) kept: RwSignal<Option<Kept>>,
    work: StoredValue<Work, LocalStorage>,
    messages: Messages,
    records: Records,
    saver: Saver,
}

impl Keeper {
    pub(super) fn start() -> Self {
        let keeper = Self {
            kept: RwSignal::new(None),
            work: StoredValue::new_local(Work::default()),
            messages: expect_context(),
            records: expect_context(),
            saver: expect_context(),
        };
        Effect::new(move || keeper.recall(&keeper.saver.kept_file.get()));
        Effect::new(move || {
            keeper.records.checksum.with(|_| ());
            keeper.visit_within(BATCH);
        });
        // On leaving too, since the page may be about to be closed.
        for event in ["focus", "blur"] {
            on_window(event, move |_| keeper.visit_within(0));
        }
        Interval::new(ROUND, move || keeper.visit_within(0)).forget();
        keeper
    }

    /// Follows the store's note of which file is kept, or puts that note back.
    fn recall(self, note: &JsValue) {
        let (theirs, ours) = (
            member(note, "chosen").as_f64().unwrap_or(0.0),
            self.work.read_value().chosen,
        );
        if theirs > ours {
            self.take_up(
                Some(member(note, "handle"))
                    .filter(JsValue::is_object)
                    .map(Handle),
                theirs,
            );
        } else if theirs < ours {
            self.remember();
        }
    }

    fn remember(self) {
        let (handle, chosen) = self
            .work
            .with_value(|work| (work.handle.clone(), work.chosen));
        let handle = handle.map_or(JsValue::NULL, |handle| handle.0);
        self.saver
            .remember_kept_file(object(&[("chosen", chosen.into()), ("handle", handle)]));
    }

    fn take_up(self, handle: Option<Handle>, chosen: f64) {
        self.kept.set(handle.as_ref().map(|handle| Kept {
            name: handle.name(),
            trouble: None,
            holds: None,
        }));
        self.work.update_value(|work| {
            *work = Work {
                handle,
                chosen,
                is_visiting: work.is_visiting,
                ..Work::default()
            }
        });
        self.visit_within(0);
    }

    /// `None` lets go of the file, which stays as it is.
    pub(crate) fn keep(self, handle: Option<Handle>) {
        let chosen = Date::now().max(self.work.read_value().chosen + 1.0);
        self.take_up(handle, chosen);
        self.remember();
    }

    pub(crate) fn keep_in_new_file(self) {
        let now = clock::now();
        let name = format!("MDL-lab-{}{}.json", when(&now), &now[16..19])
            .replace(' ', "-")
            .replace(':', "");
        spawn_local(async move {
            match Handle::pick_new(&name).await {
                Ok(None) => {}
                Ok(handle) => self.keep(handle),
                Err(Unreachable(why)) => self
                    .messages
                    .warn(format!("No file is kept, because {why}.")),
            }
        });
    }

    pub(crate) fn ask_permission(self) {
        let handle = self.work.read_value().handle.clone();
        spawn_local(async move {
            if let Some(handle) = handle
                && handle.ask_permission().await
            {
                self.visit().await;
            }
        });
    }

    pub(crate) fn merge_anyway(self) {
        self.work.write_value().may_merge_any = true;
        self.visit_within(0);
    }

    /// Whether the file has been seen to hold the latest entry.
    pub(super) fn holds_all(self) -> bool {
        let latest = self
            .records
            .peek(|lab| lab.draft().is_none().then(|| lab.checksum()));
        let kept = self.kept.get_untracked().and_then(|kept| kept.holds);
        kept.is_some_and(|(checksum, _)| Some(checksum) == latest)
    }

    fn report(self, change: impl FnOnce(&mut Kept)) {
        let mut kept = self.kept.get_untracked();
        kept.as_mut().map(change);
        if *self.kept.read_untracked() != kept {
            self.kept.set(kept);
        }
    }

    pub(crate) fn visit_within(self, milliseconds: u32) {
        let (mut work, due) = (
            self.work.write_value(),
            Date::now() + f64::from(milliseconds),
        );
        if work.handle.is_some() && work.timer.as_ref().is_none_or(|(sooner, _)| due < *sooner) {
            let visit = move || {
                spawn_local(async move {
                    self.work.write_value().timer = None;
                    self.visit().await;
                });
            };
            work.timer = Some((due, Timeout::new(milliseconds, visit)));
        }
    }
}

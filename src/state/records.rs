//! The lab, who is entering, and today's date.

use mdl_storage::Loaded;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::journal::{Id, Stamp};
use mdl_engine::lab::Lab;
use mdl_engine::study::Study;

use super::navigation::Navigation;
use crate::browser::events::on_window;
use crate::browser::notes::Note;
use crate::browser::{clock, host};

const MINUTE: u32 = 60_000;

thread_local! {
    /// For the failure screen, which cannot read a signal.
    static IS_ALL_LOADED: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Copy, Default)]
struct WhoQuestion {
    is_open: bool,
    /// The user has said who is entering, though perhaps with no name.
    is_answered: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Records {
    /// Shared with the failure screen, which must reach it after the signals have stopped.
    lab: StoredValue<Rc<RefCell<Lab>>, LocalStorage>,
    navigation: Navigation,
    /// Fires at every change to the lab, and at every key.
    pub(crate) changed: Trigger,
    /// Changes only with the journal.
    pub(crate) checksum: Memo<Id>,
    /// How often entries have come from another tab or PC.
    pub(crate) arrivals: StoredValue<u32>,
    pub(crate) loaded: RwSignal<Loaded>,
    pub(crate) today: RwSignal<Day>,
    /// This counts the minutes, and is read with the date.
    pub(crate) minute: RwSignal<u32>,
    /// Empty until a name is picked.
    pub(crate) who: RwSignal<String>,
    who_question: RwSignal<WhoQuestion>,
}

impl Records {
    pub(super) fn new() -> Self {
        let (time, random) = clock::seed();
        let shared = Rc::new(RefCell::new(Lab::new(time, random)));
        let (lab, changed) = (StoredValue::new_local(shared.clone()), Trigger::new());
        host::offer_after_failure(move || {
            // Until it has all been read, the store holds more than the page does.
            let mut lab = shared
                .try_borrow_mut()
                .ok()
                .filter(|_| IS_ALL_LOADED.get())?;
            lab.finish_because("");
            Some(lab.write_file())
        });

        let today = RwSignal::new(clock::today());
        let who = RwSignal::new(Note::EnteringAs.get());
        on_window("storage", move |_| {
            who.maybe_update(|who| std::mem::replace(who, Note::EnteringAs.get()) != *who);
        });
        let checksum = Memo::new(move |_| {
            changed.track();
            lab.get_value().borrow().checksum()
        });
        let records = Self {
            lab,
            navigation: expect_context(),
            changed,
            checksum,
            arrivals: StoredValue::new(0),
            loaded: RwSignal::new(Loaded::Nothing),
            today,
            minute: RwSignal::new(clock::seconds_since_2020() / 60),
            who,
            who_question: RwSignal::default(),
        };
        // The page may stay open for weeks.
        for event in ["focus", "focusin", "pointerdown", "keydown"] {
            on_window(event, move |_| records.look_at_the_clock());
        }
        Interval::new(MINUTE, move || records.look_at_the_clock()).forget();
        records
    }

    pub(crate) fn look_at_the_clock(self) {
        self.today
            .maybe_update(|day| std::mem::replace(day, clock::today()) != *day);
        let now = clock::seconds_since_2020() / 60;
        self.minute
            .maybe_update(|minute| std::mem::replace(minute, now) != now);
    }

    /// Reads the lab, and subscribes to its changes.
    pub(crate) fn watch<T>(self, read: impl FnOnce(&Lab) -> T) -> T {
        self.changed.track();
        self.peek(read)
    }

    /// As `watch`, for what a half-typed cell cannot change.
    pub(crate) fn watch_entries<T>(self, read: impl FnOnce(&Lab) -> T) -> T {
        self.checksum.with(|_| ());
        self.peek(read)
    }

    /// Reads the lab without subscribing.
    pub(crate) fn peek<T>(self, read: impl FnOnce(&Lab) -> T) -> T {
        read(&self.lab.get_value().borrow())
    }

    /// As they are now, for work that takes a while.
    pub(crate) fn studies(self) -> Vec<Arc<Study>> {
        self.peek(|lab| lab.studies().cloned().collect())
    }

    /// As `studies`, without the examples.
    pub(crate) fn own_studies(self) -> Vec<Arc<Study>> {
        self.peek(|lab| lab.own_studies().cloned().collect())
    }

    pub(crate) fn enter_as(self, name: &str) {
        Note::EnteringAs.set(name.trim());
        self.who.set(name.trim().into());
        self.who_question.set(WhoQuestion {
            is_open: false,
            is_answered: true,
        });
    }

    pub(crate) fn ask_who(self) {
        self.who_question.write().is_open = true;
    }

    pub(crate) fn is_asking_who(self) -> bool {
        self.who_question.get().is_open
    }

    /// Whether this browser has yet to say who is entering, in a lab whose entries have names.
    pub(crate) fn is_who_unknown(self) -> bool {
        self.who.read().is_empty()
            && !self.who_question.get().is_answered
            && self.watch_entries(Lab::has_names)
    }

    /// Returns whether the change must wait for the answer.
    pub(super) fn ask_who_if_unknown(self) -> bool {
        // The dialogs that hold a draft ask their own questions, and one at a time is enough.
        let must_ask = untrack(|| self.is_who_unknown()) && self.peek(|lab| lab.held().is_none());
        if must_ask {
            self.ask_who();
        }
        must_ask
    }

    pub(super) fn arrived(self) {
        *self.arrivals.write_value() += 1;
        self.changed.notify();
    }

    pub(super) fn reach(self, loaded: Loaded) {
        if self.loaded.get_untracked() == Loaded::Nothing && self.peek(Lab::is_set_up) {
            self.navigation.start_on_today();
        }
        if self.loaded.get_untracked() < loaded {
            self.loaded.set(loaded);
            IS_ALL_LOADED.set(loaded == Loaded::All);
        }
    }

    pub(super) async fn all_loaded(self) {
        clock::until(|| self.loaded.get_untracked() == Loaded::All).await;
    }

    /// Tells nobody, and saves nothing. The user's changes go through the `Editor`.
    pub(super) fn alter<T>(self, change: impl FnOnce(&mut Lab) -> T) -> T {
        let lab = self.lab.get_value();
        let mut lab = lab.borrow_mut();
        lab.stamp = Stamp {
            at: clock::now(),
            by: self.who.get_untracked(),
        };
        change(&mut lab)
    }
}

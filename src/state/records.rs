//! The lab's studies, and today's date.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::lab::{Lab, file};
use mdl_engine::study::Study;

use crate::browser::events::on_window;
use crate::browser::{clock, host};

#[derive(Clone, Copy)]
pub(crate) struct Records {
    /// Shared with the failure screen, which must reach it after the signals have stopped.
    lab: StoredValue<Rc<RefCell<Lab>>, LocalStorage>,
    /// Fires at every change to the lab.
    pub(crate) changed: Trigger,
    pub(crate) today: RwSignal<Day>,
}

impl Records {
    pub(super) fn new() -> Self {
        let (time, random) = clock::seed();
        let lab = Rc::new(RefCell::new(Lab::new(time, random)));
        let rescued = lab.clone();
        host::offer_after_failure(move || {
            let lab = rescued
                .try_borrow()
                .ok()
                .filter(|lab| lab.studies().len() > 0)?;
            Some(file::write(lab.studies().map(Arc::as_ref), clock::today()))
        });

        // The page may stay open for weeks.
        let today = RwSignal::new(clock::today());
        for event in ["focus", "pointerdown", "keydown"] {
            on_window(event, move |_| {
                today.maybe_update(|day| std::mem::replace(day, clock::today()) != *day);
            });
        }
        Self {
            lab: StoredValue::new_local(lab),
            changed: Trigger::new(),
            today,
        }
    }

    /// Reads the lab, and subscribes to its changes.
    pub(crate) fn watch<T>(self, read: impl FnOnce(&Lab) -> T) -> T {
        self.changed.track();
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

    pub(crate) fn count(self) -> usize {
        self.peek(|lab| lab.studies().len())
    }

    /// Tells nobody, and saves nothing. The user's changes go through the `Editor`.
    pub(super) fn alter<T>(self, change: impl FnOnce(&mut Lab) -> T) -> T {
        change(&mut self.lab.get_value().borrow_mut())
    }
}

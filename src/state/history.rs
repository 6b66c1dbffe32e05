//! How much of History is listed. The printout lists the same.

use leptos::prelude::*;
use mdl_engine::lab::history::Event;
use mdl_engine::words::count;

use super::records::Records;

const PAGE: usize = 200;

#[derive(Clone, Copy)]
pub(crate) struct HistoryList {
    records: Records,
    /// Entries that only filled in what was empty.
    pub(crate) with_routine: RwSignal<bool>,
    most: RwSignal<usize>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Listed {
    /// Newest first.
    pub(crate) events: Vec<Event>,
    pub(crate) all: usize,
    with_routine: bool,
}

impl Listed {
    /// So that a part is never taken for the whole.
    pub(crate) fn extent(&self) -> String {
        let all = count(self.all, "action");
        let which = if self.with_routine {
            ""
        } else {
            " Those that only filled in empty cells are left out."
        };
        match self.events.len() {
            shown if shown < self.all => format!("The newest {shown} of {all}.{which}"),
            _ => format!("{all}, newest first.{which}"),
        }
    }
}

impl HistoryList {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            with_routine: RwSignal::new(true),
            most: RwSignal::new(PAGE),
        }
    }

    /// Of one study, or of the lab.
    pub(crate) fn of(self, study: Option<&str>) -> Listed {
        let (with_routine, most) = (self.with_routine.get(), self.most.get());
        let (events, all) = self
            .records
            .watch_entries(|lab| lab.history(study, with_routine, most));
        Listed {
            events,
            all,
            with_routine,
        }
    }

    pub(crate) fn start_again(self) {
        self.most.set(PAGE);
    }

    pub(crate) fn show_more(self) {
        *self.most.write() *= 5;
    }
}

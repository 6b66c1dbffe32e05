//! How much of History is listed. The printout lists the same.

use leptos::prelude::*;
use mdl_engine::lab::history::HistoryItem;
use mdl_engine::words::count;

use super::records::Records;

const PAGE: usize = 200;

#[derive(Clone, Copy)]
pub(crate) struct HistoryList {
    records: Records,
    /// Decides whether entries that only filled in empty cells are listed.
    pub(crate) with_routine: RwSignal<bool>,
    limit: RwSignal<usize>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct HistoryPage {
    /// The newest event comes first.
    pub(crate) events: Vec<HistoryItem>,
    pub(crate) total: usize,
    with_routine: bool,
}

impl HistoryPage {
    /// Says how much of the history is listed, so that a part is never taken for the whole.
    pub(crate) fn caption(&self) -> String {
        let total = count(self.total, "action");
        let which = if self.with_routine {
            ""
        } else {
            " Entries that only filled in empty cells are left out."
        };
        match self.events.len() {
            shown if shown < self.total => format!("The newest {shown} of {total}.{which}"),
            _ => format!("{total}, newest first.{which}"),
        }
    }
}

impl HistoryList {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            with_routine: RwSignal::new(true),
            limit: RwSignal::new(PAGE),
        }
    }

    /// Lists one study's history, or the whole lab's if `study` is `None`.
    pub(crate) fn of(self, study: Option<&str>) -> HistoryPage {
        let (with_routine, limit) = (self.with_routine.get(), self.limit.get());
        let history = self
            .records
            .watch_entries(|lab| lab.history(study, with_routine, limit));
        HistoryPage {
            events: history.items,
            total: history.total,
            with_routine,
        }
    }

    pub(crate) fn reset_limit(self) {
        self.limit.set(PAGE);
    }

    pub(crate) fn show_more(self) {
        *self.limit.write() *= 5;
    }
}

//! The month that the month's sheet is for.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::sheet::{MonthSheet, months_with_samples};
use mdl_engine::study::Study;

use super::open_study::OpenStudy;
use super::records::Records;

#[derive(Clone, Copy)]
pub(crate) struct Months {
    records: Records,
    open: OpenStudy,
    /// `2026-03`. Empty until one is chosen.
    pub(crate) chosen: RwSignal<String>,
}

impl Months {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            open: expect_context(),
            chosen: RwSignal::default(),
        }
    }

    /// The lab's, or else the example that is open.
    pub(crate) fn studies(self) -> Vec<Arc<Study>> {
        self.records.checksum.track();
        let open = self.open.study.get();
        if open.is_example() {
            vec![open]
        } else {
            self.records.own_studies()
        }
    }

    /// Newest first.
    pub(crate) fn all(self) -> Vec<Day> {
        months_with_samples(&self.studies())
    }

    /// Until one is chosen, the last that is over: that is the one to report.
    pub(crate) fn start(self) -> Day {
        let (all, this) = (self.all(), self.records.today.get().month_start());
        let chosen = all
            .iter()
            .find(|start| start.month_name() == *self.chosen.read());
        *chosen
            .or(all.iter().find(|start| **start < this))
            .unwrap_or(&this)
    }

    pub(crate) fn sheet(self) -> MonthSheet {
        MonthSheet::of(&self.studies(), self.start(), self.records.today.get())
    }
}

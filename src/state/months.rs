//! Tracks which month the month's sheet shows.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::sheet::{MonthSheet, months_with_samples};
use mdl_engine::study::Study;

use super::open_study::OpenStudy;
use super::records::Records;

#[derive(Clone, Copy)]
pub(crate) struct ReportMonth {
    records: Records,
    open: OpenStudy,
    /// Holds a month such as `2026-03`, and is empty until the user chooses one.
    pub(crate) chosen: RwSignal<String>,
}

impl ReportMonth {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            open: expect_context(),
            chosen: RwSignal::default(),
        }
    }

    /// Returns the lab's studies or, while an example is open, that example alone.
    fn stored_studies(self) -> Vec<Arc<Study>> {
        self.records.checksum.track();
        let open = self.open.study.get();
        if open.is_example() {
            vec![open]
        } else {
            self.records.own_studies()
        }
    }

    /// Returns the same studies with their flows filled in.
    pub(crate) fn studies(self) -> Vec<Arc<Study>> {
        let studies = self.stored_studies();
        self.records.peek(|lab| {
            let flows = lab.flows();
            studies
                .iter()
                .map(|study| lab.with_flows(study, &flows))
                .collect()
        })
    }

    /// Returns the first day of each month that has samples, newest first.
    pub(crate) fn all(self) -> Vec<Day> {
        months_with_samples(&self.stored_studies())
    }

    /// Returns the first day of the chosen month. The default is the latest finished month with
    /// samples, since that is the one to report.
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

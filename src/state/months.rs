//! Which month and which sampling point Report results shows.

use std::collections::BTreeSet;
use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::grid::{
    MonthGrid, PointFlows, PointPage, imported_samples, months_to_offer, points_to_offer,
    usual_month,
};
use mdl_engine::reporting::sheet::MonthSheet;
use mdl_engine::study::Study;
use mdl_engine::text::same_name;

use super::open_study::OpenStudy;
use super::records::Records;

#[derive(Clone, Copy)]
pub(crate) struct ReportMonth {
    records: Records,
    /// This is the id of the open study, if it is an example. It is then reported in place of the lab.
    example: Memo<Option<String>>,
    /// Each is `None` until the user chooses one, or starts to work in the one that is shown.
    pub(crate) chosen: RwSignal<Option<Day>>,
    pub(crate) chosen_point: RwSignal<Option<String>>,
    /// A new point is only a tab until it has a result.
    added_points: RwSignal<Vec<String>>,
}

impl ReportMonth {
    pub(super) fn new() -> Self {
        let records: Records = expect_context();
        let open: OpenStudy = expect_context();
        let example = Memo::new(move |_| {
            let id = open.id.get();
            let is_example = records.watch_entries(|lab| lab.study(&id).is_example());
            is_example.then_some(id)
        });
        Self {
            records,
            example,
            chosen: RwSignal::default(),
            chosen_point: RwSignal::default(),
            added_points: RwSignal::default(),
        }
    }

    /// Returns the lab's studies, or the example alone. It follows entries, and not each key.
    pub(crate) fn stored_studies(self) -> Vec<Arc<Study>> {
        let example = self.example.get();
        self.records.watch_entries(|lab| match example {
            Some(id) => vec![lab.study(&id)],
            None => lab.own_studies().cloned().collect(),
        })
    }

    /// Returns the same studies with their flows filled in.
    pub(crate) fn studies(self) -> Vec<Arc<Study>> {
        let studies = self.stored_studies();
        self.records.peek(|lab| {
            let flows = lab.flows();
            studies
                .iter()
                .map(|study| lab.for_reporting(study, &flows))
                .collect()
        })
    }

    /// Returns the first day of each month that can be chosen, newest first.
    pub(crate) fn all(self) -> Vec<Day> {
        let mut all = months_to_offer(&self.stored_studies(), self.records.today.get());
        // The month in view stays in the list even when its last result is cleared.
        all.extend(self.chosen.get().filter(|start| !all.contains(start)));
        all
    }

    /// Returns the first day of the month in view.
    pub(crate) fn start(self) -> Day {
        let usual = || usual_month(&self.stored_studies(), self.records.today.get());
        self.chosen.get().unwrap_or_else(usual)
    }

    pub(crate) fn choose_this_month(self) {
        self.chosen
            .set(Some(self.records.today.get_untracked().month_start()));
    }

    /// `studies` are as an import leaves them. Its samples must be seen to have come in.
    pub(crate) fn turn_to_imported<'a>(self, studies: impl Iterator<Item = &'a Study>) {
        let new: BTreeSet<_> = studies.flat_map(imported_samples).collect();
        let Some(&(start, _)) = new.last() else {
            return;
        };
        self.chosen.set(Some(start));
        let has_new = |tab: &String| {
            let mut all = new.iter();
            all.any(|(month, point)| *month == start && same_name(point, tab))
        };
        let in_view = self.chosen_point.get_untracked();
        let mut tabs = in_view.into_iter().chain(untrack(|| self.points(start)));
        self.chosen_point.set(tabs.find(has_new));
    }

    pub(crate) fn points(self, start: Day) -> Vec<String> {
        let studies = self.stored_studies();
        let mut points = self
            .records
            .peek(|lab| points_to_offer(&studies, lab.record(), start));
        for added in self.added_points.get() {
            if !points.iter().any(|known| same_name(known, &added)) {
                points.push(added);
            }
        }
        points
    }

    /// The point keeps its tab from now on, even while it has no results.
    pub(crate) fn choose_point(self, point: &str) {
        if self.chosen_point.read_untracked().as_deref() != Some(point) {
            self.added_points.write().push(point.into());
            self.chosen_point.set(Some(point.into()));
        }
    }

    /// An example's points are not the lab's, and so cannot be renamed.
    pub(crate) fn shows_example(self) -> bool {
        self.example.read().is_some()
    }

    /// Drops a renamed point's old tab, and turns to its new one.
    pub(crate) fn follow_renaming(self, from: &str, to: &str) {
        self.added_points
            .write()
            .retain(|added| !same_name(added, from));
        // Only a tab with no results is kept here, so that Undo leaves no empty one behind.
        let points = untrack(|| self.points(self.start()));
        if points.iter().any(|point| same_name(point, to)) {
            self.chosen_point.set(Some(to.into()));
        } else {
            self.choose_point(to);
        }
    }

    pub(crate) fn keep_in_view(self, grid: &MonthGrid) {
        self.chosen
            .maybe_update(|start| start.replace(grid.start).is_none());
        self.choose_point(&grid.point);
    }

    pub(crate) fn sheet(self) -> MonthSheet {
        MonthSheet::of(&self.studies(), self.start(), self.records.today.get())
    }

    pub(crate) fn flows(self) -> Vec<PointFlows> {
        let (studies, start) = (self.stored_studies(), self.start());
        self.records.peek(|lab| lab.month_flows(&studies, start))
    }

    pub(crate) fn pages(self) -> Vec<PointPage> {
        let (studies, start) = (self.stored_studies(), self.start());
        let today = self.records.today.get();
        self.records
            .peek(|lab| lab.month_pages(&studies, start, today))
    }
}

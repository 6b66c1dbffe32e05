//! Taking what was read into the lab.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::lab::{Lab, PreparedAction, View};
use mdl_engine::words::{a_few, list};
use mdl_import::merger::MergePlan;
use mdl_import::request::ImportAs;

use super::{Importer, PASTED};
use crate::browser::clock::Pace;

use crate::state::messages::UndoAction;
use crate::state::navigation::Route;

impl Importer {
    /// While an answer is still being applied, this waits for it.
    pub(crate) fn accept(self) {
        let number = self.current();
        let is_ready = self.with_active(number, |active| {
            active.accepted = active.pending_jobs > 0;
            active.pending_jobs == 0
        });
        if is_ready == Some(true) && self.dialog.read_untracked().can_import() {
            self.with_active(number, |active| active.pending_jobs += 1);
            let plan = self.dialog.read_untracked().plan.clone();
            self.dialog
                .update(|dialog| dialog.progress = "Importing".into());
            spawn_local(async move { _ = self.commit(number, plan).await });
        }
    }

    /// Gives the id of each study that takes a table, and an action for each that changes. Nothing
    /// is added to the lab yet.
    async fn prepare_actions(
        self,
        plan: &MergePlan,
        file: &str,
    ) -> (Vec<String>, Vec<PreparedAction>) {
        let (mut ids, mut actions, mut pace) = (Vec::new(), Vec::new(), Pace::new());
        let changed = plan
            .changes
            .iter()
            .filter(|change| change.is_changed)
            .count();
        let source = self.records.alter(|lab| lab.import_source(file, changed));
        let mut layouts = plan.layouts.clone();
        for change in &plan.changes {
            let mut id = change.study.id.clone();
            if change.is_changed {
                let (origins, layouts) = (change.origins.clone(), std::mem::take(&mut layouts));
                let action = self
                    .records
                    .alter(|lab| lab.prepare_import(&change.study, &source, origins, layouts));
                id.clone_from(&action.study);
                actions.push(action);
                pace.yield_if_due().await;
            }
            ids.extend(change.takes_a_table.then_some(id));
        }
        (ids, actions)
    }

    /// Gives the screen that shows what the plan imports.
    fn screen_for(self, plan: &MergePlan, are_samples: bool) -> Route {
        let here = self.navigation.route.get_untracked();
        let changes = plan.changes.iter().filter(|change| change.takes_a_table);
        let studies: Vec<_> = changes.map(|change| &change.study).collect();
        let are_on_today = studies.iter().all(|study| study.is_on_today());
        match (are_samples, &studies[..]) {
            (true, _) if self.is_at_results() => here,
            (true, [_]) => Route::Results,
            (true, _) => Route::MonthSheet,
            (false, [_]) => Route::Worksheet,
            _ if here == Route::Today && are_on_today => here,
            (false, _) => Route::Studies,
        }
    }

    async fn commit(self, number: u32, plan: Arc<MergePlan>) -> Option<()> {
        let dialog = self.dialog.get_untracked();
        let (name, preview) = dialog.name.zip(dialog.preview)?;
        let is_pasted = name == PASTED;
        let name = name.replace(PASTED, "a pasted table");
        let (ids, written) = self.prepare_actions(&plan, &name).await;
        let take_back = written.first().and_then(|action| {
            Some(UndoAction::TakeBack {
                study: action.study.clone(),
                import: action.lines.last()?.id(),
            })
        });
        let changed = plan
            .changes
            .iter()
            .filter(|it| it.is_changed && it.takes_a_table);
        let names: Vec<_> = changed.map(|it| it.study.name().to_owned()).collect();
        let changed = list(&a_few(names.into_iter()));
        let lines = written
            .into_iter()
            .flat_map(|action| action.lines)
            .collect();
        let mut pace = Pace::new();
        pace.pause().await;
        let planned_against = self.with_active(number, |active| active.planned_against)?;
        // The lab has changed under the preview, so where each row goes is worked out again.
        if planned_against != self.records.peek(Lab::checksum) {
            self.with_active(number, |active| active.accepted = true);
            self.plan_merge(number);
            return None;
        }
        if let [only] = &ids[..] {
            self.open.open(only.clone());
        }
        let route = self.screen_for(&plan, preview.import_as == ImportAs::Samples);
        let view = View::of(route.screen(), &self.open.id.get_untracked());
        self.editor.change(|lab| {
            if is_pasted {
                lab.add_pasted(lines, &view);
            } else {
                lab.add_imported(lines, &view);
            }
        });
        let studies = plan.changes.iter().map(|change| &change.study);
        self.months.get_value().turn_to_imported(studies);

        match take_back {
            None => self
                .messages
                .say("Everything in that file was already here.".into()),
            Some(take_back) => self
                .messages
                .say_with_undo(format!("Imported into {changed}."), take_back),
        }
        // Clearing the preview away is slow too, so the page draws first.
        pace.pause().await;
        self.with_active(number, |_| ())?;
        self.end_at(route);
        Some(())
    }
}

//! Taking what was read into the lab.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::journal::Choices;
use mdl_engine::lab::{Lab, PreparedAction, View};
use mdl_engine::words::count;
use mdl_import::merger::MergePlan;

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
        let merge_plans = self.dialog.read_untracked().merge_plans.clone();
        if is_ready == Some(true)
            && !merge_plans.is_empty()
            && self.dialog.read_untracked().open_questions() == 0
        {
            self.with_active(number, |active| active.pending_jobs += 1);
            self.dialog
                .update(|dialog| dialog.progress = "Importing".into());
            spawn_local(async move { _ = self.commit(number, merge_plans).await });
        }
    }

    /// Gives the id of each plan's study, and an action for each that changes. Nothing is added to
    /// the lab yet.
    async fn prepare_actions(
        self,
        merge_plans: &[MergePlan],
        file: &str,
        mut layouts: BTreeMap<String, Choices>,
    ) -> (Vec<String>, Vec<PreparedAction>) {
        let (mut ids, mut actions, mut pace) = (Vec::new(), Vec::new(), Pace::new());
        for MergePlan {
            study,
            added,
            origins,
            ..
        } in merge_plans
        {
            if *added == 0 {
                ids.push(study.id.clone());
                continue;
            }
            let layouts = std::mem::take(&mut layouts);
            let action = self
                .records
                .alter(|lab| lab.prepare_import(study, file, origins.clone(), layouts));
            ids.push(action.study.clone());
            actions.push(action);
            pace.yield_if_due().await;
        }
        (ids, actions)
    }

    async fn commit(self, number: u32, merge_plans: Arc<Vec<MergePlan>>) -> Option<()> {
        let dialog = self.dialog.get_untracked();
        let (name, preview) = dialog.name.zip(dialog.preview)?;
        let is_pasted = name == PASTED;
        let name = name.replace(PASTED, "a pasted table");
        let (ids, written) = self
            .prepare_actions(&merge_plans, &name, preview.layouts.clone())
            .await;
        let (mut lines, mut imports, mut pace) = (Vec::new(), Vec::new(), Pace::new());
        for action in written {
            imports.extend(action.lines.last().map(|entry| (action.study, entry.id())));
            lines.extend(action.lines);
        }
        pace.pause().await;
        let planned_against = self.with_active(number, |active| active.planned_against)?;
        // The lab has changed under the preview, so where each row goes is worked out again.
        if planned_against != self.records.peek(Lab::checksum) {
            self.with_active(number, |active| active.accepted = true);
            spawn_local(self.plan_merges(number, Arc::unwrap_or_clone(preview)));
            return None;
        }
        let is_one_study = ids.iter().all(|id| *id == ids[0]);
        if is_one_study {
            self.open.open(ids.first()?.clone());
        }
        let route = match () {
            () if dialog.samples => Route::Results,
            () if is_one_study => Route::Worksheet,
            () => Route::Studies,
        };
        let view = View::of(route.screen(), &self.open.id.get_untracked());
        self.editor.change(|lab| {
            if is_pasted {
                lab.add_pasted(lines, &view);
            } else {
                lab.add(lines);
            }
        });

        match imports.len() {
            0 => self
                .messages
                .say("Everything in that file was already here.".into()),
            changed => self.messages.say_with_undo(
                format!("Imported into {}.", count(changed, "study")),
                UndoAction::TakeBack(imports),
            ),
        }
        // Clearing the preview away is slow too, so the page draws first.
        pace.pause().await;
        self.with_active(number, |_| ())?;
        self.end_at(route);
        Some(())
    }
}

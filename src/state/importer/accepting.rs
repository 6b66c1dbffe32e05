//! Taking what was read into the lab.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::journal::Choices;
use mdl_engine::lab::{Lab, PreparedAction};
use mdl_engine::words::count;
use mdl_import::merger::MergePlan;

use super::{Importer, PASTED};
use crate::browser::clock::Pace;

use crate::state::messages::Reversal;
use crate::state::navigation::Route;

impl Importer {
    /// While an answer is still being applied, this waits for it.
    pub(crate) fn accept(self) {
        let number = self.current();
        let is_ready = self.with_reading(number, |reading| {
            reading.accepted = reading.unanswered > 0;
            reading.unanswered == 0
        });
        let merge_plans = self.shown.read_untracked().merge_plans.clone();
        if is_ready == Some(true)
            && !merge_plans.is_empty()
            && self.shown.read_untracked().open_questions() == 0
        {
            self.with_reading(number, |reading| reading.unanswered += 1);
            self.shown
                .update(|shown| shown.progress = "Importing".into());
            spawn_local(async move { _ = self.take_in(number, merge_plans).await });
        }
    }

    /// Each landing's study, and the lines of those that change. They are not yet in the lab.
    async fn write(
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

    async fn take_in(self, number: u32, merge_plans: Arc<Vec<MergePlan>>) -> Option<()> {
        let shown = self.shown.get_untracked();
        let (name, preview) = shown.name.zip(shown.preview)?;
        let name = name.replace(PASTED, "a pasted table");
        let (ids, written) = self
            .write(&merge_plans, &name, preview.layouts.clone())
            .await;
        let (mut lines, mut imports, mut pace) = (Vec::new(), Vec::new(), Pace::new());
        for action in written {
            imports.extend(action.lines.last().map(|entry| (action.study, entry.id())));
            lines.extend(action.lines);
        }
        pace.pause().await;
        let landed_on = self.with_reading(number, |reading| reading.landed_on)?;
        // The lab has changed under the preview, so where each row goes is worked out again.
        if landed_on != self.records.peek(Lab::checksum) {
            self.with_reading(number, |reading| reading.accepted = true);
            spawn_local(self.land(number, Arc::unwrap_or_clone(preview)));
            return None;
        }
        let is_one_study = ids.iter().all(|id| *id == ids[0]);
        if is_one_study {
            self.open.open(ids.first()?.clone());
        }
        self.editor.change(|lab| lab.add(lines));

        match imports.len() {
            0 => self
                .messages
                .say("Everything in that file was already here.".into()),
            changed => self.messages.done(
                format!("Imported into {}.", count(changed, "study")),
                Reversal::TakeBack(imports),
            ),
        }
        // Clearing the preview away takes as long again.
        pace.pause().await;
        self.with_reading(number, |_| ())?;
        self.end_at(match () {
            () if shown.samples => Route::Results,
            () if is_one_study => Route::Worksheet,
            () => Route::Studies,
        });
        Some(())
    }
}

//! Where each of a preview's tables would go.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::lab::Lab;
use mdl_import::merger::{ImportMerger, MergeContext};

use super::{Importer, PASTED};
use crate::browser::clock::Pace;
use crate::state::navigation::Route;

impl Importer {
    /// Gives the id of the open study, if the screen or the paste is about it alone.
    fn study_on_screen(self, number: u32) -> String {
        let is_shown = matches!(
            self.navigation.route.get_untracked(),
            Route::Worksheet | Route::Results | Route::History | Route::Record(_)
        );
        if is_shown || self.with_active(number, |active| active.is_pasted_into_study) == Some(true)
        {
            self.open.id.get_untracked()
        } else {
            String::new()
        }
    }

    /// Finishes one of the import's pending jobs, by planning again.
    pub(super) fn plan_merge(self, number: u32) {
        spawn_local(async move { _ = self.show_plan(number).await });
    }

    async fn show_plan(self, number: u32) -> Option<()> {
        self.records.all_loaded().await;
        // A later job will plan again, with this one's answer too.
        let is_last = self.with_active(number, |active| {
            let is_last = active.pending_jobs == 1;
            active.pending_jobs -= usize::from(!is_last);
            is_last
        })?;
        is_last.then_some(())?;
        let (preview, tables, answers, layouts) = self.with_active(number, |active| {
            active.planned_against = self.records.peek(Lab::checksum);
            (
                active.preview.clone(),
                active.tables.clone(),
                active.merge_answers.clone(),
                active.request.layouts.clone(),
            )
        })?;
        let context = MergeContext {
            lab: &self.records.studies(),
            record: &self.records.peek(|lab| lab.record().clone()),
            open: &self.study_on_screen(number),
            is_pasted: self.dialog.read_untracked().name.as_deref() == Some(PASTED),
            layouts: &layouts,
            answers: &answers,
            today: self.records.today.get_untracked(),
        };
        let (mut merger, mut pace) = (
            ImportMerger::new(context, preview.layouts.clone()),
            Pace::new(),
        );
        for table in tables.iter() {
            merger.add(table);
            pace.yield_if_due().await;
        }
        let is_current = self.with_active(number, |active| {
            active.pending_jobs == 1
                && active.merge_answers == answers
                && Arc::ptr_eq(&active.preview, &preview)
        })?;
        if !is_current {
            self.plan_merge(number);
            return None;
        }
        let accepted = self.with_active(number, |active| {
            active.pending_jobs = 0;
            std::mem::take(&mut active.accepted)
        })?;
        self.dialog.update(|dialog| {
            dialog.progress.clear();
            (dialog.preview, dialog.plan) = (Some(preview), Arc::new(merger.finish()));
        });
        if accepted {
            self.accept();
        }
        Some(())
    }
}

//! Where each of a preview's tables would go.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::lab::Lab;
use mdl_engine::study::Kind;
use mdl_engine::words::{count, list};
use mdl_import::incoming::Incoming;
use mdl_import::merger::{ImportMerger, MergeAnswers, MergeContext};

use super::{Importer, PASTED};
use crate::browser::clock::Pace;
use crate::state::navigation::Route;

fn describe_results(tables: &[Incoming]) -> String {
    let counted = Kind::ALL.into_iter().filter_map(|kind| {
        let rows = tables.iter().map(|table| table.study.filled_rows(kind));
        let rows: usize = rows.sum();
        (rows > 0).then(|| count(rows, kind.name()))
    });
    match &counted.collect::<Vec<_>>()[..] {
        [] => "No cells are marked as results yet.".into(),
        kinds => format!("The file gives {}.", list(kinds)),
    }
}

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
        let (preview, tables, steps, layouts) = self.with_active(number, |active| {
            active.planned_against = self.records.peek(Lab::checksum);
            (
                active.preview.clone(),
                active.tables.clone(),
                active.request.steps.clone(),
                active.request.layouts.clone(),
            )
        })?;
        let (preview, answers) = (preview?, MergeAnswers::of(&steps));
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
                && active.request.steps == steps
                && Arc::ptr_eq(&active.tables, &tables)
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
            dialog.found = describe_results(&tables);
            (dialog.preview, dialog.plan) = (Some(preview), Arc::new(merger.finish()));
        });
        if accepted {
            self.accept();
        }
        Some(())
    }
}

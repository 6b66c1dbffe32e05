//! Where each of a preview's studies would go.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::lab::Lab;
use mdl_import::merger::{ImportMerger, Joining, MergePlan};
use mdl_import::preview::{AnswerOption, Need, Preview, Question};

use super::{DESTINATION, Importer, PASTED};
use crate::browser::clock::Pace;
use crate::state::navigation::Route;

/// Results that name no analyte join another study's only when the user says so.
fn open_study_question(merge_plans: &[MergePlan]) -> Option<Question> {
    let name = merge_plans
        .iter()
        .find(|merge_plan| merge_plan.is_presumed)?
        .study
        .name();
    Some(Question {
        key: DESTINATION.into(),
        label: format!("The file names no analyte. Are these results of {name}, the open study?"),
        options: vec![
            AnswerOption::new(Joining::OpenStudy.name(), "Yes: add them to it"),
            AnswerOption::new(Joining::Never.name(), "No: make a new study"),
        ],
        need: Need::Answer,
        ..Question::default()
    })
}

impl Importer {
    pub(super) async fn plan_merges(self, number: u32, mut preview: Preview) {
        self.records.all_loaded().await;
        let studies = self.with_active(number, |active| {
            active.planned_against = self.records.peek(Lab::checksum);
            active.studies.clone()
        });
        let (existing, today) = (self.records.studies(), self.records.today.get_untracked());
        let on_screen = if self.navigation.is_at(Route::Studies) {
            String::new()
        } else {
            self.open.id.get_untracked()
        };
        let mut merger = ImportMerger::new(&existing, &on_screen, today);
        merger.joining = self.dialog.read_untracked().destination;
        let (mut merge_plans, mut pace, mut is_exported) = (Vec::new(), Pace::new(), false);
        for study in studies.unwrap_or_default().iter() {
            merge_plans.push(merger.plan(study));
            is_exported |= study.is_exported;
            pace.yield_if_due().await;
        }
        let settled = self.with_active(number, |active| {
            active.pending_jobs -= 1;
            (active.pending_jobs == 0).then(|| std::mem::take(&mut active.accepted))
        });
        let Some(accepted) = settled.flatten() else {
            return;
        };
        self.dialog.update(|dialog| {
            dialog.progress.clear();
            dialog.is_exported = is_exported;
            preview
                .questions
                .retain(|question| question.key != DESTINATION);
            // The user chose the study by pasting into it, so a paste needs no question.
            preview.questions.extend(
                open_study_question(&merge_plans)
                    .filter(|_| dialog.name.as_deref() != Some(PASTED)),
            );
            (dialog.preview, dialog.merge_plans) = (Some(Arc::new(preview)), Arc::new(merge_plans));
        });
        if accepted {
            self.accept();
        }
    }
}

//! The user's steps: taking one, and taking it back.

use leptos::prelude::*;
use mdl_import::merger::MergeAnswers;
use mdl_import::question::{Answer, QuestionId};
use mdl_import::request::Step;
use mdl_worker::Job;

use super::{Importer, TakenStep};

impl Importer {
    /// `deed` says what the user did, and follows "You".
    pub(crate) fn take_step(self, step: Step, deed: String) {
        let is_for_the_merger = matches!(&step, Step::Answer { id, .. } if MergeAnswers::takes(id));
        let said = format!("You {deed}.");
        self.with_active(self.current(), |active| {
            let steps = &mut active.request.steps;
            let steps_before = steps.clone();
            if step == Step::ClearGuesses {
                steps.truncate(active.preset_steps);
            }
            steps.push(step);
            active.history.push(TakenStep { steps_before, deed });
        });
        self.apply_steps(said, is_for_the_merger);
    }

    pub(crate) fn answer(self, id: QuestionId, answer: Answer, wording: &str) {
        self.take_step(Step::Answer { id, answer }, format!("chose “{wording}”"));
    }

    pub(crate) fn undo_step(self) {
        if let Some(deed) = self.take_back_step() {
            self.apply_steps(format!("Undone: you had {deed}."), false);
        }
    }

    /// A step that the worker refuses is taken back, so that the earlier ones are not lost.
    pub(super) fn refuse_step(self, number: u32, problem: &str) {
        let is_overtaken = self.with_active(number, |active| {
            active.pending_jobs -= 1;
            active.accepted = false;
            active.pending_jobs > 0
        });
        if is_overtaken == Some(false) && self.take_back_step().is_some() {
            self.apply_steps(format!("Your last step was undone. {problem}"), false);
        }
    }

    /// Gives the deed of the step that was taken back.
    fn take_back_step(self) -> Option<String> {
        self.with_active(self.current(), |active| {
            let taken = active.history.pop()?;
            active.request.steps = taken.steps_before;
            Some(taken.deed)
        })?
    }

    fn apply_steps(self, last_step: String, is_for_the_merger: bool) {
        let number = self.current();
        let can_undo = self.with_active(number, |active| {
            active.pending_jobs += 1;
            // Jobs must end in their order, so the merger never overtakes the worker.
            if is_for_the_merger && active.pending_jobs == 1 {
                self.plan_merge(number);
            } else if let Some(worker) = &active.worker {
                worker.send(&Job::Preview(active.request.clone()));
                active.ask_for_cells();
            }
            !active.history.is_empty()
        });
        self.dialog.update(|dialog| {
            dialog.progress = "Applying your change".into();
            (dialog.last_step, dialog.can_undo) = (last_step, can_undo == Some(true));
        });
    }
}

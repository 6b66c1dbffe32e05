//! Undo and redo.

use std::sync::Arc;

use super::Lab;
use super::history::{Change, Edit, Step, Version, same_version};
use crate::study::Study;

const MOST_STEPS: usize = 300;

fn latest(steps: &[Step], id: &str) -> Option<usize> {
    steps
        .iter()
        .rposition(|step| step.changes.iter().any(|change| change.id == id))
        .filter(|place| steps[*place].edit != Edit::Adoption)
}

impl Lab {
    pub(super) fn record(&mut self, edit: Edit, versions: Vec<(String, Version)>) {
        let mut changes: Vec<_> = versions
            .into_iter()
            .map(|(id, after)| Change {
                before: self.place(&id, after.clone()),
                id,
                after,
            })
            .collect();
        let history = &mut self.history;
        history.undone.clear();
        if let (Edit::Typing(_), Some(last), [change]) =
            (&edit, history.done.last_mut(), changes.as_mut_slice())
            && last.edit == edit
            && same_version(last.changes[0].after.as_ref(), change.before.as_ref())
        {
            last.changes[0].after = change.after.take();
        } else if !changes.is_empty() {
            history.done.push(Step { edit, changes });
            history
                .done
                .drain(..history.done.len().saturating_sub(MOST_STEPS));
        }
    }

    /// Takes a step back, keeping whatever another tab has done since.
    fn reverse(&mut self, step: Step) -> Step {
        let reverse = |Change { id, before, after }: Change| {
            let restored = match (self.get(&id), after) {
                (Some(now), Some(after)) if !Arc::ptr_eq(now, &after) => {
                    let empty = Study::new(&after.procedure);
                    let kept = now.merged(&after, before.as_deref().unwrap_or(&empty)).0;
                    (before.is_some() || !kept.fields.is_empty() || !kept.measurements.is_empty())
                        .then(|| Arc::new(kept))
                }
                (Some(now), None) => Some(now.clone()),
                _ => before,
            };
            Change {
                before: self.place(&id, restored.clone()),
                id,
                after: restored,
            }
        };
        Step {
            edit: Edit::Other,
            changes: step.changes.into_iter().rev().map(reverse).collect(),
        }
    }

    pub fn can_undo(&self, id: &str) -> bool {
        latest(&self.history.done, id).is_some()
    }

    /// Undoes the latest step that touched this study.
    pub fn undo(&mut self, id: &str) {
        if let Some(place) = latest(&self.history.done, id) {
            let step = self.history.done.remove(place);
            let reversed = self.reverse(step);
            self.history.undone.push(reversed);
        }
    }

    /// Undoes the latest step of all, whatever it was.
    pub fn undo_last(&mut self) {
        if let Some(step) = self.history.done.pop() {
            self.reverse(step);
        }
    }

    pub fn redo(&mut self, id: &str) {
        if let Some(place) = latest(&self.history.undone, id) {
            let step = self.history.undone.remove(place);
            let reversed = self.reverse(step);
            self.history.done.push(reversed);
        }
    }
}

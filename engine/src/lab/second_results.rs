//! In a test's list of samples, a second result for a point and day waits to be told whether it
//! replaces the first.

use super::Lab;
use super::own_actions::Screen;
use super::unfinished::Draft;
use crate::journal::Changes;
use crate::reporting::assess::collected;
use crate::reporting::second_results::SecondResult;
use crate::study::{Column, Measurement, Study};
use crate::text::same_name;

/// A study with a draft applied, and the second results that the draft gives it.
struct DraftedSeconds {
    study: Study,
    found: Vec<SecondResult>,
}

impl Lab {
    /// A sample is new to its day when it is given its result, its date or its point. Correcting a
    /// result that already counts there asks nothing.
    fn seconds_in(&self, draft: &Draft) -> Option<DraftedSeconds> {
        if self.view.screen != Screen::Samples || draft.are_seconds_answered {
            return None;
        }
        let before = &self.journals.get(&draft.study)?.study;
        let mut study = Study::clone(before);
        draft.with_full_dates(before).lay_over(&mut study);
        let old_rows = before.rows_by_id();
        let is_new = |row: &Measurement| {
            old_rows.get(&row.id).is_none_or(|old| {
                old.get(Column::Result).is_empty()
                    || !same_name(old.get(Column::Point), row.get(Column::Point))
                    || collected(before, old) != collected(before, row)
            })
        };
        let found = SecondResult::all_in(&study, is_new);
        (!found.is_empty()).then_some(DraftedSeconds { study, found })
    }

    pub(super) fn draft_has_second_results(&self) -> bool {
        self.draft()
            .is_some_and(|draft| self.seconds_in(draft).is_some())
    }

    /// Describes each second result in the held draft. It is empty once the user has answered.
    pub fn held_second_results(&self) -> Vec<String> {
        let Some(DraftedSeconds { study, found }) =
            self.held().and_then(|draft| self.seconds_in(draft))
        else {
            return vec![];
        };
        found.iter().map(|own| own.sentence(&study)).collect()
    }

    /// Answers whether the new results replace the earlier ones, and goes on to finish the draft.
    pub fn answer_second_results(&mut self, they_replace: bool) {
        let seconds = self.held().and_then(|draft| self.seconds_in(draft));
        let (Some(DraftedSeconds { mut study, found }), Some(draft)) = (seconds, &mut self.draft)
        else {
            return;
        };
        (draft.are_seconds_answered, draft.needs_reason) = (true, false);
        if they_replace && let Some(journal) = self.journals.get(&draft.study) {
            for second in found {
                second.replace_earlier(&mut study);
            }
            let changes = Changes::between(&journal.study, &study);
            // Only the cells that the answer adds are named, so a rival result is still a conflict.
            let mut added = changes.clone();
            added
                .cells
                .retain(|(_, column, _)| *column == Column::Excluded);
            draft.replaces.extend(journal.replaced_by(&added));
            draft.changes = changes;
        }
        self.finish_draft();
    }
}

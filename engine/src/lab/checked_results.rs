//! What the user has said of a result, by confirming or excluding it, holds for that result alone.

use std::sync::Arc;

use super::Lab;
use super::study_journal::StudyJournal;
use crate::evaluation::Query;
use crate::journal::{Changes, Location};
use crate::study::{Column, Measurement};

/// A change that replaces an excluded result, and waits to be told whether the new one counts.
#[derive(Clone, Debug, PartialEq)]
pub struct RetypedExclusion {
    pub old: String,
    pub new: String,
    /// Why the old result was excluded.
    pub reason: String,
}

impl StudyJournal {
    /// Each row whose result the changes alter and whose `column` they leave, with its new result.
    fn retyped<'a>(
        &'a self,
        changes: &'a Changes,
        column: Column,
    ) -> impl Iterator<Item = (&'a Measurement, &'a str)> {
        changes.cells.iter().filter_map(move |(id, changed, text)| {
            let row = &*self.replay.cells.row(*id)?.now;
            let is_retyped = *changed == Column::Result
                && row.has(column)
                && text.trim() != row.get(Column::Result)
                && !(changes.cells.iter()).any(|(other, of, _)| other == id && *of == column);
            is_retyped.then(|| (row, text.trim()))
        })
    }

    pub(super) fn retyped_exclusions(&self, changes: &Changes) -> Vec<RetypedExclusion> {
        let retyped = self.retyped(changes, Column::Excluded);
        retyped
            .filter(|(row, new)| row.is_excluded() && !new.is_empty())
            .map(|(row, new)| RetypedExclusion {
                old: row.get(Column::Result).into(),
                new: new.into(),
                reason: row.get(Column::Excluded).into(),
            })
            .collect()
    }
}

impl Lab {
    /// Confirms the queried results. One that has been changed since the query was shown is left.
    pub fn confirm(&mut self, id: &str, query: &Query, note: &str) {
        self.edit(id, |study| {
            for row in &mut study.measurements {
                let seen = query.rows.iter().find(|seen| seen.id == row.id);
                if let Some(seen) = seen.filter(|seen| seen.result == row.get(Column::Result)) {
                    let row = Arc::make_mut(row);
                    row.set(Column::Confirmed, &seen.result);
                    row.set(Column::ConfirmedBecause, note.trim());
                }
            }
        });
    }

    /// The excluded results that the held draft replaces. It is empty once the user has answered.
    pub fn held_exclusions(&self) -> Vec<RetypedExclusion> {
        let draft = self.held().filter(|draft| !draft.stays_excluded);
        let found = draft.and_then(|draft| {
            Some(
                self.journals
                    .get(&draft.study)?
                    .retyped_exclusions(&draft.changes),
            )
        });
        found.unwrap_or_default()
    }

    /// Answers whether the new results count, and goes on to finish the draft.
    pub fn answer_exclusions(&mut self, they_count: bool) {
        if they_count {
            self.clear_with_result([Column::Excluded, Column::Cause]);
        }
        if let Some(draft) = &mut self.draft {
            (draft.stays_excluded, draft.needs_reason) = (!they_count, false);
        }
        self.finish_draft();
    }

    /// Makes the draft also empty these cells, in each row whose result it changes.
    pub(super) fn clear_with_result(&mut self, columns: [Column; 2]) {
        let Some(draft) = &mut self.draft else { return };
        let Some(journal) = self.journals.get(&draft.study) else {
            return;
        };
        let mut cleared = Changes::default();
        for (row, _) in journal.retyped(&draft.changes, columns[0]) {
            for column in columns {
                cleared.write(Location::Cell(row.id, column), "");
            }
        }
        // Only the entries that wrote these cells are named, so a rival result is still a conflict.
        let written = cleared
            .writes()
            .filter(|(location, _)| matches!(location, Location::Cell(..)));
        let replaced = written.flat_map(|(location, _)| journal.replay.cells.candidates(&location));
        draft
            .replaces
            .extend(replaced.map(|candidate| candidate.entry.id));
        draft.replaces.sort_unstable();
        draft.replaces.dedup();
        draft.changes.cells.append(&mut cleared.cells);
    }
}

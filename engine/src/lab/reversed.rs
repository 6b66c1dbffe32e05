//! What an undo or a redo did, or why it did nothing, in the operator's words.

use std::fmt;

use super::describing::{DescribedChange, Describer};
use super::field_words::field_with_key;
use super::own_actions::Direction;
use super::study_journal::StudyJournal;
use crate::journal::{Changes, Location};
use crate::reporting::permit::Permit;
use crate::study::Column;
use crate::words::{a_few, count, list, more, quoted};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotReversed {
    #[error("There is nothing more to undo on this page.")]
    NothingToUndo,
    #[error("There is nothing to redo on this page.")]
    NothingToRedo,
    #[error(
        "Your last edit on this page cannot be undone, because an MDL has since been adopted for \
         {0}."
    )]
    AdoptedSince(String),
    #[error(
        "Your last edit on this page, in {0}, cannot be undone, because it has since been changed \
         elsewhere."
    )]
    ChangedSince(String),
}

#[derive(Debug, PartialEq)]
pub struct Reversed {
    direction: Direction,
    /// These are the names of the tests that changed.
    pub tests: Vec<String>,
    /// These tests were left alone, since the edit to each has been changed elsewhere.
    pub tests_left: Vec<String>,
    removed: Vec<String>,
    put_back: Vec<String>,
    boxes: Vec<DescribedChange>,
    permits: Vec<String>,
    /// These are the events and answers that changed, which have no box of their own.
    others: Vec<DescribedChange>,
}

impl Reversed {
    pub(super) fn new(direction: Direction) -> Self {
        Self {
            direction,
            tests: vec![],
            tests_left: vec![],
            removed: vec![],
            put_back: vec![],
            boxes: vec![],
            permits: vec![],
            others: vec![],
        }
    }

    /// A row has a number only while it is in its study, so this is called before the changes.
    pub(super) fn note_before(&mut self, journal: &StudyJournal, changes: &Changes) {
        self.removed.extend(rows_named(journal, changes, false));
        let describer = Describer::new(journal);
        for (location, text) in changes.writes() {
            // A permit in full is a paragraph, which would read as the state that was left.
            if let Location::Field(key) = &location
                && let Some(permit) = Permit::from_field(key, text, "")
            {
                self.permits.push(permit.title());
                continue;
            }
            let list = match &location {
                Location::Row(_) | Location::Limit(_) => continue,
                Location::Field(key) if field_with_key(key).is_none() => &mut self.others,
                _ => &mut self.boxes,
            };
            list.push(describer.change(&location, &journal.replay.cells.text(&location), text));
        }
    }

    pub(super) fn note_after(&mut self, journal: &StudyJournal, changes: &Changes) {
        self.put_back.extend(rows_named(journal, changes, true));
    }
}

/// Names the rows that the changes keep, or those that they delete. Empty rows are not mentioned.
fn rows_named(journal: &StudyJournal, changes: &Changes, are_kept: bool) -> Vec<String> {
    let describer = Describer::new(journal);
    let rows = changes.rows.iter().filter(|(_, kept)| *kept == are_kept);
    rows.filter_map(|(id, _)| journal.replay.cells.row(*id))
        .filter(|row| !row.now.is_empty())
        .map(|row| match row.now.get(Column::Result) {
            "" => describer.row(&row.now),
            result => format!(
                "{}, which read {},",
                describer.row(&row.now),
                quoted(result)
            ),
        })
        .collect()
}

fn some_of(names: &[String]) -> String {
    list(&a_few(names.iter().cloned()))
}

impl fmt::Display for Reversed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.direction {
            Direction::Undo => "Undid your edit",
            Direction::Redo => "Redid your edit",
        })?;
        match self.tests.as_slice() {
            [] => f.write_str(".")?,
            tests => write!(f, " in {}.", some_of(tests))?,
        }
        for (rows, fate) in [(&self.removed, "removed"), (&self.put_back, "put back")] {
            match rows.as_slice() {
                [] => {}
                [only] => write!(f, " {only} was {fate}.")?,
                _ => write!(f, " {} were {fate}.", count(rows.len(), "result"))?,
            }
        }
        match (self.boxes.first(), self.others.first()) {
            (Some(first), _) if first.to.is_empty() => write!(f, " {} is now empty.", first.what)?,
            (Some(first), _) => write!(f, " {} is now {}.", first.what, quoted(&first.to))?,
            (None, Some(first)) => write!(f, " {first}.")?,
            (None, None) => {}
        }
        if let further @ 1.. = (self.boxes.len() + self.others.len()).saturating_sub(1) {
            write!(f, " {} changed with it.", more(further, "value"))?;
        }
        if let Some(permit) = self.permits.first() {
            let state = match self.direction {
                Direction::Undo => "as it was before",
                Direction::Redo => "changed again",
            };
            write!(f, " The permit ({permit}) is {state}.")?;
        }
        if !self.tests_left.is_empty() {
            let left = some_of(&self.tests_left);
            write!(
                f,
                " Your edit in {left} was left alone, because it has since been changed elsewhere."
            )?;
        }
        Ok(())
    }
}

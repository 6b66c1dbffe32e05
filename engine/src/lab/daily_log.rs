//! The daily log's commands.

use std::sync::Arc;

use super::Lab;
use crate::journal::Location;
use crate::study::{Column, Kind, LAB_RECORD, Measurement, Purpose, Study, field};

impl Lab {
    /// Adds the tests, and puts the lab's name on all that are on Today. Returns the new tests'
    /// ids.
    pub fn set_up(
        &mut self,
        tests: Vec<Study>,
        name: &str,
        verify_every: Option<i32>,
    ) -> Vec<String> {
        let name = name.trim();
        if let Some(months) = verify_every {
            self.set_verify_every(months);
        }
        if !name.is_empty() && name != self.name() {
            self.edit(LAB_RECORD, |record| record.set(field::LAB.key, name));
            for id in self.ids_on_today() {
                self.edit(&id, |study| study.set(field::LAB.key, name));
            }
        }
        // With nothing to add, the lab has set itself up with the tests that it had.
        if tests.is_empty() && !self.is_set_up() {
            for id in self.ids_on_today() {
                self.edit(&id, |study| study.keep_as(Purpose::OnToday));
            }
        }
        let add = |mut test: Study| {
            test.set(field::LAB.key, name);
            self.start(test, "setting up the lab")
        };
        tests.into_iter().map(add).collect()
    }

    fn ids_on_today(&self) -> Vec<String> {
        let tests = self.studies().filter(|study| study.is_on_today());
        tests.map(|study| study.id.clone()).collect()
    }

    pub fn is_set_up(&self) -> bool {
        self.studies().any(|study| study.was_set_up())
    }

    /// Returns the study without its half-typed cell, since it is too early to query that.
    pub fn as_entered(&self, id: &str) -> Option<&Arc<Study>> {
        Some(&self.journals.get(id)?.study)
    }

    /// The row that is being typed, and is not yet an entry.
    fn new_row(&self, id: &str, kind: Kind) -> Option<&Measurement> {
        let draft = self.draft().filter(|draft| draft.study == id)?;
        draft
            .changes
            .add
            .last()
            .map(Arc::as_ref)
            .filter(|row| row.kind == kind)
    }

    pub fn typed_new(&self, id: &str, kind: Kind) -> String {
        self.new_row(id, kind)
            .map_or("", |row| row.typed(Column::Result))
            .into()
    }

    /// Types the result of a new row that is otherwise `like`. With no result there is no row.
    pub fn type_new(&mut self, id: &str, like: &Measurement, text: &str) {
        let begun = self.new_row(id, like.kind).map(|row| row.id);
        match (begun, text.trim()) {
            (Some(_), "") => self.discard_draft(),
            (None, "") => {}
            (Some(row), _) => self.type_in_row(id, row, Column::Result, text),
            (None, _) => {
                let mut add = vec![Arc::new(like.clone())];
                self.assign_row_ids(id, &mut add);
                self.type_in(id, Location::Cell(add[0].id, Column::Result), text, add);
            }
        }
    }

    pub fn typed_in_row(&self, id: &str, row: u32, column: Column) -> String {
        let mut rows = self
            .get(id)
            .into_iter()
            .flat_map(|study| study.measurements.iter().rev());
        rows.find(|other| other.id == row)
            .map_or("", |row| row.typed(column))
            .into()
    }

    pub fn type_in_row(&mut self, id: &str, row: u32, column: Column, text: &str) {
        self.type_in(id, Location::Cell(row, column), text, vec![]);
    }
}
